// Input that comes from a JavaScript stream. The event loop does the reader thread's work.
import type { Readable } from 'node:stream';
import { addon, type Session } from '../addon/addon';
import * as check from '../base/checks';
import { succeeded } from '../base/errors';
import { Advance, Demand } from '../generated/native';
import { SLICE, type Source } from './source';
import type { InputStream } from './stream-types';

type Stream = InputStream & Partial<Omit<Readable, keyof InputStream>>;

/** A timer that fires within this of its time was not held up. */
const TIMER_SLACK_MS = 2;

export function checkStream(given: unknown): Stream {
  const stream = given as Partial<InputStream & AsyncIterable<unknown>> | null | undefined;
  if (typeof stream?.on === 'function' && typeof stream.removeListener === 'function') {
    return stream as Stream;
  }
  if (typeof stream?.[Symbol.asyncIterator] !== 'function') {
    throw check.wrongType('stream', 'a readable stream or an async iterable', given);
  }
  const { Readable } = require('node:stream') as typeof import('node:stream');
  // Only we have this stream. An error while we are stopped waits in its `errored`.
  return Readable.from(stream as AsyncIterable<unknown>).on('error', () => {});
}

export class StreamSource implements Source {
  readonly #stream: Stream;
  readonly #session: Session;
  readonly #ready: () => void;
  /** What has arrived and has not yet had room. */
  readonly #held: Uint8Array[] = [];
  #attached = false;
  #blocked = false;
  #ending: { error?: unknown } | undefined;
  #demand = 0;
  #timer: NodeJS.Timeout | undefined;
  #immediate: NodeJS.Immediate | undefined;

  constructor(stream: Stream, session: Session, ready: () => void) {
    this.#stream = stream;
    this.#session = session;
    this.#ready = ready;
  }

  get hasEnded(): boolean {
    return this.#ending !== undefined;
  }

  get error(): unknown {
    return this.#ending?.error ?? undefined;
  }

  start(): void {
    const stream = this.#stream;
    this.#attached = true;
    if (stream.readableEnded || stream.destroyed) this.#ending ??= { error: stream.errored };
    for (const [event, listener] of this.#listeners) stream.on(event, listener);
    stream.resume?.();
    this.disturbed();
  }

  stop(): void {
    const stream = this.#stream;
    if (!this.#attached) return;
    const wasBlocked = this.#blocked;
    this.#attached = this.#blocked = false;
    this.#demand = 0;
    this.#cancel();
    for (const [event, listener] of this.#listeners) stream.removeListener(event, listener);
    // A node-pty process does not tell who else listens, and may be heard through `onData`.
    const isOursAlone = 'readableFlowing' in stream && stream.listenerCount?.('data') === 0;
    if (isOursAlone) stream.pause?.();
    else if (wasBlocked) stream.resume?.();
  }

  request(demand: number): void {
    const before = this.#demand;
    this.#demand = demand;
    if (demand & Demand.KEEP_ALIVE) this.#timer?.ref();
    else this.#timer?.unref();
    // Taking events makes room in the queue, and so does a new question.
    const mayHaveRoom =
      this.#blocked && (demand & Demand.EVENTS || demand & ~before & Demand.REPLIES);
    // Not by way of the event loop, which a test's fake timers may have stopped.
    if (this.#session.request(demand) === 1 && !mayHaveRoom) Promise.resolve().then(this.#announce);
    if (mayHaveRoom) this.disturbed();
  }

  disturbed(): void {
    if (this.#attached && !this.#immediate) this.#soon(false);
  }

  readonly #onData = (chunk: unknown): void => {
    if (this.#ending) return;
    try {
      const text = typeof chunk === 'string';
      const decoded = text ? Buffer.from(chunk, this.#stream.readableEncoding ?? 'utf8') : chunk;
      this.#held.push(check.bytes('each chunk of the stream', decoded));
    } catch (error) {
      this.#ending = { error };
    }
    this.#advance(false);
    // A sender may reuse its buffer.
    const rest = this.#held.length > 0 && !this.#ending ? this.#held.pop() : undefined;
    if (rest) this.#held.push(new Uint8Array(rest));
  };

  readonly #announce = (): void => {
    if (this.#attached && this.#session.request(this.#demand) === 1) this.#ready();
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
    this.#advance(false);
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    clearImmediate(this.#immediate);
    this.#timer = this.#immediate = undefined;
  }

  #soon(timedOut: boolean): void {
    this.#cancel();
    this.#immediate = setImmediate(() => this.#advance(timedOut));
  }

  /** Decodes until input or room runs out. Returns what `Session.advance` does. */
  #decode(timedOut: boolean): number {
    const [held, session] = [this.#held, this.#session];
    for (;;) {
      const isAll = held.length === 0;
      const timeout = session.advance(timedOut && isAll, this.hasEnded && isAll);
      if (isAll || timeout === Advance.QUEUE_IS_FULL) return timeout;
      const chunk = held.shift() as Uint8Array;
      if (chunk.length > SLICE) held.unshift(chunk.subarray(SLICE));
      succeeded(session.append(chunk.subarray(0, SLICE), false), 'decode');
    }
  }

  #advance(timedOut: boolean): void {
    if (!this.#attached) return;
    this.#cancel();
    const wasBlocked = this.#blocked;
    const timeout = this.#decode(timedOut);
    this.#blocked = timeout === Advance.QUEUE_IS_FULL;
    if (timeout >= 0) this.#timeOutAfter(timeout);
    if (!(this.#demand & Demand.KEEP_ALIVE)) this.#timer?.unref();
    // No timer runs while we are blocked: the rest of a sequence may be what we are holding back.
    if (this.#blocked) this.#stream.pause?.();
    else if (wasBlocked) this.#stream.resume?.();
    this.#announce();
  }

  #timeOutAfter(milliseconds: number): void {
    const lateAt = addon.now() + (milliseconds + TIMER_SLACK_MS) * 1000;
    // After a busy spell timers fire before I/O, so the input gets one more turn of the loop.
    const expire = (): void => (addon.now() > lateAt ? this.#soon(true) : this.#advance(true));
    this.#timer = setTimeout(expire, milliseconds);
  }
}
