// Finds and loads the native addon. Each path is spelt out, so that bundlers can follow it, and is
// inside a `try`, so that they do not mind one that is missing.
import { existsSync } from 'node:fs';
import { loadError } from './load-error';
import type { Addon } from './native';
import { loadShippedAddon } from './shipped-addon';

type Attempt = (failures: unknown[]) => unknown;

/** Loads the addon that `termkey --build`, or a clone, has compiled. */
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

/**
 * A `require` that fails is slow, so an installed package first looks for the `build` folder. It cannot
 * look in a bundle, which has other folders, or under permissions, where a look may throw or prompt.
 */
function isKnownToBeUnbuilt(): boolean {
  const mayLook = !(process.permission || 'deno' in process.versions);
  const isInstalled = /node_modules[\\/]termkey[\\/]dist$/.test(module.path);
  return mayLook && isInstalled && !existsSync(`${module.path}/../build`);
}

export function loadAddon(): Addon {
  const failures: unknown[] = [];
  const prebuilds = [prebuilt('glibc'), prebuilt('musl')];
  const order = isKnownToBeUnbuilt() ? [...prebuilds, built] : [built, ...prebuilds];
  for (const attempt of [...order, loadShippedAddon]) {
    const addon = attempt(failures) as Partial<Addon> | undefined;
    if (typeof addon?.Client === 'function') return addon as Addon;
  }
  throw loadError(failures);
}
