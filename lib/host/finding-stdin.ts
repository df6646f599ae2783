// Purpose: the first use of `process.stdin` makes descriptor 0 non-blocking, which would break
// `fs.readSync(0)`. So we leave that first use to the program, and wrap the getter to learn of it.
// Risk: until then, the getter of `process.stdin` is not Node's own.
import type { ReadStream } from 'node:tty';
import { addon } from '../addon/addon';
import { builtins } from '../base/builtins';

function exists(): boolean {
  const handles = (process as { _getActiveHandles?(): { fd?: number }[] })._getActiveHandles?.();
  return addon.stdinMayBeOpen() === 1 || (handles?.some((handle) => handle?.fd === 0) ?? false);
}

/** Calls `found` once the program has made its stdin, if that is a terminal. */
export function whenStdinExists(found: (stream: ReadStream) => void): void {
  const own = Object.getOwnPropertyDescriptor(process, 'stdin');
  const report = (stream: ReadStream): ReadStream => {
    if (stream?.isTTY && typeof stream.setRawMode === 'function') found(stream);
    return stream;
  };
  if (!own?.get || !own.configurable || exists()) {
    report(process.stdin);
    return;
  }
  const get = (): ReadStream => {
    Object.defineProperty(process, 'stdin', own);
    return report(process.stdin);
  };
  Object.defineProperty(process, 'stdin', { ...own, get });
}

/** Calls `started` when this thread starts its first Worker, if stdin is a terminal. */
export function whenWorkerStarts(started: () => void): void {
  process.once('worker', () => builtins.tty().isatty(0) && started());
}
