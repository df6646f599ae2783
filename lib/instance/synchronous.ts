// The ways to read that return at once, or block.
import type { Session } from '../core/addon';
import { blockUntil } from '../core/blocking';
import { noDescriptorError, succeeded, systemError } from '../core/errors';
import { HUMBLE_TURN, nextTurn } from '../core/turns';
import type { Key } from '../events/types';
import { Step } from '../generated/native';
import type { Reading } from './reading';
import { type GetkeyResult, Result } from './result';

/** Events that an asynchronous read has fetched come first, so that the order holds. */
function nextEvent(reading: Reading, force: boolean): Key | undefined {
  const { decoder, conversation, delivery, source } = reading;
  for (let more = true; more && delivery.queue.size === 0; more = decoder.step === Step.EVENT) {
    delivery.queue.add(conversation.withoutReplies(decoder.take(force, 1)));
  }
  source.disturbed();
  return delivery.queue.take();
}

function afterEarlierEvents(reading: Reading, events: Key[]): Key[] {
  const { queue } = reading.delivery;
  const own = reading.conversation.withoutReplies(events);
  reading.source.disturbed();
  return queue.size > 0 ? queue.takeAll().concat(own) : own;
}

function descriptorSession(reading: Reading, method: string): Session {
  reading.session(method);
  if (reading.fd < 0) throw noDescriptorError(method);
  return reading.startedSession(method);
}

export function getkey(reading: Reading, force: boolean): GetkeyResult {
  reading.startedSession(force ? 'getkeyForce' : 'getkey');
  const { decoder, delivery } = reading;
  const key = nextEvent(reading, force);
  if (key) return { result: Result.KEY, key };
  const preview = decoder.step === Step.EMPTY ? undefined : decoder.preview();
  if (preview) return { result: Result.AGAIN, key: preview };
  return { result: decoder.finished || delivery.ending ? Result.EOF : Result.NONE, key: null };
}

export function waitkeySync(reading: Reading, timeout: number): Key | null | undefined {
  const { decoder } = reading;
  const session = descriptorSession(reading, 'waitkeySync');
  return reading.withTurn(nextTurn(), () =>
    blockUntil(session, timeout, () => {
      const key = nextEvent(reading, false);
      if (key) return key;
      if (decoder.errno) throw systemError(decoder.errno, 'read');
      return decoder.finished ? null : undefined;
    }),
  );
}

export function advisereadable(reading: Reading): 'again' | 'none' {
  const session = descriptorSession(reading, 'advisereadable');
  const { queue } = reading.delivery;
  const before = queue.size;
  const count = reading.withTurn(HUMBLE_TURN, () => succeeded(session.read(), 'read'));
  // Another reader may have left it input.
  return count || queue.size > before ? Result.AGAIN : Result.NONE;
}

export function pushBytes(reading: Reading, bytes: Uint8Array): number {
  const count = succeeded(reading.session('pushBytes').append(bytes, true), 'pushBytes');
  reading.source.disturbed();
  return count;
}

export function decode(reading: Reading, bytes: Uint8Array): Key[] {
  reading.startedSession('decode');
  return afterEarlierEvents(reading, reading.decoder.decode(bytes));
}

export function flush(reading: Reading): Key[] {
  reading.startedSession('flush');
  return afterEarlierEvents(reading, reading.decoder.takeAll(true));
}
