// Loads the native addon.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Addon, ByteString } from './native';

export type * from './native';

export const utf8Bytes = (text: string): ByteString => Buffer.from(text).toString('latin1');

/** What node-gyp-build would choose in the usual cases, which saves the 3 ms that it takes. */
function usualPath(root: string): string | undefined {
  const { env, platform, arch } = process;
  if (env.TERMKEY_PREBUILD || env.PREBUILDS_ONLY || env.LIBC) return undefined;
  const built = `${root}/build/Release/termkey.node`;
  if (existsSync(built)) return built;
  if (existsSync(`${root}/build/Debug`)) return undefined;
  const libc = platform !== 'linux' ? '' : existsSync('/etc/alpine-release') ? '.musl' : '.glibc';
  const prebuilt = `${root}/prebuilds/${platform}-${arch}/termkey${libc}.node`;
  return existsSync(prebuilt) ? prebuilt : undefined;
}

function load(): Addon {
  try {
    const path = usualPath(dirname(__dirname));
    return path ? require(path) : require('node-gyp-build')(join(__dirname, '..'));
  } catch (cause) {
    const message = [
      `termkey could not load its native addon for ${process.platform}-${process.arch}.`,
      `Reason: ${(cause instanceof Error ? cause.message : String(cause)).trim()}`,
      'To build it, install Python 3 and a C++ compiler (with make, or Visual Studio), and run:',
      '  npm rebuild termkey',
      'If this program is bundled, leave termkey out of the bundle (esbuild: --external:termkey).',
    ];
    throw Object.assign(new Error(message.join('\n'), { cause }), { code: 'ERR_TERMKEY_LOAD' });
  }
}

export const addon: Addon = load();
