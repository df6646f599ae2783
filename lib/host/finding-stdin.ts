// Making process.stdin stops its descriptor from blocking, so we wait for the program to do that.
import type { ReadStream } from 'node:tty';
import { addon } from '../addon/addon';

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
