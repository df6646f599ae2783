// Makes errors in the shapes that Node gives its own.
import { getSystemErrorMap } from 'node:util';
import { builtins } from './builtins';

type Code = 'EBADF' | 'EINVAL' | 'ENOSYS' | 'ENOTTY';

/** Makes an error such as `EBADF: bad file descriptor, read`. `reason` replaces the system's wording. */
export function systemError(error: number | Code, syscall: string, reason?: string): Error {
  const numbers = builtins.os().constants.errno;
  const errno = -Math.abs(typeof error === 'number' ? error : numbers[error]);
  const code = Object.entries(numbers).find(([, number]) => number === -errno)?.[0] ?? 'UNKNOWN';
  // The wording is looked up by name, as on Windows libuv has numbers of its own.
  const known = [...(getSystemErrorMap?.().values() ?? [])].find(([name]) => name === code);
  const wording = reason ?? known?.[1] ?? 'system error';
  return Object.assign(new Error(`${code}: ${wording}, ${syscall}`), { errno, code, syscall });
}

/** Throws if a native call returned an errno. */
export function succeeded<Result>(result: Result | number, syscall: string): Result {
  if (typeof result === 'number' && result < 0) throw systemError(result, syscall);
  return result as Result;
}

export function stoppedError(method: string): Error {
  return systemError('EINVAL', method, 'this TermKey is stopped; call start() first');
}

export function noDescriptorError(method: string): Error {
  return systemError('EBADF', method, 'this TermKey has no descriptor');
}

export function stateError(message: string): Error {
  return Object.assign(new Error(message), { code: 'ERR_INVALID_STATE' });
}

/** Makes the error with which Node's own functions reject when their signal aborts. */
export function abortError(cause: unknown): Error {
  const error = new Error('The operation was aborted', { cause });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

/** Raises an error as uncaught, from a callback that must itself return normally. */
export function throwLater(error: unknown): void {
  process.nextTick(() => {
    throw error;
  });
}
