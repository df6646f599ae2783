// Reads that return at once, or block.

import { nextTurn } from '../addon/turns';
import { stateError } from '../base/errors';
import type { Key } from '../events/types';
import { Step, Take } from '../generated/native';
import { isMainThread } from '../host/signals';
import type { Reader } from './client';

// A Worker can be terminated only while it runs JavaScript.
const WORKER_SLICE_MS = 100;

/** It does no I/O. Events that an asynchronous read has fetched come first, so the order holds. */
export function nextEvent(reader: Reader, force: boolean): Key | undefined {
  const { decoder, delivery, inbox } = reader;
  let key = delivery.takeUnserved();
  for (let more = true; more && !key; more = decoder.step === Step.EVENT) {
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
  reader: Reader,
  timeout: number,
  attempt: () => Value | undefined,
): Value | undefined {
  if (reader.conversation?.isExamining) {
    throw stateError('cannot wait for a key inside the function that tests a reply');
  }
  return reader.withTurn(nextTurn(), () => {
    reader.keepTurnFromStdin();
    reader.terminal?.reclaimFromStdin();
    let value = attempt();
    if (value !== undefined) return value;
    const deadline = timeout < 0 ? Infinity : performance.now() + timeout;
    const slice = isMainThread() ? Infinity : WORKER_SLICE_MS;
    do {
      const wait = Math.max(0, Math.ceil(Math.min(deadline - performance.now(), slice)));
      reader.session.wait(wait === Infinity ? -1 : wait);
      value = attempt();
    } while (value === undefined && performance.now() < deadline);
    return value;
  });
}
