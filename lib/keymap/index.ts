// termkey/keymap: bindings for chords and for sequences of them.
import * as check from '../core/checks';
import { isModifierOrLock } from '../events/encode';
import { type Key, type Keystroke, parseChord } from '../index';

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

interface Binding {
  /** As they were written, for `is`; and in the spelling of `chord`. */
  readonly steps: readonly string[];
  readonly chords: readonly string[];
  readonly handler: Handler;
}

const DEFAULT_TIMEOUT = 1000;
const MAX_HELD = 4096;

function stepsOf(sequence: unknown): Pick<Binding, 'steps' | 'chords'> {
  const text = check.string('a binding', sequence);
  const steps = text === ' ' ? ['space'] : text.trim().split(/\s+/);
  return { steps, chords: steps.map((step) => parseChord(step).chord) };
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
  readonly #bindings = new Map<string, Binding>();
  readonly #timeout: number;
  readonly #unmatched: KeymapOptions['unmatched'];
  /** The keys of the sequence so far; and those with all that came between them. */
  #pending: Keystroke[] = [];
  #held: Key[] = [];
  /** What is yet to be looked at: events, and calls that are due before them. */
  readonly #todo: (Key | (() => unknown))[] = [];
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
    const at = this.#pending.length;
    return [
      ...new Set(this.#startingWith(this.#pending).flatMap(({ chords }) => chords[at] ?? [])),
    ];
  }

  /** Binds one or more chords, separated by spaces. It replaces any earlier binding for them. */
  add(sequence: string, handler: Handler): this {
    const steps = stepsOf(sequence);
    check.callable(`the handler of ${JSON.stringify(sequence)}`, handler);
    this.#bindings.set(steps.chords.join(' '), { ...steps, handler });
    return this;
  }

  /** Removes a binding, and returns whether it existed. */
  remove(sequence: string): boolean {
    return this.#bindings.delete(stepsOf(sequence).chords.join(' '));
  }

  /** Takes the next event, of any type. */
  feed(event: Key): void {
    if (typeof event?.is !== 'function') throw check.wrongType('event', 'an event', event);
    this.#todo.push(event);
    this.#work(false);
  }

  /** Ends the unfinished sequence now, as if its timeout had passed. */
  flush(): void {
    this.#work(true);
  }

  #startingWith(keys: readonly Key[]): Binding[] {
    return [...this.#bindings.values()].filter(
      ({ steps }) => steps.length >= keys.length && keys.every((key, at) => key.is(steps[at]!)),
    );
  }

  /** Of two that fit, such as `kp5` and `5`, the one that names the keys exactly. */
  #boundTo(keys: readonly Keystroke[]): Binding | undefined {
    const exactness = ({ chords }: Binding): number =>
      keys.filter((key, at) => key.chord === chords[at]).length;
    const fitting = this.#startingWith(keys).filter(({ steps }) => steps.length === keys.length);
    return fitting.sort((left, right) => exactness(right) - exactness(left))[0];
  }

  /** A handler may feed events, or throw. Either way the rest keep their order. */
  #work(timedOut: boolean): void {
    if (this.#working) return;
    this.#working = true;
    try {
      while (this.#todo.length > 0 || (timedOut && this.#pending.length > 0)) {
        const next = this.#todo.shift();
        if (typeof next === 'function') next();
        else if (next) this.#consider(next);
        else this.#settle();
      }
    } finally {
      this.#working = false;
      if (this.#todo.length > 0) queueMicrotask(() => this.#work(timedOut));
    }
  }

  #consider(event: Key): void {
    const keys = [...this.#pending, event as Keystroke];
    const candidates = this.#startingWith(keys);
    if (candidates.length > 0) {
      this.#pending = keys;
      this.#held.push(event);
      clearTimeout(this.#timer);
      if (candidates.every(({ steps }) => steps.length === keys.length)) this.#settle();
      else if (this.#timeout >= 0) this.#timer = setTimeout(() => this.flush(), this.#timeout);
    } else if (this.#pending.length === 0) {
      this.#unmatched?.(event);
    } else if (!isIncidental(event)) {
      this.#todo.unshift(event);
      this.#settle();
    } else if (this.#held.length < MAX_HELD) {
      this.#held.push(event);
    } else {
      this.#unmatched?.(event);
    }
  }

  /** Runs the longest binding that the pending keys start with, and looks at the rest afresh. */
  #settle(): void {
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
    this.#todo.unshift(...calls, last, ...held);
  }
}
