// The bindings of a keymap, as a tree of their chords, so that a key costs the same however many
// there are.
import { chordsFor } from '../events/chord-parser';
import { meant } from '../events/chord-sequences';
import { chordsOf } from '../events/matching';
import type { Key } from '../events/types';

export interface Binding<Handler> {
  /** In the spelling of `chord`. */
  readonly chords: readonly string[];
  readonly handler: Handler;
  /** Of two that fit equally well, the one that was added first wins. */
  readonly order: number;
}

/** It stands for the first steps of one or more bindings. */
export class Prefix<Handler> {
  binding: Binding<Handler> | undefined;
  /** Under each chord that their last step accepts, which may be two, as for `Ctrl+C`. */
  readonly longer = new Map<string, Prefix<Handler>[]>();

  constructor(
    readonly shorter: Prefix<Handler> | undefined,
    readonly accepts: readonly string[],
  ) {}
}

/** All sets of bindings count together, so that those of several can be put in order. */
let added = 0;

export class Bindings<Handler> {
  readonly #root = new Prefix<Handler>(undefined, []);
  readonly #ends = new Map<string, Prefix<Handler>>();

  /** `steps` are chords as people write them. */
  set(steps: readonly string[], handler: Handler): void {
    const chords = steps.map(meant);
    const order = this.#ends.get(chords.join(' '))?.binding?.order ?? added++;
    this.delete(steps);
    let prefix = this.#root;
    for (const step of steps) prefix = extend(prefix, chordsFor(step));
    prefix.binding = { chords, handler, order };
    this.#ends.set(chords.join(' '), prefix);
  }

  delete(steps: readonly string[]): boolean {
    const name = steps.map(meant).join(' ');
    let prefix = this.#ends.get(name);
    if (!prefix) return false;
    prefix.binding = undefined;
    for (; prefix.shorter && !prefix.binding && prefix.longer.size === 0; prefix = prefix.shorter) {
      cutOff(prefix, prefix.shorter);
    }
    return this.#ends.delete(name);
  }

  /** The prefixes that these events match. */
  matching(events: readonly Key[]): Prefix<Handler>[] {
    let prefixes = [this.#root];
    for (const event of events) {
      const chords = chordsOf(event);
      const found = new Set<Prefix<Handler>>();
      for (const { longer } of prefixes) {
        for (const chord of chords) for (const next of longer.get(chord) ?? []) found.add(next);
      }
      prefixes = [...found];
    }
    return prefixes;
  }

  get all(): Binding<Handler>[] {
    return [...this.#ends.values()].flatMap(({ binding }) => binding ?? []);
  }

  has({ chords }: Binding<Handler>): boolean {
    return this.#ends.has(chords.join(' '));
  }
}

export const byOrder = (left: Binding<unknown>, right: Binding<unknown>): number =>
  left.order - right.order;

/** Returns the chords that may follow `matching`, which are prefixes of `length` steps. */
export function following<Handler>(matching: readonly Prefix<Handler>[], length: number): string[] {
  const prefixes = new Set(matching);
  // A set's loop goes on to what is added meanwhile, and so visits each longer prefix once.
  for (const { longer } of prefixes) {
    for (const each of [...longer.values()].flat()) prefixes.add(each);
  }
  const bindings = [...prefixes].flatMap(({ binding }) => binding ?? []).sort(byOrder);
  return [...new Set(bindings.flatMap(({ chords }) => chords[length] ?? []))];
}

function extend<Handler>(prefix: Prefix<Handler>, accepts: readonly string[]): Prefix<Handler> {
  const siblings = (chord: string): Prefix<Handler>[] => prefix.longer.get(chord) ?? [];
  const known = siblings(accepts[0]!).find((each) => each.accepts.join(' ') === accepts.join(' '));
  if (known) return known;
  const made = new Prefix(prefix, accepts);
  for (const chord of accepts) prefix.longer.set(chord, [...siblings(chord), made]);
  return made;
}

function cutOff<Handler>(prefix: Prefix<Handler>, { longer }: Prefix<Handler>): void {
  for (const chord of prefix.accepts) {
    const rest = longer.get(chord)?.filter((each) => each !== prefix) ?? [];
    if (rest.length > 0) longer.set(chord, rest);
    else longer.delete(chord);
  }
}
