// The bindings of each mode of a keymap, and the common ones that hold in every mode.
import * as check from '../base/checks';
import type { Key, Keystroke } from '../events/types';
import { type Binding, Bindings, byOrder, type Prefix } from './bindings';

export class Modes<Action> {
  #current: string | undefined;
  readonly #common = new Bindings<Action>();
  readonly #byName = new Map<string, Bindings<Action>>();

  get hasNames(): boolean {
    return this.#byName.size > 0;
  }

  get current(): string | undefined {
    return this.#current;
  }

  /** Without modes any value is taken, as a subclass may keep a `mode` of its own in this place. */
  set current(mode: string | undefined) {
    if (mode !== undefined && this.hasNames && !this.#byName.has(mode))
      check.oneOf('mode', mode, [...this.#byName.keys()]);
    this.#current = mode;
  }

  /** Returns the bindings of `mode`, or the common ones. */
  find(mode: string | undefined): Bindings<Action> | undefined {
    return mode === undefined ? this.#common : this.#byName.get(mode);
  }

  /** Works like `find`, but makes a mode that is new. */
  open(mode: string | undefined): Bindings<Action> {
    if (mode !== undefined && !this.#byName.has(mode)) this.#byName.set(mode, new Bindings());
    return this.find(mode) as Bindings<Action>;
  }

  /** Returns the prefixes in force that these events match. */
  matching(events: readonly Key[]): Prefix<Action>[] {
    const common = this.#common.matching(events);
    return this.#own?.matching(events).concat(common) ?? common;
  }

  boundTo(keys: readonly Keystroke[]): Binding<Action> | undefined {
    const own = this.#own;
    return (own && bestFit(own, keys)) ?? bestFit(this.#common, keys);
  }

  /** Returns the bindings in force, in the order in which they were added. */
  list(): (Binding<Action> & { readonly mode: string | undefined })[] {
    const own = this.#own;
    const common = this.#common.all.filter((binding) => !own?.has(binding));
    return [
      ...common.map((binding) => ({ ...binding, mode: undefined })),
      ...(own?.all ?? []).map((binding) => ({ ...binding, mode: this.#current })),
    ].sort(byOrder);
  }

  get #own(): Bindings<Action> | undefined {
    return this.#current === undefined ? undefined : this.#byName.get(this.#current);
  }
}

/** Of two bindings that fit, such as `kp5` and `5`, this returns the one that names the keys exactly. */
function bestFit<Action>(
  bindings: Bindings<Action>,
  keys: readonly Keystroke[],
): Binding<Action> | undefined {
  const exactness = ({ chords }: Binding<Action>): number =>
    keys.filter((key, at) => key.chord === chords[at]).length;
  const fitting = bindings.matching(keys).flatMap(({ binding }) => binding ?? []);
  return fitting.sort(
    (left, right) => exactness(right) - exactness(left) || byOrder(left, right),
  )[0];
}
