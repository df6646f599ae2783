import type { Session } from './addon';
import { isMainThread } from './signals';

// A Worker can be terminated only while it runs JavaScript.
const WORKER_SLICE_MS = 100;

/**
 * Blocks until `attempt` gives a value, or for `timeout` ms (for ever if that is negative).
 * `attempt` runs once before the first wait, and after each.
 */
export function blockUntil<Value>(
  session: Session,
  timeout: number,
  attempt: () => Value | undefined,
): Value | undefined {
  let value = attempt();
  if (value !== undefined) return value;
  const deadline = timeout < 0 ? Infinity : performance.now() + timeout;
  const slice = isMainThread() ? Infinity : WORKER_SLICE_MS;
  do {
    const wait = Math.max(0, Math.ceil(Math.min(deadline - performance.now(), slice)));
    session.wait(wait === Infinity ? -1 : wait);
    value = attempt();
  } while (value === undefined && performance.now() < deadline);
  return value;
}
