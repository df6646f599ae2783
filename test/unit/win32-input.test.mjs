import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Kitty, TermKey } from 'termkey';
import { describe, expect, test } from 'vitest';
import { decode, decodeChunks, names } from '../support/events.mjs';
import { expectClean, runOnEmulator } from '../support/program.mjs';

const records = (list) =>
  list
    .split(' ')
    .map((fields) => `\x1b[${fields}_`)
    .join('');
const wrap = (text) =>
  text
    .split('')
    .map((unit) => records(`0;0;${unit.charCodeAt(0)};1;0;1`))
    .join('');

test.each([
  ['65;30;97;1;0;1 65;30;97', 'a'],
  [
    '65;30;65;1;16;1 65;30;1;1;8;1 65;30;0;1;10;1 65;30;97;1;2;1',
    'shift+a ctrl+a ctrl+alt+a alt+a',
  ],
  ['17;29;0;1;8;1 20;58;0;1;128;1 65;30;65;1;128;1', 'a'],
  ['38;72;0;1;256;3', 'up up up'],
  ['81;16;64;1;9;1 49;2;33;1;16;1 191;53;0;1;24;1', '@ ! ctrl+?'],
  ['18;56;0;1;2;1 96;82;0;1;2;1 98;80;0;1;2;1 18;56;233;0;0;1', 'é'],
  ['0;0;55357;1;0;1 0;0;55357;0;0;1 0;0;56832;1;0;1 0;0;56832;1;0;1', '😀 \ufffd'],
  [
    '13;28;13;1;16;1 13;28;10;1;8;1 73;23;9;1;8;1 9;15;9;1;0;1',
    'shift+enter ctrl+enter ctrl+i tab',
  ],
  [
    '8;14;8;1;0;1 8;14;127;1;8;1 27;1;27;1;0;1 32;57;32;1;8;1',
    'backspace ctrl+backspace escape ctrl+space',
  ],
  ['221;13;0;1;0;1 221;13;180;0;0;1 219;26;0;1;9;1 69;18;233;1;0;1', 'é'],
  ['101;76;53;1;32;1 13;28;13;1;256;1 38;72;0;1;0;1 107;78;43;1;0;1', 'kp5 kpenter kpup kpplus'],
  ['67;46;1089;1;0;1 67;46;1057;1;16;1 67;46;3;1;8;1', 'с shift+с ctrl+c'],
  [
    '116;63;0;1;16;1 93;93;0;1;256;1 219;26;27;1;8;1 186;39;27;1;8;1',
    'shift+f5 menu ctrl+[ ctrl+[',
  ],
  ['65;30;97;1;0;1;7 99999;0;97;1', 'unknown-csi unknown-csi'],
])('%s is %s', (list, chords) => {
  expect(names(decode(records(list))).join(' ')).toBe(chords);
});

test('what is no event joins the bytes of the next, and keys type what the record says', () => {
  const input = `${records('16;42;0;1;16;1 65;30;65;1;16;2 65;30;65 81;16;64;1;9;1 65;30')}\x1b]1;x\x07`;
  const events = decode(input);
  expect(events.map((event) => event.text ?? event.body)).toEqual(['A', 'A', '@', '1;x']);
  expect(String(Buffer.concat(events.map((event) => event.raw)))).toBe(input);
});

test('Kitty bits ask for repeats, releases and bare modifiers', () => {
  const input = records('17;29;0;1;8;1 65;30;1;1;8;1 65;30;1;1;8;1 65;30;1;0;8;1');
  const seen = (keyboard) => decode(input, { keyboard }).map(String);
  expect(seen(Kitty.ACTIONS)).toEqual(['ctrl+a', 'ctrl+a (repeat)', 'ctrl+a (release)']);
  expect(seen(Kitty.ALL_KEYS)).toEqual(['leftcontrol', 'ctrl+a', 'ctrl+a']);
});

test('compat knows none of it', () => {
  expect(names(decode(records('65;30;97;1;0;1'), { compat: true }))).toEqual(['unknown-csi']);
});

describe('wrapped', () => {
  test.each([
    '\x1b[1;5A',
    '\x1b',
    '\x1b\x1b[I\x1b]ab',
    '\x1b[<0;5;3Mx\x1b[?62;22c',
    '\x1b]11;rgb:0/0/0\x1b\\',
    '\x1b[200~a\r😀\x1b[A\x1b[201~b',
    records('13;28;13;1;16;1'),
  ])('%j is what it is bare', (text) => {
    const fields = (events) => events.map((event) => ({ ...event }));
    const events = decode(wrap(text));
    expect(fields(events)).toEqual(fields(decode(text)));
    expect(String(Buffer.concat(events.map((event) => event.raw)))).toBe(wrap(text));
  });

  test('a paste may hold real keys, and comes in pieces beyond maxPayload', () => {
    const typed = records('16;42;0;1;16;1 65;30;65;1;16;1 65;30;65 13;28;13;1;0;1').repeat(300);
    const pieces = decode(`${wrap('\x1b[200~')}${typed}${wrap('\x1b[201~')}`, { maxPayload: 64 });
    expect(pieces.map((piece) => piece.text).join('')).toBe('A\r'.repeat(300));
    expect(pieces.findIndex((piece) => piece.complete)).toBe(pieces.length - 1);
  });
});

describe('limits', () => {
  test('repeat counts cannot ask for more than the input earns', () => {
    expect(decodeChunks([records('65;30;97;1;0;65535')])).toHaveLength(65_535);
    const flood = records('65;30;97;1;0;2147483647').repeat(1000);
    expect(decodeChunks([flood]).length).toBeLessThan(100_000);
  });

  test('endless releases are not kept', () => {
    const [key] = decodeChunks([records('65;30;97').repeat(100_000), 'a']);
    expect(key.raw.length).toBeLessThan(70_000);
  });

  test('repeats all reach a reader, before the end', async () => {
    let count = 0;
    for await (const _ of TermKey.fromStream(new PassThrough().end(records('65;30;97;1;0;9000'))))
      count++;
    expect(count).toBe(9000);
  });
});

test('auto turns the mode on, and its Ctrl+C is SIGINT', async () => {
  const program = runOnEmulator("new TermKey({ keyboard: 'auto' }).on('key', () => {});", {
    kitty: false,
    win32: true,
  });
  await expect.poll(() => program.terminal.has(9001)).toBe(true);
  await sleep(20);
  program.type(records('17;29;0;1;8;1 67;46;3;1;8;1'));
  await expectClean(program, 130);
});
