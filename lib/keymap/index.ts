// termkey/keymap: bindings for chords and for sequences of them.
import * as check from '../base/checks';
import { stepsOf } from '../events/chord-sequences';
import { isModifierOrLock } from '../events/encode';
import type { Key, Keystroke } from '../index';
import { following } from './bindings';
import { Modes } from './modes';

export { encode, formatChord, parseChord } from '../index';

/** A handler gets the keys that matched, one for each chord of its binding. */
export type Handler = (keys: Keystroke[]) => unknown;

// TypeScript cannot type `keymap` if it has to infer what `() => (keymap.mode = 'insert')` returns.
// It does that for a function whose place has just one signature, or a result other than `any`.
// biome-ignore lint/suspicious/noExplicitAny: the comment above gives the reason
type Ignored = any;
type Run = (() => Ignored) | ((keys: Keystroke[]) => Ignored);

/** This may stand wherever a handler can. `list` gives the description back, for a help line. */
export interface DescribedHandler {
  readonly run: Run;
  readonly description?: string | undefined;
}

/** `list` gives one of these for each binding. */
export interface ListedBinding {
  /** Holds the chords, each spelled as an event's `chord` is, with spaces between them. */
  readonly sequence: string;
  readonly description: string | undefined;
  /** This is undefined for a binding that holds in every mode. */
  readonly mode: string | undefined;
}

type BindingTable = Readonly<Record<string, Run | DescribedHandler>>;

/** A `Keymap` takes these options. */
export interface KeymapOptions {
  /**
   * Sets how many milliseconds a sequence waits for its next key. It may be `Infinity`, and the
   * default is 1000.
   */
  readonly timeout?: number | undefined;
  /** Gets every event that no binding takes, in order. */
  readonly unmatched?: ((event: Key) => Ignored) | undefined;
  /** Holds the bindings of each mode, which come before the common ones while that mode is on. */
  readonly modes?: Readonly<Record<string, BindingTable>> | undefined;
  /** Names the mode to start in. The default is the first of `modes`. */
  readonly mode?: string | undefined;
}

/** An event that is yet to be looked at, or a call that is due. */
type Task = Key | (() => unknown);

const DEFAULT_TIMEOUT = 1000;
const MAX_HELD = 4096;

function checkHandler(sequence: string, given: unknown): DescribedHandler {
  const name = `the handler of ${JSON.stringify(sequence)}`;
  const isDescribed = typeof given === 'object' && given !== null;
  const { run, description } = isDescribed
    ? (given as Partial<DescribedHandler>)
    : { run: given, description: undefined };
  check.callable(isDescribed ? `\`run\` of ${name}` : name, run);
  if (description !== undefined) check.string(`\`description\` of ${name}`, description);
  return { run: run as Handler, description };
}

/** `forEach(keymap.remove, keymap)` passes an index in the place of the options. */
function modeIn(options: unknown): string | undefined {
  const { mode } = check.options('options', typeof options === 'number' ? undefined : options, [
    'mode',
  ]);
  return mode === undefined ? mode : check.string('mode', mode);
}

/** Such an event comes between the keys of a sequence without anyone meaning it to. */
function isIncidental(event: Key): boolean {
  if (event.type === 'mouse') return event.event === 'move' || event.event === 'drag';
  return 'chord' in event && (event.action === 'release' || isModifierOrLock(event.name));
}

// A subclass may have a `mode` of its own, of any type, as a field or as a getter. The member of an
// interface allows both.
export interface Keymap {
  /** Names the mode that is on, or is `undefined`. A change applies to the very next key. */
  // biome-ignore lint/suspicious/noExplicitAny: a narrower type would break such a subclass
  mode: any;
}

