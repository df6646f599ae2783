// The synchronous ways to read: at once, or by blocking.

import { nextTurn } from '../addon/turns';
import { stateError } from '../base/errors';
import type { Key } from '../events/types';
import { Step, Take } from '../generated/native';
import { isMainThread } from '../host/signals';
import type { Client } from './client';

// A Worker can be terminated only while it runs JavaScript, so it blocks for this long at a time.
const WORKER_SLICE_MS = 100;

/** Takes the next event, with no I/O. Events that an asynchronous read has fetched come first, so the order holds. */
export function nextEvent(client: Client, force: boolean): Key | undefined {
  const { batches, delivery, inbox } = client;
  let key = delivery.takeUnserved();
  for (let more = true; more && !key; more = batches.step === Step.EVENT) {
    inbox.fill(force ? Take.FORCE : 0, 1);
    key = inbox.take();
  }
  if (inbox.size === 0) inbox.clear();
  return key;
}

/**
 * Blocks until `attempt` gives a value, or for `timeout` ms (for ever if that is negative).
 * `attempt` runs once before the first wait, and after each.
 */
export function blockUntil<Value>(
  client: Client,
  timeout: number,
  attempt: () => Value | undefined,
): Value | undefined {
  if (client.matcher.isExamining) {
    throw stateError('cannot wait for a key inside the function that tests a reply');
  }
  return client.withTurn(nextTurn(), () => {
    client.keepTurnFromStdin();
    client.terminal?.reclaimFromStdin();
    let value = attempt();
    if (value !== undefined) return value;
    const deadline = timeout < 0 ? Infinity : performance.now() + timeout;
    const slice = isMainThread() ? Infinity : WORKER_SLICE_MS;
    do {
      const wait = Math.max(0, Math.ceil(Math.min(deadline - performance.now(), slice)));
      client.native.block(wait === Infinity ? -1 : wait);
      value = attempt();
    } while (value === undefined && performance.now() < deadline);
    return value;
  });
}
