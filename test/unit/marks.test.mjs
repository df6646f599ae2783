// What is sent to terminals that misread some requests, each played by its replies.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { expectClean, runOnEmulator, runScript, script, supervised } from '../support/program.mjs';
import { DA1, KITTY as HAS_KITTY, openPty } from '../support/pty.mjs';

const [DA2, KITTY, MODE, CAPABILITY, OTHER_KEYS] = [
  '\x1b[>c',
  '\x1b[?u',
  '$p',
  '\x1bP',
  '\x1b[>4;',
];
const playing = (first, second) => ({
  [DA1]: `\x1b[?${first}c`,
  ...(second && { [DA2]: `\x1b[>${second}c` }),
});
const XTERM = playing('64;1;2', '41;379;0');
const SCREEN = playing('1;2', '83;40900;0');

async function sentBy(replies, source, env) {
  const program = supervised(`"${process.execPath}" "${script(source)}"`, { replies, env });
  expect(await program.finished()).toEqual({ status: 0, restored: true, unread: '' });
  return program.output;
}

const ASK_ALL = `for (const round of [1, 2]) {
    const tk = new TermKey({ keyboard: 'auto' });
    await Promise.all([tk.query.kittyFlags(), tk.query.mode(1), tk.query.capability('TN')]);
    await tk.query.keyboard();
    tk.destroy();
  }`;

test.each([
  ['st', playing('6'), []],
  ['PuTTY', playing('6', '0;136;0'), [KITTY, MODE]],
  ['GNU screen', SCREEN, [KITTY, MODE]],
  ["Apple's Terminal over SSH", playing('1;2', '1;95;0'), [KITTY]],
  ['a terminal that takes DA2 for DA1', { ...playing('1;2'), [DA2]: '\x1b[?1;2c' }, []],
  ['xterm', XTERM, [KITTY, MODE, CAPABILITY, OTHER_KEYS]],
])('%s is sent only what it parses, and is identified once', async (_, replies, parsed) => {
  const sent = await sentBy(replies, ASK_ALL);
  const risky = [KITTY, MODE, CAPABILITY, OTHER_KEYS, '\x1b7'];
  expect(risky.filter((request) => sent.includes(request))).toEqual(parsed);
  expect(sent.split(DA2)).toHaveLength(2);
});

test('an unknown terminal gets modifyOtherKeys only between saving and restoring the cursor', async () => {
  const sent = await sentBy(playing('62;22'), ASK_ALL);
  expect(sent).toContain('\x1b7\x1b[>4;2m\x1b8');
  expect(sent.replace(/\x1b7\x1b\[>4;\dm\x1b8/g, '')).not.toContain(OTHER_KEYS);
});

test("a program's own kitty bits bring no bare request for the flags at exit", async () => {
  const sent = await sentBy(playing('6'), 'new TermKey({ keyboard: 1 });');
  expect(sent.replace(`\x1b7${KITTY}\x1b8`, '')).not.toContain(KITTY);
});

test('a dumb terminal is sent nothing that the program did not spell out', async () => {
  const source = `const tk = new TermKey({ keyboard: 'auto' });
    console.log(await tk.query.cursorPosition(), (await tk.query.keyboard()).protocol);
    (await import('termkey/readline')).createInput().setRawMode(true).resume().destroy();`;
  const sent = await sentBy({}, source, { TERM: 'dumb' });
  expect(sent).toMatch(/^null legacy\r\n[^\x1b]*$/);
});

test.each([
  ['GNU screen passes it on, so its late reply counts', SCREEN, { r: 0, g: 0, b: 255 }],
  ['any other terminal has had its chance', XTERM, null],
])('the background colour: %s', async (_, replies, color) => {
  const terminal = openPty();
  terminal.answer(replies);
  const asked = terminal.open().query.color('background', { timeout: 30_000 });
  await (color ? expect.poll(terminal.output).toContain(DA2) : asked);
  await sleep(30);
  terminal.type('\x1b]11;rgb:00/00/ff\x07');
  expect(await asked).toEqual(color);
});

test('a terminal that answers after the timeout still gets its protocol', async () => {
  const terminal = openPty();
  const tk = terminal.open({ keyboard: 'auto' });
  tk.on('key', () => {});
  await expect.poll(terminal.output).toContain(OTHER_KEYS);
  terminal.answer(HAS_KITTY);
  terminal.type('\x1b[?62c');
  await expect.poll(terminal.output).toContain('\x1b[>5u');
});

test('identifying a terminal does not use up the timeout of a query', async () => {
  const program = runOnEmulator(
    'console.log(await new TermKey().query.mode(2004, { timeout: 1500 }));',
    { delay: 800 },
  );
  await program.expect(/\$p.*2\r\n/s);
});

describe('after a resize', () => {
  const source = (options) => `const tk = new TermKey(${JSON.stringify(options)});
    await tk.query.keyboard();
    console.log('ready');
    for await (const key of tk) if (key.is('q')) break; else console.log(String(key));`;

  test('a new terminal gets the modes, but nothing that must not be repeated', async () => {
    const custom = { set: '<set>', reset: '' };
    const modes = { keyboard: 'auto', mouse: 'move', paste: true, altScreen: true, custom };
    const program = runOnEmulator(source(modes));
    await program.expect('ready');
    program.terminal.reset();
    const from = program.output.length;
    program.resize(100, 30);
    await expect.poll(() => program.terminal.keyboard().kitty).toBe(5);
    expect([1000, 1003, 1006, 2004].filter(program.terminal.has)).toHaveLength(4);
    expect(program.output.slice(from)).not.toMatch(/<set>|\?1049h|\[>\d+u/);
    program.type('q');
    await expectClean(program);
  });

  test('a terminal of another kind gets its own protocol', async () => {
    let isKitty = true;
    const terminal = {
      receive: (text, send) =>
        send(
          (text.match(/\x1b\[(>?c|\?u)/g) ?? [])
            .map(
              (request) =>
                (isKitty ? { ...playing('62'), [KITTY]: '\x1b[?5u' } : XTERM)[request] ?? '',
            )
            .join(''),
        ),
    };
    const program = runScript(source({ keyboard: 'auto' }), { terminal });
    await program.expect('ready');
    isKitty = false;
    program.resize(100, 30);
    await program.expect('\x1b[>4;2m');
  });

  test('the size and the focus that the terminal reports again are no events', async () => {
    const program = runScript(source({ resize: true, focus: true }), {
      replies: { '\x1b[?2048h': '\x1b[48;24;80;0;0t', '\x1b[?1004h': '\x1b[I' },
    });
    await program.expect('80x24');
    process.kill(program.pid, 'SIGWINCH');
    await program.expect('\x1b[?2048h');
    program.type('z');
    await program.expect('z');
    expect(program.output.match(/80x24|focus in/g)).toEqual(['focus in', '80x24']);
  });
});
