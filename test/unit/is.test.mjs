import { expect, test } from 'vitest';
import { decode } from '../support/events.mjs';
import { recordings } from '../support/files.mjs';

test.each([
  ['\x1b[1;6A', ['ctrl+shift+up', 'Shift+CTRL+Up', 'control+shift+arrowup'], ['up', 'ctrl+up']],
  ['A', ['A', 'shift+a'], ['a']],
  ['\x03', ['ctrl+c', 'Ctrl+C'], ['c', 'ctrl+shift+c']],
  ['\x1b[99;6u', ['ctrl+C', 'ctrl+shift+c'], ['ctrl+c']],
  ['\x1b', ['esc', 'Escape'], ['ctrl+[']],
  ['\r', ['return', 'enter'], ['ctrl+m']],
  ['\x1b[5;3~', ['option+pgup'], ['pgup']],
  ['\x1b[115;9u', ['cmd+s', 'super+s'], ['meta+s']],
  ['\x1b[43;5u', ['ctrl++', 'ctrl+plus'], ['+']],
  [' ', [' ', 'space'], []],
  ['\b', ['ctrl+backspace', 'ctrl+h'], ['backspace']],
  ['\x7f', ['backspace'], ['ctrl+h', 'delete']],
  ['\x1b[3~', ['del'], ['backspace']],
  ['\x1bOM', ['kpenter', 'enter'], []],
  ['\x1b[57419u', ['kpup', 'up'], []],
  ['\x1b[47:63;2u', ['?', 'shift+/'], ['/']],
  ['\x1b[1089::99;5u', ['ctrl+c', 'ctrl+с'], []],
  ['\x1b[107::118;5u', ['ctrl+k'], ['ctrl+v']],
  ['\x1b[113;;64u', ['q', '@'], []],
  ['\x1b[97;65;65u', ['a'], ['shift+a']],
  ['\x1b[97;1:2u', ['a'], []],
  ['\x1b[97;1:3u', [], ['a']],
  ['\x1b[1089;5u', ['ctrl+c', 'ctrl+с'], ['c']],
  ['\x1b[27;6;1071~', ['ctrl+shift+z'], ['ctrl+z']],
  ['\x1bש', ['alt+a'], []],
  ['й', [], ['q']],
  ['\x1b[91;5u', ['ctrl+[', 'escape'], []],
  ['\x1b[27;7;91~', ['alt+escape'], ['escape']],
  ['\x1b[47;5u', ['ctrl+/', 'ctrl+_'], []],
  ['\x1b[50:64;6u', ['ctrl+@', 'ctrl+space'], []],
  ['\x1b[127;2u', ['shift+backspace', 'backspace'], []],
  ['\x1b[27;2;32~', ['shift+space', 'space'], []],
  ['\x1b[57363u', ['menu', 'f16'], []],
  ['\x1b[29~', ['f16', 'menu'], []],
  ['\x1b[57379u', ['f16'], ['menu']],
  ['\x1b[13;2u', ['shift+enter'], ['enter']],
  ['\x1b[105;5u', ['ctrl+i'], ['tab']],
  ['\x1b[<0;1;1M', [], ['a', 'escape']],
])('%j is %j and is not %j', (input, yes, no) => {
  const [key] = decode(input);
  expect([...yes, ...no].filter((chord) => key.is(chord))).toEqual(yes);
});

test('any of several chords will do', () => {
  const [key] = decode('q');
  expect([key.is('x', 'q'), key.is('x', 'y'), key.is()]).toEqual([true, false, false]);
});

test.each(['', 'ctrl+', 'ctlr+c', 'ctlr-c', 'pagedwn', 'a+b', '\x1b', 'constructor', 7, null])(
  '%j throws on any event, even after a match',
  (chord) => {
    for (const event of decode('q\x1b[I')) expect(() => event.is('q', chord)).toThrow(TypeError);
  },
);

test.each(['kitty-disambiguate.jsonl', 'xterm-modify-other-keys.jsonl'])(
  'under %s, a key answers to its plain chord, unless the protocol is there to tell it apart',
  (name) => {
    const keys = (wanted) =>
      new Map(
        recordings
          .find(({ file }) => file === wanted)
          .rows.map(({ pressed, hex }) => [pressed, decode(Buffer.from(hex, 'hex'))[0]]),
      );
    const plain = keys('xterm.jsonl');
    const changed = [...keys(name)].filter(
      ([pressed, key]) => plain.has(pressed) && !key.is(plain.get(pressed).chord),
    );
    const toldApart = /(enter|tab|ctrl\+(alt\+)?[h.])$/;
    expect(
      changed.map(([pressed]) => pressed).filter((pressed) => !toldApart.test(pressed)),
    ).toEqual([]);
  },
);
