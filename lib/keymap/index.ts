// termkey/keymap: bindings for chords and for sequences of them.
import * as check from '../base/checks';
import { isModifierOrLock } from '../events/encode';
import type { Key, Keystroke } from '../index';
import { type Binding, Bindings } from './bindings';

export { encode, parseChord } from '../index';

/** A handler gets the keys that matched, one for each chord of its binding. */
export type Handler = (keys: Keystroke[]) => unknown;

/** A `Keymap` takes these options. */
export interface KeymapOptions {
  /**
   * Sets how many milliseconds a sequence waits for its next key. It may be `Infinity`, and the
   * default is 1000.
   */
  readonly timeout?: number | undefined;
  /** Gets every event that no binding takes, in order. */
  readonly unmatched?: ((event: Key) => unknown) | undefined;
}

/** An event that is yet to be looked at, or a call that is due. */
type Task = Key | (() => unknown);

const DEFAULT_TIMEOUT = 1000;
const MAX_HELD = 4096;

function stepsOf(sequence: unknown): string[] {
  const text = check.string('a binding', sequence);
  return text === ' ' ? ['space'] : text.trim().split(/\s+/);
}

/** Such an event comes between the keys of a sequence without anyone meaning it to. */
function isIncidental(event: Key): boolean {
  if (event.type === 'mouse') return event.event === 'move' || event.event === 'drag';
  return 'chord' in event && (event.action === 'release' || isModifierOrLock(event.name));
}

/**
 * Runs a handler for each chord, or sequence of chords, that it is fed. The longest binding wins.
 *
 * @example
 * const keymap = new Keymap({ 'ctrl+x ctrl+s': save, 'g g': top }, { unmatched: insert });
 * tk.on('key', (key) => keymap.feed(key));
 */
export class Keymap {
  readonly #bindings = new Bindings<Handler>();
  readonly #timeout: number;
  readonly #unmatched: KeymapOptions['unmatched'];
  /** The keys of the sequence so far; and those with all that came between them. */
  #pending: Keystroke[] = [];
  #held: Key[] = [];
  /** The next task is the last. Both ends of an array are not cheap, so new events wait apart. */
  #tasks: Task[] = [];
  #fed: Key[] = [];
  #working = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(bindings: Readonly<Record<string, Handler>> = {}, options?: KeymapOptions) {
    const { timeout = DEFAULT_TIMEOUT, unmatched } = check.options('options', options, [
      'timeout',
      'unmatched',
    ]);
    this.#timeout = check.milliseconds('timeout', timeout);
    if (unmatched !== undefined) check.callable('unmatched', unmatched);
    this.#unmatched = unmatched as KeymapOptions['unmatched'];
    for (const [sequence, handler] of Object.entries(check.record('bindings', bindings))) {
      this.add(sequence, handler as Handler);
    }
  }

  /** Returns the keys of the unfinished sequence. */
  get pending(): readonly Keystroke[] {
    return [...this.#pending];
  }

  /** Returns the chords that could continue the unfinished sequence. */
  get next(): readonly string[] {
    return this.#bindings.following(this.#pending);
  }

  /** Binds one or more chords, separated by spaces. It replaces any earlier binding for them. */
  add(sequence: string, handler: Handler): this {
    const steps = stepsOf(sequence);
    check.callable(`the handler of ${JSON.stringify(sequence)}`, handler);
    this.#bindings.set(steps, handler);
    return this;
  }

  /** Removes a binding, and returns whether it existed. */
  remove(sequence: string): boolean {
    return this.#bindings.delete(stepsOf(sequence));
  }

  /** Takes the next event, of any type. */
  feed(event: Key): void {
    if (typeof event?.is !== 'function') throw check.wrongType('event', 'an event', event);
    this.#fed.push(event);
    this.#work(false);
  }

  /** Ends the unfinished sequence now, as if its timeout had passed. */
  flush(): void {
    this.#work(true);
  }

  get #hasTasks(): boolean {
    return this.#tasks.length + this.#fed.length > 0;
  }

  /** Of two that fit, such as `kp5` and `5`, the one that names the keys exactly. */
  #boundTo(keys: readonly Keystroke[]): Binding<Handler> | undefined {
    const exactness = ({ chords }: Binding<Handler>): number =>
      keys.filter((key, at) => key.chord === chords[at]).length;
    const fitting = this.#bindings.matching(keys).flatMap(({ binding }) => binding ?? []);
    return fitting.sort(
      (left, right) => exactness(right) - exactness(left) || left.order - right.order,
    )[0];
  }

  /** A handler may feed events, or throw. Either way the rest keep their order. */
  #work(timedOut: boolean): void {
    if (this.#working) return;
    this.#working = true;
    try {
      while (this.#hasTasks || (timedOut && this.#pending.length > 0)) {
        if (this.#tasks.length === 0) [this.#tasks, this.#fed] = [this.#fed.reverse(), []];
        const next = this.#tasks.pop();
        if (typeof next === 'function') next();
        else if (next) this.#consider(next);
        else this.#endSequence();
      }
    } finally {
      this.#working = false;
      if (this.#hasTasks) queueMicrotask(() => this.#work(timedOut));
    }
  }

  #consider(event: Key): void {
    const keys = [...this.#pending, event as Keystroke];
    const candidates = this.#bindings.matching(keys);
    if (candidates.length > 0) {
      this.#pending = keys;
      this.#held.push(event);
      clearTimeout(this.#timer);
      if (candidates.every(({ longer }) => longer.size === 0)) this.#endSequence();
      else if (this.#timeout >= 0) this.#timer = setTimeout(() => this.flush(), this.#timeout);
    } else if (this.#pending.length === 0) {
      this.#unmatched?.(event);
    } else if (!isIncidental(event)) {
      this.#tasks.push(event);
      this.#endSequence();
    } else if (this.#held.length < MAX_HELD) {
      this.#held.push(event);
    } else {
      this.#unmatched?.(event);
    }
  }

  /** Runs the longest binding that the pending keys start with, and looks at the rest afresh. */
  #endSequence(): void {
    const [pending, held] = [this.#pending, this.#held];
    [this.#pending, this.#held] = [[], []];
    clearTimeout(this.#timer);
    let length = pending.length;
    while (length > 1 && !this.#boundTo(pending.slice(0, length))) length--;
    const keys = pending.slice(0, length);
    const binding = this.#boundTo(keys);
    let left = length;
    const between: Key[] = [];
    while (left > 0) {
      const event = held.shift() as Key;
      if (event === keys[length - left]) left--;
      else between.push(event);
    }
    const calls = between.map((event) => () => this.#unmatched?.(event));
    const last = () => (binding ? binding.handler(keys) : this.#unmatched?.(keys[0] as Key));
    this.#tasks.push(...[...calls, last, ...held].reverse());
  }
}
