// Loads an addon that is shipped with a program whose bundler cannot hold one.
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtins } from '../base/builtins';

const ASSET = 'termkey.node';

function open(path: string): unknown {
  const loaded = { exports: {} };
  process.dlopen(loaded, path);
  return loaded.exports;
}

/** Loads it from a copy of our `prebuilds` folder beside the program's main file. */
function besideProgram(failures: unknown[]): unknown {
  for (const libc of process.platform === 'linux' ? ['.glibc', '.musl'] : ['']) {
    try {
      const folder = join(dirname(realpathSync(process.argv[1] ?? process.execPath)), 'prebuilds');
      const path = join(folder, `${process.platform}-${process.arch}`, `termkey${libc}.node`);
      if (existsSync(path)) return open(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') failures.push(error);
    }
  }
  return undefined;
}

/** Loads it from the assets of a single executable application. */
function fromAsset(failures: unknown[]): unknown {
  // This module is not loaded by `require`, as some bundlers do not know it.
  const sea = process.getBuiltinModule?.('node:sea');
  if (!sea?.isSea()) return undefined;
  let folder: string | undefined;
  try {
    const bytes = new Uint8Array(sea.getRawAsset(ASSET) as ArrayBuffer);
    // A library can be loaded only from a file. The folder is new, so nobody else can swap that.
    folder = mkdtempSync(join(builtins.os().tmpdir(), 'termkey-'));
    writeFileSync(join(folder, ASSET), bytes);
    return open(join(folder, ASSET));
  } catch (error) {
    // This failure goes first in the list, as the others are expected in a single executable.
    return void failures.unshift(error);
  } finally {
    // Windows cannot delete a library that is loaded.
    if (folder && process.platform !== 'win32') rmSync(folder, { recursive: true });
  }
}

/** Returns undefined if there is none, or if loading it fails, which adds to `failures`. */
export const loadShippedAddon = (failures: unknown[]): unknown =>
  fromAsset(failures) ?? besideProgram(failures);
