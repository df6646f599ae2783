// Feeds a client from a JavaScript stream. The event loop does the work of the input's thread.
import type { Readable } from 'node:stream';
import { addon, type NativeClient } from '../addon/addon';
import { builtins } from '../base/builtins';
import * as check from '../base/checks';
import { succeeded } from '../base/errors';
import { Advance, Demand, Outcome } from '../generated/native';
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
  // Nobody else can listen to this stream. An error while we are stopped is found later in `errored`.
  return builtins
    .stream()
    .Readable.from(stream as AsyncIterable<unknown>)
    .on('error', () => {});
}

export class StreamSource implements Source {
  readonly #stream: Stream;
  readonly #native: NativeClient;
  readonly #ready: () => void;
  /** These chunks have arrived while the queue was full. */
  readonly #held: Uint8Array[] = [];
  #attached = false;
  #blocked = false;
  #ending: { error?: unknown } | undefined;
  #demand = 0;
  #timer: NodeJS.Timeout | undefined;
  #immediate: NodeJS.Immediate | undefined;

  constructor(stream: Stream, native: NativeClient, ready: () => void) {
    this.#stream = stream;
    this.#native = native;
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

  noteDemand(demand: number, outcome: number): void {
    const before = this.#demand;
    this.#demand = demand;
    if (demand & Demand.KEEP_ALIVE) this.#timer?.ref();
    else this.#timer?.unref();
    // Taking events makes room in the queue, and so does a new query.
    const mayHaveRoom =
      this.#blocked && (demand & Demand.EVENTS || demand & ~before & Demand.REPLIES);
    // A promise is used, and not the event loop, which a test's fake timers may have stopped.
    if (outcome === Outcome.READY && !mayHaveRoom) Promise.resolve().then(this.#announce);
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
    if (this.#attached && this.#native.want(0, 0, this.#demand) === Outcome.READY) this.#ready();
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

  /** Decodes until input or room runs out. Returns what `NativeClient.advance` does. */
  #decode(timedOut: boolean): number {
    const [held, native] = [this.#held, this.#native];
    for (;;) {
      const isAll = held.length === 0;
      const timeout = native.advance(timedOut && isAll, this.hasEnded && isAll);
      if (isAll || timeout === Advance.QUEUE_IS_FULL) return timeout;
      const chunk = held.shift() as Uint8Array;
      if (chunk.length > SLICE) held.unshift(chunk.subarray(SLICE));
      succeeded(native.append(chunk.subarray(0, SLICE), false), 'decode');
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
