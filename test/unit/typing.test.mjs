// Nothing but typing becomes typing.
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { TermKey } from 'termkey';
import { describe, expect, test } from 'vitest';
import { bytes, decode, names, take } from '../support/events.mjs';
import { expectClean, runOnEmulator } from '../support/program.mjs';
import { DA1_REPLY, openPty } from '../support/pty.mjs';

describe('a sequence that is cut off', () => {
  const starts = [
    ['\x1b[?62;2', { type: 'unknown-csi', initial: '?', args: [62, 2], final: '' }],
    ['\x1b[<', { type: 'unknown-csi' }],
    ['\x1b[<65;Na', { type: 'unknown-csi' }],
    ['\x1b]0;title', { type: 'osc', body: '0;title' }],
    ['\x1bP>|XTerm(', { type: 'dcs' }],
    ['\x1bP1+r54', { type: 'dcs' }],
    ['\x1b_Gi=1;O', { type: 'apc' }],
  ];
  test.each(starts)('%j is one truncated event, whatever cuts it', (start, fields) => {
    for (const rest of ['', '\x1b[A', '\x18\x1b[A', '\x1a\x1b[A']) {
      const [cut, ...others] = decode(start + rest);
      expect([cut, names(others)]).toMatchObject([
        { ...fields, truncated: true },
        rest ? ['up'] : [],
      ]);
    }
    expect(names(decode(`${start}\x03`))).toEqual([fields.type, 'ctrl+c']);
  });

  test.each([']c', ']1', 'Ohello', 'Pfoo', 'P1', '_Go', '[ '])(
    'but Escape and %j is typing',
    (text) => {
      const keys = decode(`\x1b${text}`);
      expect(keys.filter((key) => !key.chord)).toEqual([]);
      expect(keys.map((key) => key.utf8 ?? '').join('')).toBe(text);
    },
  );
});

test('the three bytes of an X10 report are data', () => {
  expect(decode(bytes('\x1b[M \r"\x1b[M \x1b\x03'))).toMatchObject([
    { type: 'mouse', col: 237, line: 2 },
    { type: 'mouse', col: 251, line: 227 },
  ]);
});

test.each(['65;NaN;NaNM', '0;3;NaNm', 'NaN;-Infinity;undefinedM'])(
  'CSI <%s types nothing',
  (rest) => expect(names(decode(`a\x1b[<${rest}b`))).toEqual(['a', 'unknown-csi', 'b']),
);

