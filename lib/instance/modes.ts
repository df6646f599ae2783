// The modes as a program states them, and as the bits that the core switches.
import * as check from '../base/checks';
import { Kitty, ModeBit } from '../generated/native';
import type { Protocol } from '../query/keyboard';

/** These are your own sequences, such as for the cursor's shape. Each is at most 255 bytes. */
export interface CustomMode {
  readonly set: string;
  readonly reset: string;
}

/**
 * These ask the terminal to report more, or to behave differently. All but `keypad` are off at
 * first. They are undone while the instance is stopped.
 */
export interface Modes {
  /**
   * `click` or `true` reports buttons and the wheel. `drag` adds motion while a button is down, and
   * `move` adds all motion.
   */
  readonly mouse?: 'click' | 'drag' | 'move' | boolean | undefined;
  /** Mouse events carry `x` and `y` in pixels. Check `query.mode(1016)` first. */
  readonly mousePixels?: boolean | undefined;
  /** A paste is one event. */
  readonly paste?: boolean | undefined;
  /** Reports when the terminal gains or loses the focus. */
  readonly focus?: boolean | undefined;
  /** Reports when the terminal's size changes. */
  readonly resize?: boolean | undefined;
  /** Reports when the terminal changes between dark and light. */
  readonly colorScheme?: boolean | undefined;
  /** `auto` turns on the best keyboard protocol that the terminal has. A number is `Kitty` bits. */
  readonly keyboard?: 'legacy' | 'auto' | number | undefined;
  /**
   * Adds the repeats and releases of every key, and fills `held`, where the terminal can. It turns
   * `keyboard: 'auto'` on, unless you also name a keyboard.
   */
  readonly releases?: boolean | undefined;
  /** With `false`, the keypad stays numeric, as terminfo's `smkx` is not sent. Default true. */
  readonly keypad?: boolean | undefined;
  /** Shows the alternate screen. It is left whenever the terminal is restored. */
  readonly altScreen?: boolean | undefined;
  /** Hides the cursor. It is shown again whenever the terminal is restored. */
  readonly hideCursor?: boolean | undefined;
  /** `set` is sent with our modes, and `reset` whenever they are undone. */
  readonly custom?: CustomMode | false | undefined;
}

/** Every mode, as it is set now. */
export type CurrentModes = {
  readonly [Mode in keyof Modes]-?: Exclude<
    Modes[Mode],
    undefined | (Mode extends 'mouse' ? true : never)
  >;
};

const SWITCHES = {
  mousePixels: ModeBit.MOUSE_SGR | ModeBit.MOUSE_PIXELS,
  paste: ModeBit.PASTE,
  focus: ModeBit.FOCUS,
  resize: ModeBit.RESIZE_REPORTS | ModeBit.RESIZE_SIGNAL,
  colorScheme: ModeBit.COLOR_SCHEME,
  altScreen: ModeBit.ALT_SCREEN,
  hideCursor: ModeBit.HIDE_CURSOR,
};
const SWITCH_NAMES = Object.keys(SWITCHES) as (keyof typeof SWITCHES)[];
// A terminal obeys the last mode that it knows, and some, such as Termux, do not know 1003.
const TRACKING = {
  click: ModeBit.MOUSE_CLICK,
  drag: ModeBit.MOUSE_DRAG,
  move: ModeBit.MOUSE_CLICK | ModeBit.MOUSE_DRAG | ModeBit.MOUSE_MOVE,
};

const PROTOCOL_BITS: Readonly<Record<Protocol, number>> = {
  // No releases, and plain text stays plain, so that a program sees the events that it always did.
  kitty: Kitty.DISAMBIGUATE | Kitty.ALTERNATES,
  win32: ModeBit.WIN32_INPUT | ModeBit.KITTY_UNSENT,
  modifyOtherKeys: ModeBit.OTHER_KEYS,
  doubtful: ModeBit.OTHER_KEYS | ModeBit.KEYS_IN_DOUBT,
  legacy: 0,
};

export const MODE_OPTIONS = [
  'mouse',
  'keyboard',
  'releases',
  'keypad',
  'custom',
  ...SWITCH_NAMES,
] as const;

export const NO_MODES: CurrentModes = Object.freeze({
  mouse: false,
  mousePixels: false,
  paste: false,
  focus: false,
  resize: false,
  colorScheme: false,
  keyboard: 'legacy',
  releases: false,
  keypad: true,
  altScreen: false,
  hideCursor: false,
  custom: false,
});

const MAX_CUSTOM = 255;

function checkCustom(given: unknown): CustomMode | false {
  if (given === false) return given;
  const fields = check.options('custom', given, ['set', 'reset']);
  const bytes = (name: keyof CustomMode): string => {
    const text = check.cString(`custom.${name}`, fields[name]);
    if (Buffer.byteLength(text) <= MAX_CUSTOM) return text;
    throw check.outOfRange(`custom.${name}`, `at most ${MAX_CUSTOM} bytes`, text);
  };
  return Object.freeze({ set: bytes('set'), reset: bytes('reset') });
}

export function changeModes(
  current: CurrentModes,
  changes: { readonly [Mode in keyof Modes]?: unknown },
): CurrentModes {
  const wantsProtocol = changes.releases === true && current.keyboard === 'legacy';
  const { mouse = current.mouse, keyboard = wantsProtocol ? 'auto' : current.keyboard } = changes;
  const modes = {
    ...current,
    mouse: check.oneOf('mouse', mouse === true ? 'click' : mouse, ['click', 'drag', 'move', false]),
    custom: changes.custom === undefined ? current.custom : checkCustom(changes.custom),
    keyboard:
      typeof keyboard === 'number'
        ? check.integer('keyboard', keyboard, 0, Kitty.ALL)
        : check.oneOf('keyboard, unless it is Kitty bits,', keyboard, ['legacy', 'auto']),
  };
  for (const name of [...SWITCH_NAMES, 'keypad', 'releases'] as const) {
    const value = changes[name];
    if (value !== undefined) modes[name] = check.boolean(name, value);
  }
  return Object.freeze(modes);
}

/** Returns the kitty flags that the terminal is sent for these `ModeBit`s. */
export const pushedFlags = (bits: number): number =>
  bits & ModeBit.KITTY_UNSENT ? 0 : bits & ModeBit.KITTY;

/** `protocol` is undefined until the terminal has said which it has. */
export function modeBits(modes: CurrentModes, protocol: Protocol | undefined): number {
  let bits = typeof modes.keyboard === 'number' ? modes.keyboard : 0;
  if (modes.keyboard === 'auto' && protocol) bits = PROTOCOL_BITS[protocol];
  else if (bits && protocol === 'win32') bits |= ModeBit.WIN32_INPUT;
  // Without all keys as sequences, Enter, Tab and Backspace have no release. A key that is let go
  // in another window has none either, so we have to know of the focus.
  if (modes.releases && bits & (ModeBit.KITTY | ModeBit.WIN32_INPUT))
    bits |= Kitty.ALL | ModeBit.FOCUS;
  if (modes.keyboard && modes.keyboard !== 'legacy') bits |= ModeBit.ENCODED_KEYS;
  if (modes.mouse) bits |= ModeBit.MOUSE_SGR | TRACKING[modes.mouse];
  for (const name of SWITCH_NAMES) if (modes[name]) bits |= SWITCHES[name];
  return bits;
}
