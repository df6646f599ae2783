// Splits a sequence of chords into its steps, and writes it for a help line.
import * as check from '../base/checks';
import { capitalForm, joinChord, splitChord } from './chord';
import { chordsFor } from './chord-parser';

/** `Ctrl + Alt + Shift + Super + Hyper + Meta + Media Play Pause` has this many. */
const MOST_WORDS = 15;

/** Returns the chord that people mean by `step`, in the spelling of an event's `chord`. */
export const meant = (step: string): string => chordsFor(step).at(-1) as string;

function isChord(text: string): boolean {
  try {
    return chordsFor(text).length > 0;
  } catch {
    return false;
  }
}

/**
 * Spaces separate the steps, but `Ctrl + S` and `Page Up` have spaces too. So words are joined, but
 * only where they are no chords by themselves: `g + x` is three steps.
 */
export function stepsOf(name: string, sequence: unknown): string[] {
  const text = check.string(name, sequence);
  if (text === ' ') return ['space'];
  // Option+Space types a no-break space, which is then a key and no separator.
  if (/[^\S\0-\x7f]$/.test(text) && isChord(text)) return [text];
  const words = text.trim().split(/\s+/);
  if (words.every(isChord)) return words;
  // If the first `end` words are whole steps, the last of those begins at `starts[end]`.
  const starts: (number | undefined)[] = [0];
  const step = (start: number, end?: number): string => words.slice(start, end).join(' ');
  for (let end = 1; end <= words.length && end - starts.length < MOST_WORDS; end++) {
    for (
      let start = end - 1;
      start >= Math.max(0, end - MOST_WORDS) && starts[end] === undefined;
      start--
    ) {
      if (starts[start] !== undefined && isChord(step(start, end))) starts[end] = start;
    }
  }
  const reached = starts.length - 1;
  // This throws the parser's error for the first step that is wrong.
  if (reached < words.length) chordsFor(/^\S+( [+-] ?\S+)*/.exec(step(reached))?.[0] ?? '');
  const steps: string[] = [];
  for (let end = words.length; end > 0; end = starts[end]!) steps.push(step(starts[end]!, end));
  return steps.reverse();
}

/** These words begin a key's name, or follow one of the others in it, as in `PageUp` and `KPEnter`. */
const WORD = /^(kp)?(page|caps|scroll|num|print|left|right|media|lower|raise|mute)?(.*)$/s;

const capitalised = (word = ''): string => word.replace(/^[a-z]/, (first) => first.toUpperCase());

function label(step: string): string {
  const chord = meant(step);
  const { name, modifiers } = splitChord(chord);
  const prefix = joinChord(modifiers, '').split('+').map(capitalised).join('+');
  if (/^[a-z][a-z\d]+$/.test(name)) {
    const [, keypad = '', first, rest] = WORD.exec(name) ?? [];
    return prefix + keypad.toUpperCase() + capitalised(first) + capitalised(rest);
  }
  const capital = prefix + capitalForm(name);
  return isChord(capital) && meant(capital) === chord ? capital : prefix + name;
}

export function formatChord(sequence: unknown): string {
  return stepsOf('sequence', sequence).map(label).join(' ');
}
