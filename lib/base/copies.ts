// A process may hold several copies of this package, as when a dependency has its own. Those that
// are alike inside use the first one's addon and state, so that a terminal still has one owner.
import { SHARING_PROTOCOL } from '../generated/native';

/** A family is the copies that are alike. Every version reads this, so its shape must never change. */
interface Family {
  readonly parts: Record<string, unknown>;
  /**
   * Another family calls this before it uses the terminal with this id, and may go on only if the
   * result is false. A family that gives false and is idle also removes its signal handlers.
   */
  hasTerminal?(id: number): boolean;
}

const KEY = Symbol.for('termkey.copies');
const home = globalThis as { [KEY]?: Map<string, Family> };
if (!home[KEY]) Object.defineProperty(home, KEY, { value: new Map() });
const families = home[KEY] as Map<string, Family>;

export const family: Family = families.get(SHARING_PROTOCOL) ?? { parts: {} };
families.set(SHARING_PROTOCOL, family);

/** Returns what the first copy of the family made under this name, and makes it if we are the first. */
export function ofFirstCopy<Part>(name: string, make: () => Part): Part {
  family.parts[name] ??= make();
  return family.parts[name] as Part;
}

/** Throws if a copy that we cannot share with is using the terminal. */
export function checkNoStrangerHas(id: number): void {
  if (![...families.values()].some((other) => other !== family && other.hasTerminal?.(id))) return;
  const message =
    'Another version of termkey in this process is using the terminal, and the two cannot share ' +
    'it. Stop its instances first, or install only one version (npm ls termkey lists them).';
  throw Object.assign(new Error(message), { code: 'ERR_TERMKEY_CONFLICT' });
}
