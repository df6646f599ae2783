// A subclass of TermKey may have a field of its own, `held = new Set()`, whose type is
// `Set<unknown>`. That does not fit `ReadonlySet<string>`, and `ReadonlySet<any>` would lose the type
// of the names. So each method that gives names is generic and has two overloads: TypeScript compares
// such methods with `any` for their type parameters, but gives their callers `string`.

type Result<Method extends 'values' | 'entries', Name> = ReturnType<ReadonlySet<Name>[Method]>;

interface Listing<Method extends 'values' | 'entries'> {
  <Name extends string = never>(): Result<Method, string | Name>;
  <Name extends string = never>(none: never): Result<Method, string | Name>;
}

type Visitor<Name> = (name: Name, again: Name, set: ReadonlySet<Name>) => void;
type Listings = 'forEach' | 'keys' | 'values' | 'entries' | typeof Symbol.iterator;

/** This is the type of `tk.held`. Use it as a `ReadonlySet<string>`. */
// biome-ignore lint/suspicious/noExplicitAny: the other methods have to fit any set too
export interface HeldNames extends Omit<ReadonlySet<any>, Listings> {
  readonly [Symbol.iterator]: Listing<'values'>;
  readonly keys: Listing<'values'>;
  readonly values: Listing<'values'>;
  readonly entries: Listing<'entries'>;
  forEach<Name extends string = never>(visit: Visitor<string | Name>): void;
  forEach<Name extends string = never>(visit: Visitor<string | Name>, self: unknown): void;
}
