import fc from 'fast-check';
import { formatChord, parseChord, Sym } from 'termkey';
import { Keymap } from 'termkey/keymap';
import { expect, test } from 'vitest';

const stepsOf = (sequence) => new Keymap({ [sequence]() {} }).list()[0].sequence;

test.each([
  ['ctrl+s', ['Ctrl + S', ' ctrl+s ', 'ctrl-s', 'C-s', '<C-s>', '<c-S>', '^S', 'ctrl +s']],
  ['alt+x', ['M-x', '<A-x>', '<M-x>', 'alt-x']],
  ['alt+shift+x', ['Alt+X', 'M-X', 'M-S-x']],
  ['pageup', ['Page Up', 'page_up', 'page-up', '<PageUp>', '<prior>']],
  ['ctrl+pageup', ['Ctrl + Page Up', 'ctrl-page-up', 'C-<prior>', '<C-PageUp>']],
  ['shift+tab', ['backtab', '<S-Tab>', '<s-tab>', 'Back_Tab']],
  ['super+x', ['s-x', '<D-x>', 'cmd-x']],
  ['kp1', ['numpad1', 'Numpad 1', 'KP_1']],
  ['kpenter', ['KP_Enter', 'NumpadEnter']],
  ['ctrl+-', ['ctrl+-', 'ctrl--', 'C--', 'Ctrl + -']],
  ['ctrl++', ['ctrl++', 'ctrl-+', 'Ctrl + +']],
  ['ctrl+>', ['<C->>', 'ctrl+>']],
  ['ctrl+[', ['^[']],
  ['printscreen', ['Print Screen']],
  ['space', ['Space Bar', 'SPC']],
  ['ctrl+|', ['<C-Bar>']],
  ['^', ['^']],
  ['<', ['<', '<lt>']],
])('%s can be written as %j', (chord, spellings) => {
  for (const spelling of spellings) {
    expect([spelling, parseChord(spelling).chord]).toEqual([spelling, chord]);
    expect(stepsOf(`g ${spelling} g`)).toBe(`g ${chord} g`);
  }
});

test('a space is still a key, and words that are chords by themselves are still steps', () => {
  expect([' ', 'ctrl+ '].map((text) => parseChord(text).chord)).toEqual(['space', 'ctrl+space']);
  for (const sequence of ['g + x', 'command + s', 'f 1', 'c - s'])
    expect(stepsOf(sequence)).toBe(sequence);
});

test.each([
  ['ctlr+x', 'unknown modifier "ctlr"'],
  ['Ctlr + X', 'unknown modifier "Ctlr"'],
  ['ctrl+pagedwn', 'unknown key "pagedwn"'],
  ['ctrl+', 'it has no key'],
])('the error for %j says %j', (chord, fault) => {
  expect(() => parseChord(chord)).toThrow(fault);
  expect(() => stepsOf(`g ${chord}`)).toThrow(fault);
});

test.each([
  ['shift+ctrl+up', 'Ctrl+Shift+Up'],
  ['C-x C-s', 'Ctrl+X Ctrl+S'],
  ['alt+x', 'Alt+x'],
  ['alt+\u00a0', 'Alt+\u00a0'],
  ['g G', 'g Shift+G'],
  ['pgdn kpenter f5 ctrl++ space', 'PageDown KPEnter F5 Ctrl++ Space'],
])('formatChord(%j) is %j', (sequence, text) => expect(formatChord(sequence)).toBe(text));

test('what formatChord writes reads back as the same chords', () => {
  const named = Object.keys(Sym).filter((name) => !/^(UNKNOWN|NONE)$/.test(name));
  const character = fc
    .oneof(fc.integer({ min: 0x21, max: 0x7e }), fc.integer({ min: 0xa1, max: 0x5ff }))
    .map((code) => String.fromCodePoint(code));
  const modifiers = fc.subarray(['ctrl', 'alt', 'shift', 'super', 'hyper', 'meta']);
  const chord = fc
    .tuple(modifiers, fc.oneof(fc.constantFrom(...named, 'f12'), character))
    .map((parts) => parts.flat().join('+'));
  const property = fc.property(fc.array(chord, { minLength: 1, maxLength: 3 }), (chords) => {
    const sequence = chords.join(' ');
    expect(stepsOf(formatChord(sequence))).toBe(stepsOf(sequence));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
