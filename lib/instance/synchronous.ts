// The methods of TermKey that read and return at once, or block.

import { LOWEST_TURN } from '../addon/turns';
import { noDescriptorError, succeeded, systemError } from '../base/errors';
import { notation } from '../events/late';
import type { Key } from '../events/types';
import { Step, Take } from '../generated/native';
import { joined } from '../input/inbox';
import { SLICE } from '../input/source';
import { blockUntil, nextEvent } from '../sharing/blocking';
import type { Instance } from './instance';
import { type GetkeyResult, Result } from './result';

function requireDescriptor(instance: Instance, method: string): void {
  instance.session(method);
  if (instance.fd < 0) throw noDescriptorError(method);
  instance.startedSession(method);
}

export function getkey(instance: Instance, force: boolean): GetkeyResult {
  const session = instance.startedSession(force ? 'getkeyForce' : 'getkey');
  const { decoder, delivery, source } = instance.reader;
  const key = nextEvent(instance.reader, force);
  source.disturbed();
  if (key) return { result: Result.KEY, key };
  const preview =
    decoder.step === Step.EMPTY
      ? undefined
      : decoder.preview((sym) => notation().nameOf(session, sym));
  if (preview) return { result: Result.AGAIN, key: preview };
  return { result: decoder.finished || delivery.ending ? Result.EOF : Result.NONE, key: null };
}

export function waitkeySync(instance: Instance, timeout: number): Key | null | undefined {
  const { reader } = instance;
  const { decoder } = reader;
  requireDescriptor(instance, 'waitkeySync');
  return blockUntil(reader, timeout, () => {
    const key = nextEvent(reader, false);
    if (key) return key;
    if (decoder.errno) throw systemError(decoder.errno, 'read');
    // A listener of another instance's may have stopped this one during the hand-over.
    return decoder.finished || !reader.isStarted ? null : undefined;
  });
}

export function advisereadable(instance: Instance): 'again' | 'none' {
  const { reader } = instance;
  requireDescriptor(instance, 'advisereadable');
  const count = reader.withTurn(LOWEST_TURN, () => {
    reader.terminal?.reclaimFromStdin();
    return succeeded(reader.session.read(), 'read');
  });
  return count ? Result.AGAIN : Result.NONE;
}

export function pushBytes(instance: Instance, bytes: Uint8Array): number {
  const count = succeeded(instance.session('pushBytes').append(bytes, true), 'pushBytes');
  instance.reader.source.disturbed();
  return count;
}

export function decode(instance: Instance, bytes: Uint8Array): Key[] {
  const session = instance.startedSession('decode');
  const { delivery, inbox, source } = instance.reader;
  const earlier = delivery.takeAllUnserved();
  const parts: Key[][] = [];
  let at = 0;
  do {
    const slice = bytes.length > SLICE ? bytes.subarray(at, at + SLICE) : bytes;
    succeeded(session.append(slice, false), 'decode');
    inbox.takeBatches(parts, 0);
    at += SLICE;
  } while (at < bytes.length && instance.state === 'started');
  source.disturbed();
  return joined([earlier, inbox.finished(joined(parts), true)]);
}

export function flush(instance: Instance): Key[] {
  instance.startedSession('flush');
  const { delivery, inbox, source } = instance.reader;
  const earlier = delivery.takeAllUnserved();
  const events = inbox.finished(joined(inbox.takeBatches([], Take.FORCE)));
  source.disturbed();
  return joined([earlier, events]);
}