describe('on a slow link', () => {
  const typeSlowly = async (type, parts, gap) => {
    for (const part of parts) await sleep(gap).then(() => type(part));
  };

  test.each(['\x1b]11;rgb:1e1e/', '\x1b]'])(
    'a reply may stall after %j as long as its query may',
    async (start) => {
      const terminal = openPty();
      const tk = terminal.open();
      const color = tk.query.color('background', { timeout: 20_000 });
      terminal.type(start);
      await sleep(700);
      terminal.type(`${'\x1b]11;rgb:1e1e/2020/3030\x07'.slice(start.length)}${DA1_REPLY}a`);
      expect([await color, (await tk.waitkey()).chord]).toEqual([{ r: 30, g: 32, b: 48 }, 'a']);
    },
  );

  test('the tail of a report is its event, and typing after Escape is typing', async () => {
    const terminal = openPty();
    const keys = take(terminal.open({ mouse: 'move', focus: true }), 5);
    await typeSlowly(terminal.type, ['\x1b', '[<35;20;5M', '\x1b', '[', 'I'], 200);
    expect(names(await keys)).toEqual(['escape', 'mouse', 'escape', '[', 'shift+i']);
  });

  test('with its mode off, the same tail is typing', async () => {
    const tk = TermKey.abstract(null);
    expect(names([...tk.decode('\x1b'), ...tk.flush(), ...tk.decode('[I')])).toEqual([
      'escape',
      '[',
      'shift+i',
    ]);
  });

  test('half a character waits as a sequence does', async () => {
    const input = new PassThrough();
    const key = TermKey.fromStream(input, { waittime: 1, sequenceTimeout: 20_000 }).waitkey();
    await typeSlowly((part) => input.write(bytes(part)), ['\xc3', '\xa9'], 150);
    expect((await key).text).toBe('é');
  });

  test('behind a multiplexer, a late yes is no event and turns the protocol on', async () => {
    const terminal = openPty();
    terminal.answer({});
    const key = terminal.open({ keyboard: 'auto' }).waitkey();
    await expect.poll(terminal.output).toContain('\x1b[>4;2m');
    terminal.type('\x1b[?0ua');
    expect((await key).chord).toBe('a');
    expect(terminal.output()).toMatch(/\[>4;0m\x1b8\x1b\[>5u(\x1b\[\?u\x1b\[c)?$/);
  });

  test.each([0, 1000])(
    'our own replies are no events around whileStopped (%i ms)',
    async (delay) => {
      const program = runOnEmulator(
        `const tk = new TermKey({ keyboard: 'auto', mouse: 'click' });
      await tk.whileStopped(() => {});
      setTimeout(() => console.log('ready'), ${delay} + 100);
      console.log('first', String(await tk.waitkey()));`,
        { delay },
      );
      await program.expect('ready');
      program.type('a');
      await program.expect('first a');
      await expectClean(program);
    },
  );

  test('seeded: no key appears that was not pressed, and each that came whole does', () => {
    const KEYS = { a: 'a', x: 'x', '\r': 'enter', é: 'é', '\x1b[A': 'up', '\x1b[97;5u': 'ctrl+a' };
    const SPEECH = [
      ...[
        DA1_REPLY,
        '\x1b[?5u',
        '\x1b[12;40R',
        '\x1b[?2004;1$y',
        '\x1b[6;20;10t',
        '\x1b[>41;379;0c',
      ],
      ...['\x1b]11;rgb:1e1e/1e1e/1e1e\x1b\\', '\x1b]52;c;aGk=\x07', '\x1bP>|tmux 3.3a\x1b\\'],
      ...['\x1bP1+r544e=78\x1b\\', '\x1b_Gi=1;OK\x1b\\', '\x1b[<35;20;5M', '\x1b[M !!', '\x1b[I'],
      ...['\x1b[48;24;80;0;0t', '\x1b[?997;1n', '\x1b[200~rm\r\x1b[201~'],
    ];
    const item = fc.oneof(
      fc.record({ key: fc.constantFrom(...Object.keys(KEYS)) }),
      fc.record({
        speech: fc.constantFrom(...SPEECH),
        at: fc.nat(),
        fate: fc.constantFrom('whole', 'delayed', 'cut'),
      }),
    );
    fc.assert(
      fc.property(fc.array(item, { size: 'medium' }), (items) => {
        const modes = { mouse: 'move', focus: true, paste: true, resize: true, colorScheme: true };
        const tk = TermKey.fromStream(new PassThrough(), { ...modes, output: { write() {} } });
        tk.query.version({ timeout: Infinity });
        // `flush` stands for a timeout.
        const apart = (text) => [...tk.decode(text), ...tk.flush()];
        const [pressed, events] = [[], []];
        for (const { key, speech, at, fate } of items) {
          if (key) pressed.push(KEYS[key]);
          // A paste may be late only in its opening bracket.
          const cut = 1 + (at % ((speech?.includes('200~') ? 6 : speech?.length) - 1));
          if (key || fate === 'whole') events.push(...apart(key ?? speech));
          // Nothing tells ESC and an introducer from Escape and Alt, so those keys may appear.
          else events.push(...apart(speech.slice(0, cut)).filter(() => cut > 2));
          // The up arrow stands between a lost tail and a letter that could be one.
          if (fate === 'cut') apart('\x1b[A');
          if (fate === 'delayed') events.push(...apart(speech.slice(cut)));
        }
        tk.destroy();
        expect(names(events.filter((event) => event.chord))).toEqual(pressed);
      }),
      { seed: 20_261_220, numRuns: 500 },
    );
  });
});

describe('what the driver did', () => {
  test('0x08 is backspace where it is the erase character', async () => {
    const terminal = openPty();
    terminal.stty('erase', '^H');
    const tk = terminal.open();
    terminal.type('\b');
    expect((await tk.waitkey()).chord).toBe('backspace');
  });

  test('Enter typed before we start is enter, and Ctrl+J after is not', async () => {
    const terminal = openPty();
    terminal.type('a\rb');
    await expect.poll(terminal.output).toContain('b');
    const tk = terminal.open();
    terminal.type('\n');
    expect(names(await take(tk, 4))).toEqual(['a', 'enter', 'b', 'ctrl+j']);
  });
});

test("tmux's encoded newline in a paste is one, while a keyboard protocol is on", () => {
  const input = '\x1b[200~a\x1b[106;5ub\x1b[27;5;106~\x1b[97;5u\x1b[201~';
  expect(decode(input, { keyboard: 'auto' })).toMatchObject([
    { text: 'a\nb\n\x1b[97;5u', raw: bytes(input) },
  ]);
  expect(decode(input)[0].text).toBe(input.slice(6, -6));
});
