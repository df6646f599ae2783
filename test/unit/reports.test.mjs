import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Mod, TermKey } from 'termkey';
import { describe, expect, test } from 'vitest';
import { bytes, decode, names } from '../support/events.mjs';

function only(input, options) {
  const events = decode(input, options);
  expect(events).toHaveLength(1);
  return events[0];
}

describe('the mouse', () => {
  test.each([
    ['\x1b[<0;5;3M', 'press', 1, 3, 5],
    ['\x1b[<2;5;3m', 'release', 3, 3, 5],
    ['\x1b[<33;5;3M', 'drag', 2, 3, 5],
    ['\x1b[<35;5;3M', 'move', 0, 3, 5],
    ['\x1b[<64;1;1M', 'press', 4, 1, 1],
    ['\x1b[<67;1;1M', 'press', 7, 1, 1],
    ['\x1b[<128;1;1M', 'press', 8, 1, 1],
    ['\x1b[<131;1;1m', 'release', 11, 1, 1],
    ['\x1b[<32;70000;-4M', 'drag', 1, -4, 70000],
    ['\x1b[32;5;7M', 'press', 1, 7, 5],
    ['\x1b[M !\xff', 'press', 1, 223, 1],
    ['\x1b[M#!!', 'release', 0, 1, 1],
  ])('%j', (input, event, button, line, col) => {
    expect({ ...only(bytes(input)) }).toEqual({
      type: 'mouse',
      event,
      button,
      line,
      col,
      modifiers: 0,
    });
  });

  test('has modifiers', () => {
    expect(only('\x1b[<28;1;1M').modifiers).toBe(Mod.SHIFT | Mod.ALT | Mod.CTRL);
  });

  test('in pixel mode has x and y, and a cell once the size is known', () => {
    const report = '\x1b[<0;101;45M';
    const [before, , after] = decode(`${report}\x1b[48;24;80;480;800t${report}`, {
      mousePixels: true,
    });
    expect(before).toMatchObject({ x: 101, y: 45, line: 0, col: 0 });
    expect(after).toMatchObject({ x: 101, y: 45, line: 3, col: 11 });
  });
});

test.each([
  ['\x1b[?3;9R', { type: 'position', line: 3, col: 9 }],
  ['\x1b[?2026;2$y', { type: 'modereport', initial: '?', mode: 2026, value: 2 }],
  ['\x1b[4;1$y', { type: 'modereport', initial: '', mode: 4, value: 1 }],
  ['\x1bP1$r0m\x1b\\', { type: 'dcs', body: '1$r0m', truncated: false }],
  ['\x1b]11\x07', { type: 'osc', body: '11', truncated: false }],
  ['\x1b]0;✳\x1b\\', { type: 'osc', body: '0;✳', truncated: false }],
  ['\x1b_Gi=1;OK\x1b\\', { type: 'apc', body: 'Gi=1;OK', truncated: false }],
  ['\x1b[I', { type: 'focus', focused: true }],
  ['\x1b[O', { type: 'focus', focused: false }],
  ['\x1b[48;24;80;480;800t', { type: 'resize', rows: 24, cols: 80, width: 800, height: 480 }],
  ['\x1b[48;24;80;0;0t', { type: 'resize', rows: 24, cols: 80 }],
  ['\x1b[?997;1n', { type: 'color-scheme', scheme: 'dark' }],
  ['\x1b[?997;2n', { type: 'color-scheme', scheme: 'light' }],
  ['\x1b[200~\x1b[201~', { type: 'paste', text: '', complete: true }],
  [
    '\x1b[>1;;3:4::5$z',
    {
      type: 'unknown-csi',
      initial: '>',
      args: [1, -1, 3],
      subargs: [[], [], [4, -1, 5]],
      intermediate: '$',
      final: 'z',
      truncated: false,
    },
  ],
])('%j', (input, fields) => {
  expect({ ...only(input) }).toEqual({ ...fields, modifiers: 0 });
});

test.each([
  '\x1b[?1u',
  '\x1b[?A',
  '\x1b[1;2$A',
  '\x1b[4;600;800t',
  '\x1b[99~',
  '\x1b[1114112u',
  '\x1b[1;2;3;4A',
])('the unknown reply %j neither swallows typing nor becomes it', (input) =>
  expect(names(decode(`a${input}b`))).toEqual(['a', 'unknown-csi', 'b']),
);

describe('a paste', () => {
  test('is byte for byte', () => {
    const text = '\ufeffone\r\ntwo\x03\0\x1b[A\x1b[200~\x1b[201 日本😀\x1b';
    expect(only(`\x1b[200~${text}\x1b[201~`)).toMatchObject({ text, complete: true });
  });

  test('keeps malformed bytes in raw', () => {
    const input = bytes('\x1b[200~a\xffb\x1b[201~');
    expect(only(input)).toMatchObject({ text: 'a\ufffdb', raw: input });
  });

  test('that is forced is incomplete', () => {
    expect(only('\x1b[200~half\x1b[20')).toMatchObject({ text: 'half\x1b[20', complete: false });
  });
});

describe('an event', () => {
  test('owns its data', () => {
    const tk = TermKey.abstract(null);
    const input = Buffer.from('\x1b]first\x07\x1b[A');
    const [osc, up] = tk.decode(input);
    input.fill(0);
    up.raw.fill(0);
    tk.decode('\x1b]second\x07');
    tk.destroy();
    expect([osc.body, String(osc.raw), String(up.raw)]).toEqual([
      'first',
      '\x1b]first\x07',
      '\x1b[A',
    ]);
  });

  test('is a new object each time, and can be cloned', () => {
    const [first, second] = decode('aa');
    expect(first).not.toBe(second);
    expect(structuredClone(first)).toEqual({ ...second });
  });

  test('has getters that are no fields', () => {
    const [capital, question, plus, wheel] = decode('A\x1b[47:63;2u\x1b[43;13u\x1b[<83;1;1M');
    const held = (event) =>
      ['ctrl', 'alt', 'shift', 'super', 'hyper', 'meta'].filter((name) => event[name]);
    expect([capital, question, plus].map((key) => [key.name, ...held(key)])).toEqual([
      ['a', 'shift'],
      ['?'],
      ['+', 'ctrl', 'super'],
    ]);
    expect([wheel.wheel, wheel.clicks, held(wheel), `${wheel}`]).toEqual([
      'right',
      0,
      ['ctrl'],
      'ctrl+wheel right at 1:1',
    ]);
    expect(String(decode('\x1b[200~\x1b[2J\x1b[201~')[0])).toBe('paste "\\u001b[2J"');
  });

  test('counts quick presses of one button in one cell', async () => {
    const tk = TermKey.abstract(null);
    const click = (place) => tk.decode(`\x1b[<${place}M\x1b[<${place}m`)[0].clicks;
    const quick = ['0;1;1', '0;1;1', '0;1;1', '0;1;1', '0;2;1', '2;2;1'].map(click);
    await sleep(600);
    expect([...quick, click('2;2;1')]).toEqual([1, 2, 3, 1, 1, 1, 1]);
  });

  test('prints usefully', () => {
    const [key] = decode('\x1b[1;5A');
    expect(JSON.parse(JSON.stringify(key))).toMatchObject({
      chord: 'ctrl+up',
      raw: '1b5b313b3541',
    });
    expect(inspect(key)).toMatch(/chord: 'ctrl\+up'.*raw: <Buffer 1b 5b/s);
  });
});
