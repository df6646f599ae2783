// The methods of TermKey that read and return at once, or block.

import { LOWEST_TURN } from '../addon/turns';
import { noDescriptorError, succeeded, systemError } from '../base/errors';
import { nameOf } from '../events/notation';
import type { Key } from '../events/types';
import { Step, Take } from '../generated/native';
import { joined } from '../input/inbox';
import { SLICE } from '../input/source';
import { blockUntil, nextEvent } from '../sharing/blocking';
import type { Instance } from './instance';
import { type GetkeyResult, Result } from './result';

function requireDescriptor(instance: Instance, method: string): void {
  instance.native(method);
  if (instance.fd < 0) throw noDescriptorError(method);
  instance.startedNative(method);
}

export function getkey(instance: Instance, force: boolean): GetkeyResult {
  const native = instance.startedNative(force ? 'getkeyForce' : 'getkey');
  const { batches, delivery, source } = instance.client;
  const key = nextEvent(instance.client, force);
  source?.disturbed?.();
  if (key) return { result: Result.KEY, key };
  const preview =
    batches.step === Step.EMPTY ? undefined : batches.preview((sym) => nameOf(native, sym));
  if (preview) return { result: Result.AGAIN, key: preview };
  return { result: batches.finished || delivery.ending ? Result.EOF : Result.NONE, key: null };
}

export function waitkeySync(instance: Instance, timeout: number): Key | null | undefined {
  const { client } = instance;
  const { batches } = client;
  requireDescriptor(instance, 'waitkeySync');
  return blockUntil(client, timeout, () => {
    const key = nextEvent(client, false);
    if (key) return key;
    if (batches.errno) throw systemError(batches.errno, 'read');
    // A listener of another instance's may have stopped this one during the hand-over.
    return batches.finished || !client.isStarted ? null : undefined;
  });
}

export function advisereadable(instance: Instance): 'again' | 'none' {
  const { client } = instance;
  requireDescriptor(instance, 'advisereadable');
  const count = client.withTurn(LOWEST_TURN, () => {
    client.terminal?.reclaimFromStdin();
    return succeeded(client.native.read(), 'read');
  });
  return count ? Result.AGAIN : Result.NONE;
}

export function pushBytes(instance: Instance, bytes: Uint8Array): number {
  const count = succeeded(instance.native('pushBytes').append(bytes, true), 'pushBytes');
  instance.client.source?.disturbed?.();
  return count;
}

export function decode(instance: Instance, bytes: Uint8Array): Key[] {
  const native = instance.startedNative('decode');
  const { delivery, inbox, source } = instance.client;
  const earlier = delivery.takeAllUnserved();
  const parts: Key[][] = [];
  let at = 0;
  do {
    const slice = bytes.length > SLICE ? bytes.subarray(at, at + SLICE) : bytes;
    succeeded(native.append(slice, false), 'decode');
    inbox.takeBatches(parts, 0);
    at += SLICE;
  } while (at < bytes.length && instance.state === 'started');
  source?.disturbed?.();
  return joined([earlier, inbox.finished(joined(parts), true)]);
}

export function flush(instance: Instance): Key[] {
  instance.startedNative('flush');
  const { delivery, inbox, source } = instance.client;
  const earlier = delivery.takeAllUnserved();
  const events = inbox.finished(joined(inbox.takeBatches([], Take.FORCE)));
  source?.disturbed?.();
  return joined([earlier, events]);
}
