// Input that comes from a JavaScript stream, with its gaps judged on the event loop.
import type { Readable } from 'node:stream';
import type { ByteString, Session } from '../core/addon';
import * as check from '../core/checks';
import { Step } from '../generated/native';
import { type Decoder, SLICE } from './decoder';
import type { Inbox, Port } from './port';
import type { Settings } from './settings';
import type { StreamOutput } from './stream-output';
import type { InputStream } from './stream-types';

type Stream = InputStream & Partial<Omit<Readable, keyof InputStream>>;

export function checkStream(given: unknown): Stream {
  const stream = given as Partial<InputStream & AsyncIterable<unknown>> | null | undefined;
  if (typeof stream?.on === 'function' && typeof stream.removeListener === 'function') {
    return stream as Stream;
  }
  if (typeof stream?.[Symbol.asyncIterator] !== 'function') {
    throw check.wrongType('stream', 'a readable stream or an async iterable', given);
  }
  const { Readable } = require('node:stream') as typeof import('node:stream');
  return Readable.from(stream as AsyncIterable<unknown>);
}

interface Parts {
  readonly stream: Stream;
  readonly output: StreamOutput | undefined;
  readonly session: Session;
  readonly decoder: Decoder;
  readonly settings: Settings;
  readonly inbox: Inbox;
}

export class StreamPort implements Port {
  readonly #parts: Parts;
  /** What has arrived and has not yet had room. */
  readonly #held: Uint8Array[] = [];
  #attached = false;
  #blocked = false;
  #ending: { error?: unknown } | undefined;
  #keepAlive = false;
  #timer: NodeJS.Timeout | undefined;
  #immediate: NodeJS.Immediate | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  setUp(style: number, modes: number): void {
    const { session, stream, output } = this.#parts;
    session.start(style, modes, '', '');
    if (!this.#attached) {
      this.#attached = true;
      if (stream.readableEnded || stream.destroyed) this.#ending ??= { error: stream.errored };
      for (const [event, listener] of this.#listeners) stream.on(event, listener);
      stream.resume?.();
      this.pushed();
    }
    output?.setUp(modes);
  }

  stop(): void {
    const { stream, output } = this.#parts;
    if (!this.#attached) return;
    this.#attached = this.#blocked = false;
    this.#cancel();
    for (const [event, listener] of this.#listeners) stream.removeListener(event, listener);
    if (!stream.listenerCount?.('data')) stream.pause?.();
    output?.restore();
  }

  write(bytes: ByteString): boolean {
    return !this.#ending && (this.#parts.output?.write(bytes) ?? false);
  }

  want(keepAlive: boolean): void {
    this.#keepAlive = keepAlive;
    if (keepAlive) this.#timer?.ref();
    else this.#timer?.unref();
    if (this.#blocked && !this.#immediate && this.#parts.inbox.hasRoom()) this.#soon(false);
  }

  rest(): void {
    this.want(false);
  }

  pushed(): void {
    if (this.#attached) this.#soon(false);
  }

  readonly #onData = (chunk: unknown): void => {
    const { stream } = this.#parts;
    if (this.#ending) return;
    try {
      const text = typeof chunk === 'string';
      const decoded = text ? Buffer.from(chunk, stream.readableEncoding ?? 'utf8') : chunk;
      this.#held.push(check.bytes('each chunk of the stream', decoded));
    } catch (error) {
      this.#ending = { error };
    }
    this.#advance(false);
    // A sender may reuse its buffer.
    const rest = this.#held.length > 0 && !this.#ending ? this.#held.pop() : undefined;
    if (rest) this.#held.push(new Uint8Array(rest));
  };

  readonly #onEnd = (): void => this.#end(undefined);

  readonly #listeners: readonly [string, (value: unknown) => void][] = [
    ['data', this.#onData],
    ['end', this.#onEnd],
    ['close', this.#onEnd],
    ['error', (error) => this.#end(error)],
  ];

  #end(error: unknown): void {
    this.#ending ??= { error };
    this.#parts.output?.forget();
    this.#advance(false);
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    clearImmediate(this.#immediate);
    this.#timer = this.#immediate = undefined;
  }

  #soon(overdue: boolean): void {
    this.#cancel();
    this.#immediate = setImmediate(() => this.#advance(overdue));
  }

  #feedSlice(): boolean {
    const chunk = this.#held[0];
    if (chunk === undefined) return false;
    if (chunk.length > SLICE) this.#held[0] = chunk.subarray(SLICE);
    else this.#held.shift();
    this.#parts.decoder.append(chunk.length > SLICE ? chunk.subarray(0, SLICE) : chunk);
    return true;
  }

  /** Decodes until input or room runs out, and returns whether it was the input. */
  #decode(): boolean {
    const { decoder, inbox } = this.#parts;
    while (inbox.hasRoom()) {
      if (decoder.step !== Step.EVENT) this.#feedSlice();
      inbox.collect(false);
      if (decoder.step === Step.EVENT || this.#held.length > 0) continue;
      if (!this.#ending || decoder.step === Step.EMPTY) return true;
      inbox.collect(true);
    }
    return false;
  }

  #advance(overdue: boolean): void {
    const { stream, decoder, settings, inbox } = this.#parts;
    if (!this.#attached) return;
    this.#cancel();
    if (overdue) inbox.collect(true);
    const wasBlocked = this.#blocked;
    this.#blocked = !this.#decode();
    if (this.#blocked) {
      // No timer runs meanwhile: the rest of a sequence may be what we are holding back.
      stream.pause?.();
    } else if (this.#ending) {
      inbox.finish(this.#ending.error ?? undefined);
    } else {
      const timeout = decoder.step === Step.EMPTY ? -1 : settings.timeoutFor(decoder.step);
      // After a busy spell timers fire before I/O, so the input gets one more turn of the loop.
      if (timeout >= 0) this.#timer = setTimeout(() => this.#soon(true), timeout);
      if (!this.#keepAlive) this.#timer?.unref();
      if (wasBlocked) stream.resume?.();
    }
    inbox.deliver();
  }
}