/**
 * Runs a handler for each chord, or sequence of chords, that it is fed. The longest binding wins.
 *
 * @example
 * const keymap = new Keymap({ 'ctrl+x ctrl+s': save, 'g g': top }, { unmatched: insert });
 * tk.on('key', (key) => keymap.feed(key));
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the static block defines `mode`
export class Keymap {
  readonly #modes = new Modes<DescribedHandler>();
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

  static {
    Object.defineProperty(Keymap.prototype, 'mode', {
      configurable: true,
      get(this: Keymap): string | undefined {
        return this.#modes.current;
      },
      set(this: Keymap, mode: string | undefined): void {
        this.#switchTo(mode);
      },
    });
  }

  constructor(bindings: BindingTable = {}, options?: KeymapOptions) {
    const given = check.options('options', options, ['timeout', 'unmatched', 'modes', 'mode']);
    const { timeout = DEFAULT_TIMEOUT, unmatched, modes = {} } = given;
    this.#timeout = check.milliseconds('timeout', timeout);
    if (unmatched !== undefined) check.callable('unmatched', unmatched);
    this.#unmatched = unmatched as KeymapOptions['unmatched'];
    for (const [sequence, handler] of Object.entries(check.record('bindings', bindings))) {
      this.add(sequence, handler as Handler);
    }
    const tables = Object.entries(check.record('modes', modes));
    for (const [mode, table] of tables) {
      this.#modes.open(mode);
      for (const [sequence, handler] of Object.entries(check.record(`modes.${mode}`, table)))
        this.add(sequence, handler as Handler, { mode });
    }
    this.#modes.current = modeIn({ mode: given.mode }) ?? tables[0]?.[0];
  }

  /** Returns the keys of the unfinished sequence. */
  get pending(): readonly Keystroke[] {
    return [...this.#pending];
  }

  /** Returns the chords that could continue the unfinished sequence. */
  get next(): readonly string[] {
    return following(this.#modes.matching(this.#pending), this.#pending.length);
  }

  /**
   * Binds one or more chords, separated by spaces, in `mode` or else in every mode. It replaces any
   * earlier binding for them there.
   */
  add(
    sequence: string,
    handler: Handler | DescribedHandler,
    options?: { readonly mode?: string | undefined },
  ): this {
    const steps = stepsOf('a binding', sequence);
    const described = checkHandler(sequence, handler);
    this.#modes.open(modeIn(options)).set(steps, described);
    return this;
  }

  /** Removes a binding of `mode`, or else a common one, and returns whether it existed. */
  remove(sequence: string, options?: { readonly mode?: string | undefined }): boolean {
    const steps = stepsOf('a binding', sequence);
    return this.#modes.find(modeIn(options))?.delete(steps) ?? false;
  }

  /** Returns the bindings that are in force, in the order in which they were added. */
  list(): ListedBinding[] {
    return this.#modes.list().map(({ chords, handler: { description }, mode }) => ({
      sequence: chords.join(' '),
      description,
      mode,
    }));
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

  /** The keys of an undecided sequence are looked at afresh, in the new mode. */
  #switchTo(mode: string | undefined): void {
    const modes = this.#modes;
    const isNew = mode !== modes.current && modes.hasNames;
    modes.current = mode;
    if (this.#pending.length === 0 || !isNew) return;
    clearTimeout(this.#timer);
    this.#tasks.push(...this.#held.reverse());
    [this.#pending, this.#held] = [[], []];
    this.#work(false);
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
    const candidates = this.#modes.matching(keys);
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
    while (length > 1 && !this.#modes.boundTo(pending.slice(0, length))) length--;
    const keys = pending.slice(0, length);
    const binding = this.#modes.boundTo(keys);
    let left = length;
    const between: Key[] = [];
    while (left > 0) {
      const event = held.shift() as Key;
      if (event === keys[length - left]) left--;
      else between.push(event);
    }
    const calls = between.map((event) => () => this.#unmatched?.(event));
    const last = () => (binding ? binding.handler.run(keys) : this.#unmatched?.(keys[0] as Key));
    this.#tasks.push(...[...calls, last, ...held].reverse());
  }
}
