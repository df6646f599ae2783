import { splitChord } from '../events/chord';
import { isModifierOrLock, mainBlockName, type Press, pressOf } from '../events/encode';
import { otherChords } from '../events/matching';
import type { Key } from '../events/types';

const isAscii = (text: string): boolean => /^[\0-\x7f]*$/.test(text);

/**
 * The key as a library that knows only the main block of a Latin keyboard should see it. Undefined
 * for a release, a bare modifier, and all that is no key.
 */
export function plainPress(event: Key): Press | undefined {
  if (!('chord' in event) || event.action === 'release' || isModifierOrLock(event.name)) return;
  const isForeignShortcut = event.text === '' && !isAscii(event.name);
  const latin = isForeignShortcut ? otherChords(event).find(isAscii) : undefined;
  const press = { ...pressOf(event), ...(latin && splitChord(latin)) };
  return { ...press, name: mainBlockName(press.name), action: 'press', baseLayout: undefined };
}

/** These libraries print what they are given, so it must not be able to steer the terminal. */
export const withoutControls = (pasted: string): string =>
  pasted.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/g, '');
