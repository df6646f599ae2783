// Finds and loads the native addon. Each path is spelt out, so that bundlers can follow it, and is
// inside a `try`, so that they do not mind one that is missing.
import type { Addon } from './native';

type Attempt = (failures: unknown[]) => unknown;

/** What `termkey --build`, or a clone, has compiled. */
const built: Attempt = (failures) => {
  try {
    return require('../build/Release/termkey.node');
  } catch (error) {
    return void failures.push(error);
  }
};

/** The glibc addon refuses any other C library, so nothing has to be looked up to choose. */
const prebuilt =
  (libc: 'glibc' | 'musl'): Attempt =>
  (failures) => {
    const { platform, arch } = process;
    try {
      switch (platform === 'linux' ? `${libc}-${arch}` : `${platform}-${arch}`) {
        case 'glibc-x64':
          return require('../prebuilds/linux-x64/termkey.glibc.node');
        case 'glibc-arm64':
          return require('../prebuilds/linux-arm64/termkey.glibc.node');
        case 'musl-x64':
          return require('../prebuilds/linux-x64/termkey.musl.node');
        case 'musl-arm64':
          return require('../prebuilds/linux-arm64/termkey.musl.node');
        case 'darwin-x64':
          return require('../prebuilds/darwin-x64/termkey.node');
        case 'darwin-arm64':
          return require('../prebuilds/darwin-arm64/termkey.node');
        case 'win32-x64':
          return require('../prebuilds/win32-x64/termkey.node');
        case 'win32-arm64':
          return require('../prebuilds/win32-arm64/termkey.node');
        default:
          return undefined;
      }
    } catch (error) {
      return void failures.push(error);
    }
  };

const shipped: Attempt = (failures) =>
  (require('./shipped-addon') as typeof import('./shipped-addon')).loadShippedAddon(failures);

export function loadAddon(): Addon {
  const failures: unknown[] = [];
  for (const attempt of [built, prebuilt('glibc'), prebuilt('musl'), shipped]) {
    const addon = attempt(failures) as Partial<Addon> | undefined;
    if (typeof addon?.Session === 'function') return addon as Addon;
  }
  throw (require('./load-error') as typeof import('./load-error')).loadError(failures);
}
