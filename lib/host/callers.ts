// Purpose: the adapters read a stack trace to learn who has called them.
// Risk: `Error.prepareStackTrace` is replaced for the length of one call. In a bundle, the files say
// nothing about packages.
import { dirname } from 'node:path';

const DEPTH = 16;

interface Caller {
  readonly file: string;
  readonly name: string;
}

/** Returns the functions that have led to this call, the nearest first. */
export function callers(): Caller[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = DEPTH;
    Error.prepareStackTrace = (_, sites) =>
      sites.map((site) => ({ file: site.getFileName() ?? '', name: site.getFunctionName() ?? '' }));
    const { stack } = new Error();
    return Array.isArray(stack) ? stack : [];
  } catch {
    // The program has frozen `Error`.
    return [];
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

/** Returns the nearest caller's file that is neither ours nor Node's. In a bundle there may be none. */
export function callerOutsidePackage(): string | undefined {
  const [own = '', ...files] = callers().map(({ file }) => file);
  return files.find((file) => file && !file.startsWith('node:') && dirname(file) !== dirname(own));
}
