import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { cfmakeraw, constants, tcgetattr, tcsetattr } from 'termkey/termios';
import { describe, expect, test } from 'vitest';
import { decode, decodeChunks, eachByte, names } from '../support/events.mjs';
import { runPiped, runScript, script } from '../support/program.mjs';
import { offer, openPty, typeAll } from '../support/pty.mjs';

const MiB = 1024 * 1024;

describe('beyond maxPayload', () => {
  test('a paste comes in pieces, cut between characters, and loses nothing', () => {
    const text = 'aé日😀\x1b[20'.repeat(40);
    const events = decode(`\x1b[200~${text}\x1b[201~x`, { maxPayload: 16 });
    expect(events.pop().chord).toBe('x');
    expect(events.map((piece) => piece.text).join('')).toBe(text);
    expect(events.findIndex((piece) => piece.complete)).toBe(events.length - 1);
    expect(Math.max(...events.map((piece) => Buffer.byteLength(piece.text)))).toBe(16);
  });

  test.each([
    ['', []],
    ['\x1b', ['escape']],
  ])('a string after %j is dropped up to its end', (prefix, before) => {
    const input = `${prefix}\x1b]${'✳'.repeat(50)}\x1b\\a`;
    for (const chunks of [[input], eachByte(input)]) {
      const events = decodeChunks(chunks, { maxPayload: 9 });
      expect(names(events)).toEqual([...before, 'osc', 'a']);
      expect(events.at(-2)).toMatchObject({ body: '✳✳✳', truncated: true });
    }
  });

  test('and not before: 64 MiB is one event', () => {
    const [paste, ...rest] = decodeChunks(['\x1b[200~', Buffer.alloc(64 * MiB, 'x'), '\x1b[201~']);
    expect([paste.text.length, paste.complete, rest]).toEqual([64 * MiB, true, []]);
  });
});

test('a long paste goes through pushBytes and getkey too', () => {
  const tk = TermKey.abstract(null);
  const input = Buffer.from(`\x1b[200~${'é'.repeat(4 * MiB)}\x1b[201~`);
  let got;
  for (let at = 0; at < input.length; got = tk.getkey()) at += tk.pushBytes(input.subarray(at));
  expect([got.result, got.key.text.length]).toEqual(['key', 4 * MiB]);
});

test.each([
  ['a CSI', '\x1b[', '1;', 200],
  ['an OSC', '\x1b]', 'ab', 200],
  ['ESCs', '', '\x1b', 20],
])('memory stays bounded for endless %s', (_, start, fill, mebibytes) => {
  const source = `const tk = TermKey.abstract(null, { maxPayload: 1 << 20 });
    const chunk = Buffer.alloc(1 << 16, ${JSON.stringify(fill)});
    const feed = (size) => { for (let i = 0; i < size * 16; i++) tk.decode(chunk); gc(); return process.memoryUsage.rss(); };
    tk.decode(${JSON.stringify(start)});
    const before = feed(10);
    console.log(JSON.stringify([(feed(${mebibytes}) - before) >> 20, tk.decode('\\x07z').at(-1).chord]));`;
  const [growth, last] = JSON.parse(runPiped(['--expose-gc', script(source)]).stdout);
  expect([growth < 100, last]).toEqual([true, 'z']);
});

test('a flood that nobody reads is left in the terminal, and none of it is dropped', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  const input = Buffer.alloc(MiB, 'x');
  let at = offer(terminal, input, 0);
  await tk.waitkey();
  for (let tries = 0; tries < 100; tries++)
    at = await sleep(2).then(() => offer(terminal, input, at));
  expect(at).toBeLessThan(MiB / 4);
  terminal.output();
  for (let count = 1; count < at; count++)
    if (!(await tk.waitkey()).is('x')) throw new Error(`at ${count}`);
  expect(tk.waitkeySync({ timeout: 20 })).toBe(undefined);
});

test('a million numbered events reach a slow reader in order, through aborts and restarts', async () => {
  const [COUNT, FIRST] = [1_000_000, 0x10000];
  const terminal = openPty();
  // Raw while stopped too, or the driver would edit what comes then.
  tcsetattr(terminal.fd, constants.TCSANOW, cfmakeraw(tcgetattr(terminal.fd)));
  const tk = terminal.open({ waittime: Infinity });
  const input = Buffer.from(Array.from({ length: COUNT }, (_, n) => `\x1b[${FIRST + n}u`).join(''));
  const typing = typeAll(terminal, input);
  let [seen, aborts] = [0, 0];
  for (let round = 1; seen < COUNT; round++) {
    const controller = round % 7 === 0 ? new AbortController() : undefined;
    const pending = tk.waitkey(controller && { signal: controller.signal });
    controller?.abort();
    const key = await pending.catch(() => void aborts++);
    if (key && key.codepoint !== FIRST + seen++)
      throw new Error(`${key.codepoint} came as number ${seen}`);
    if (round % 9973 === 0) await sleep(2);
    if (round % 20_011 === 0) await tk.whileStopped(turn);
  }
  await typing;
  expect(aborts).toBeGreaterThan(0);
});

test.runIf(process.platform === 'linux')(
  '10,000 instances leak no descriptor, thread or memory',
  async () => {
    const source = `import { readdirSync } from 'node:fs';
    async function use(count) {
      for (let made = 0; made < count; made++) {
        const tk = new TermKey({ fd: 'tty', terminfo: { smkx: null, rmkx: null } });
        const pending = tk.waitkey();
        await new Promise(setImmediate);
        tk.destroy();
        await pending;
        if (made % 250 === 0) gc();
      }
      await new Promise((done) => setTimeout(done, 50));
      return [readdirSync('/proc/self/fd').length, readdirSync('/proc/self/task').length, process.memoryUsage.rss() >> 20];
    }
    console.log(JSON.stringify([await use(3000), await use(10_000)]));`;
    const program = runScript(source, { env: { NODE_OPTIONS: '--expose-gc' } });
    await program.exited;
    const [before, after] = JSON.parse((await program.expect(/\[\[.*\]\]/))[0]);
    expect(after.slice(0, 2)).toEqual(before.slice(0, 2));
    expect(after[2] - before[2]).toBeLessThan(16);
  },
);
