import { expect, test } from 'vitest';
import { decode } from '../support/events.mjs';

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
  ['\x1b[<0;1;1M', [], ['a', 'escape']],
])('%j is %j and is not %j', (input, yes, no) => {
  const [key] = decode(input);
  expect([...yes, ...no].filter((chord) => key.is(chord))).toEqual(yes);
});

test('any of several chords will do', () => {
  const [key] = decode('q');
  expect([key.is('x', 'q'), key.is('x', 'y'), key.is()]).toEqual([true, false, false]);
});

test.each(['', 'ctrl+', 'ctlr+c', 'ctrl-c', 'pagedwn', 'a+b', '\x1b', 'constructor', 7, null])(
  '%j throws on any event, even after a match',
  (chord) => {
    for (const event of decode('q\x1b[I')) expect(() => event.is('q', chord)).toThrow(TypeError);
  },
);
