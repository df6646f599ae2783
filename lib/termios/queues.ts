// Drops, pauses and awaits the bytes that a terminal has yet to pass on.
import { succeeded } from '../base/errors';
import { choice, descriptor, system } from './system';

const DRAIN_POLL_MS = 10;

/** Drops unread input (`TCIFLUSH`), unsent output (`TCOFLUSH`) or both (`TCIOFLUSH`). */
export function tcflush(fd: number, queue: number): void {
  const call = system('tcflush').tcflush;
  choice('queue', queue, ['TCIFLUSH', 'TCOFLUSH', 'TCIOFLUSH']);
  succeeded(call(descriptor(fd), queue), 'tcflush');
}

/**
 * Pauses or restarts output (`TCOOFF`, `TCOON`), or asks the other end to do so (`TCIOFF`,
 * `TCION`).
 */
export function tcflow(fd: number, action: number): void {
  const call = system('tcflow').tcflow;
  choice('action', action, ['TCOOFF', 'TCOON', 'TCIOFF', 'TCION']);
  succeeded(call(descriptor(fd), action), 'tcflow');
}

/** Resolves when all output has been sent. */
export async function tcdrain(fd: number): Promise<void> {
  // A call that blocks in the thread pool would hold up exit for as long as the line is stalled.
  while (system('tcdrain').unsentBytes(descriptor(fd)) > 0 && system('isatty').isatty(fd)) {
    await new Promise((resolve) => setTimeout(resolve, DRAIN_POLL_MS));
  }
  succeeded(
    await new Promise<number>((resolve) => system('tcdrain').tcdrain(fd, resolve)),
    'tcdrain',
  );
}
