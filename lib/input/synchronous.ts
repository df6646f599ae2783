// The ways to read that return at once, or block.
import { blockUntil } from '../core/blocking';
import { noDescriptorError, succeeded, systemError } from '../core/errors';
import type { Key } from '../events/types';
import { Step } from '../generated/native';
import { SLICE } from './decoder';
import type { Instance } from './instance';
import { type GetkeyResult, Result } from './result';

function nextEvent(instance: Instance, force: boolean): Key | undefined {
  const key = instance.backlog.take() ?? instance.decoder.takeOne(force);
  instance.afterSynchronousRead();
  return key;
}

function descriptorSession(instance: Instance, method: string) {
  instance.session(method);
  if (instance.fd < 0) throw noDescriptorError(method);
  return instance.startedSession(method);
}

export function getkey(instance: Instance, force: boolean): GetkeyResult {
  instance.startedSession(force ? 'getkeyForce' : 'getkey');
  const { decoder, delivery } = instance;
  const key = nextEvent(instance, force);
  if (key) return { result: Result.KEY, key };
  const preview = decoder.step === Step.EMPTY ? undefined : decoder.preview();
  if (preview) return { result: Result.AGAIN, key: preview };
  return { result: decoder.finished || delivery.ending ? Result.EOF : Result.NONE, key: null };
}

export function waitkeySync(instance: Instance, timeout: number): Key | null | undefined {
  const { decoder } = instance;
  return blockUntil(descriptorSession(instance, 'waitkeySync'), timeout, () => {
    const key = nextEvent(instance, false);
    if (key) return key;
    if (decoder.errno) throw systemError(decoder.errno, 'read');
    return decoder.finished ? null : undefined;
  });
}

export function advisereadable(instance: Instance): 'again' | 'none' {
  const result = descriptorSession(instance, 'advisereadable').read();
  instance.afterSynchronousRead();
  return succeeded(result, 'read') ? Result.AGAIN : Result.NONE;
}

export function pushBytes(instance: Instance, bytes: Uint8Array): number {
  const count = succeeded(instance.session('pushBytes').append(bytes, true), 'pushBytes');
  instance.port.pushed();
  return count;
}

/** Events that an asynchronous read has fetched come first, so that the order holds. */
function earlierEvents(instance: Instance, method: string): Key[] {
  instance.startedSession(method);
  instance.afterSynchronousRead();
  return instance.backlog.size > 0 ? instance.backlog.takeAll() : [];
}

export function decode(instance: Instance, bytes: Uint8Array): Key[] {
  const { decoder } = instance;
  let events = earlierEvents(instance, 'decode');
  let at = 0;
  do {
    decoder.append(bytes.length > SLICE ? bytes.subarray(at, at + SLICE) : bytes);
    events = decoder.takeAll(false, events);
    at += SLICE;
  } while (at < bytes.length);
  return events;
}

export function flush(instance: Instance): Key[] {
  return instance.decoder.takeAll(true, earlierEvents(instance, 'flush'));
}
