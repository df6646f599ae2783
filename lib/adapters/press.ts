import { characterChord, splitChord } from '../events/chord';
import { isModifierOrLock, mainBlockName, type Press, pressOf } from '../events/encode';
import { altGrCharacter, homeOrEnd, otherChords } from '../events/matching';
import type { Key } from '../events/types';
import { Mod } from '../generated/native';

const isAscii = (text: string): boolean => /^[\0-\x7f]*$/.test(text);

export const isBareBackspace = (event: Key): boolean =>
  'chord' in event && event.name === 'backspace' && event.raw.at(-1) === 0x08;

/**
 * The key as a library that knows only the main block of a Latin keyboard should see it. Undefined
 * for a release, a bare modifier, and all that is no key.
 */
export function plainPress(event: Key): Press | undefined {
  if (!('chord' in event) || event.action === 'release' || isModifierOrLock(event.name)) return;
  // A Mac's Option key and AltGr make text, and are then no modifiers.
  if (event.text !== '' && event.modifiers & Mod.ALT) {
    const { text } = event;
    return { ...splitChord(characterChord(text, 0)), text, action: 'press', baseLayout: undefined };
  }
  const isForeignShortcut = event.text === '' && !isAscii(event.name);
  const latin = isForeignShortcut ? otherChords(event).find(isAscii) : undefined;
  const press = { ...pressOf(event), ...(latin && splitChord(latin)) };
  const madeWithControlCode = altGrCharacter(event)?.match(/^[@[\\\]^_]$/)?.[0];
  // A bare 0x08 may be any terminal's Backspace.
  const modifiers = isBareBackspace(event) ? press.modifiers & Mod.ALT : press.modifiers;
  return {
    ...press,
    modifiers,
    name: homeOrEnd(event) ?? madeWithControlCode ?? mainBlockName(press.name),
    action: 'press',
    baseLayout: undefined,
  };
}
