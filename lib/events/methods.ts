// What events have besides their fields. These prototypes are put behind each class's own.
import { inspect } from 'node:util';
import { Mod } from '../generated/native';
import { splitChord } from './chord';
import { describe } from './describe';
import { matches } from './matching';
import type { Key, MouseKey } from './types';

const FIRST_WHEEL_BUTTON = 4;
const WHEELS = ['up', 'down', 'left', 'right'] as const;

export class Methods {
  declare readonly raw: Buffer;

  is(...chords: string[]): boolean {
    return matches(this as unknown as Key, chords);
  }

  toJSON(): Record<string, unknown> {
    return { ...(this as object), raw: this.raw.toString('hex') };
  }

  toString(): string {
    return describe(this as unknown as Key);
  }

  [Symbol.for('nodejs.util.inspect.custom')](_: number, options: object): string {
    // Node passes `inspect` as a third argument, but the inspectors of test runners do not.
    return `Key ${inspect({ ...(this as object), raw: this.raw }, options)}`;
  }
}

/** A key's are those of its chord, which are the same under every protocol. */
function holds(event: Modified, modifier: Mod): boolean {
  const held = event.chord === undefined ? event.modifiers : splitChord(event.chord).modifiers;
  return (held & modifier) !== 0;
}

class Modified extends Methods {
  declare readonly chord?: string;
  declare readonly modifiers: number;

  get ctrl(): boolean {
    return holds(this, Mod.CTRL);
  }
  get alt(): boolean {
    return holds(this, Mod.ALT);
  }
  get shift(): boolean {
    return holds(this, Mod.SHIFT);
  }
  get super(): boolean {
    return holds(this, Mod.SUPER);
  }
  get hyper(): boolean {
    return holds(this, Mod.HYPER);
  }
  get meta(): boolean {
    return holds(this, Mod.META);
  }
}

export class KeystrokeMethods extends Modified {
  declare readonly chord: string;

  get name(): string {
    return splitChord(this.chord).name;
  }
}

export class MouseMethods extends Modified {
  declare readonly button: number;

  get wheel(): MouseKey['wheel'] {
    return WHEELS[this.button - FIRST_WHEEL_BUTTON];
  }
}

/** Assigning to an accessor makes an own property, as it would if the accessor were not there. */
export function letAssign(prototype: object, only?: readonly string[]): void {
  for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (!get || (only && !only.includes(name))) continue;
    Object.defineProperty(prototype, name, {
      set(this: object, value: unknown) {
        Object.defineProperty(this, name, {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      },
    });
  }
}

for (const each of [Modified, KeystrokeMethods, MouseMethods]) letAssign(each.prototype);
