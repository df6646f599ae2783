import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { busy, names, take } from '../support/events.mjs';
import { expectClean, runOnEmulator } from '../support/program.mjs';
import { DA1, DA1_REPLY, openPty, typeAll } from '../support/pty.mjs';

const askAll = ({ query }) =>
  Promise.all([
    query.cursorPosition(),
    query.mode(2026),
    query.mode(4, { ansi: true }),
    query.kittyFlags(),
    query.version(),
    query.color('foreground'),
    query.color('background'),
    query.deviceAttributes(),
  ]);

test.each([false, true])(
  'several at once, with keys typed meanwhile (compat: %s)',
  async (compat) => {
    const terminal = openPty();
    terminal.answer({
      '\x1b[6n': 'a\x1b[1;2R',
      '\x1b[?2026$p': '\x1b[?2026;2$yb',
      '\x1b[4$p': '\x1b[4;1$y',
      '\x1b[?u': '\x1b[?5u\x1b[A',
      '\x1b[>0q': '\x1bP>|Test(1.0)\x1b\\',
      '\x1b]10;?': '\x1b]10;rgb:ffff/8080/0000\x1b\\',
      '\x1b]11;?': '\x1b]11;rgba:f/00/111/ffff\x07c',
    });
    const tk = terminal.open({ compat });
    // Until the terminal is known, a risky request waits, and others overtake it.
    await tk.query.deviceAttributes();
    expect(await askAll(tk)).toEqual([
      { line: 1, col: 2 },
      2,
      1,
      5,
      'Test(1.0)',
      { r: 255, g: 128, b: 0 },
      { r: 255, g: 0, b: 17 },
      [62, 22],
    ]);
    terminal.type('\x1b[1;2R');
    expect(names(await take(tk, 5))).toEqual(['a', 'b', 'up', 'c', 'shift+f3']);
  },
);

test('DA1 alone means that there is no answer, with no wait for a timeout', async () => {
  const terminal = openPty();
  terminal.answer({});
  const tk = terminal.open();
  expect(await tk.query.cursorPosition({ timeout: Infinity })).toBe(null);
  terminal.type('\x1b[1;2R');
  expect((await tk.waitkey()).chord).toBe('shift+f3');
});

test('a silent terminal gives null, and its late reply is no event', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  expect(await tk.query.version({ timeout: 20 })).toBe(null);
  terminal.type(`\x1bP>|late\x1b\\${DA1_REPLY}a`);
  expect(names([await tk.waitkey()])).toEqual(['a']);
});

test.each([
  ['late', `\x1b[1;1R${DA1_REPLY}`],
  ['lost', ''],
])('after a request whose reply is %s, the next ones get their own', async (_, first) => {
  const terminal = openPty();
  const tk = terminal.open();
  await tk.query.cursorPosition({ timeout: 10 });
  for (const col of [2, 3]) {
    const position = tk.query.cursorPosition({ timeout: 300 });
    terminal.type(`${col === 2 ? first : ''}\x1b[1;${col}R${DA1_REPLY}`);
    expect(await position).toEqual({ line: 1, col });
  }
});

test('a reply that came while JavaScript was busy beats the timeout', async () => {
  const terminal = openPty();
  const answer = terminal.open().query.deviceAttributes({ timeout: 100 });
  await sleep(5);
  terminal.type(DA1_REPLY);
  busy(300);
  expect(await answer).toEqual([62, 22]);
});

test('a reply is reached past more unread keys than the reader thread holds', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  const answer = tk.query.deviceAttributes({ timeout: 10_000 });
  await typeAll(terminal, '\x1b[A'.repeat(50_000) + DA1_REPLY);
  expect([await answer, tk.flush().length]).toEqual([[62, 22], 50_000]);
});

test('a reply beats the timeout if JavaScript is busy from the very tick that asked', async () => {
  const terminal = openPty();
  const answer = terminal.open().query.deviceAttributes({ timeout: 50 });
  // On macOS, a terminal takes only 1,022 bytes at a time.
  terminal.type('x'.repeat(process.platform === 'linux' ? 3000 : 1000) + DA1_REPLY);
  busy(300);
  expect(await answer).toEqual([62, 22]);
});

test('a query with no timeout keeps the process alive', async () => {
  const program = runOnEmulator(
    'console.log(JSON.stringify(await new TermKey().query.deviceAttributes({ timeout: Infinity })));',
    { delay: 300 },
  );
  await program.expect('[62,22]');
  await expectClean(program);
});

test("Apple's Terminal is sent no mode request", async () => {
  const program = runOnEmulator(
    "console.log('mode', String(await new TermKey({ keyboard: 'auto' }).query.mode(2004)));",
    { kitty: false, env: { TERM_PROGRAM: 'Apple_Terminal' } },
  );
  await program.expect('mode null');
  await expectClean(program);
  expect(program.output).not.toContain('$p');
});

test('a reply that the program asked for itself is an event', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  terminal.type(DA1_REPLY);
  expect(await tk.waitkey()).toMatchObject({ type: 'unknown-csi', args: [62, 22] });
});

test('stop takes a reply that is on its way, and rejects a query that has none', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  const [answered, unanswered] = [tk.query.deviceAttributes(), tk.query.version()];
  terminal.type(DA1_REPLY);
  tk.stop();
  await expect(unanswered).rejects.toMatchObject({ code: 'EINVAL' });
  expect(await answered).toEqual([62, 22]);
});

test('a hang-up and destroy give null', async () => {
  for (const end of [(terminal) => terminal.hangUp(), (_, tk) => tk.destroy()]) {
    const terminal = openPty();
    const tk = terminal.open();
    const answer = tk.query.version({ timeout: Infinity });
    expect(terminal.output()).toBe(`\x1b[>0q${DA1}`);
    end(terminal, tk);
    expect(await answer).toBe(null);
  }
});

test('a wrong argument rejects', async () => {
  const { query } = openPty().open();
  await expect(query.mode(-1)).rejects.toThrow(RangeError);
  await expect(query.color('border')).rejects.toThrow(/which/);
});

test('the other queries, and replies that mean no', async () => {
  const terminal = openPty();
  terminal.answer({
    '\x1b]52;c;?': '\x1b]52;c;w6kKeA==\x1b\\',
    '\x1b[14t': '\x1b[4;0;0t',
    '\x1b[16t': '\x1b[6;20;10t',
    '\x1bP+q544E\x1b': '\x1bP1+r544e=787465726D\x1b\\',
    '\x1bP+q1B5C\x1b': '\x1bP0+r\x1b\\',
    '\x1b]12;?': '\x1b]12;rgb:01/02/03\x07',
    '\x1b]4;200;?': '\x1b]4;200;rgb:04/05/06\x07',
    '\x1b[?996n': '\x1b[?997;2n',
    '\x1b[>c': '\x1b[>41;379;0c',
  });
  const { query } = terminal.open();
  const asked = [
    query.clipboard(),
    query.windowSize(),
    query.cellSize(),
    query.capability('TN'),
    query.capability('\x1b\\'),
    query.color('cursor'),
    query.color(200),
    query.colorScheme(),
    query.secondaryAttributes(),
  ];
  expect(await Promise.all(asked)).toEqual([
    'é\nx',
    null,
    { width: 10, height: 20 },
    'xterm',
    null,
    { r: 1, g: 2, b: 3 },
    { r: 4, g: 5, b: 6 },
    'light',
    [41, 379, 0],
  ]);
});

test('send gives the first event that is accepted, and takes nothing else', async () => {
  const terminal = openPty();
  terminal.answer({ '\x1b[5n': 'a\x1b[0n', '\x1b[6n': '\x1b[1;2R' });
  const tk = terminal.open();
  expect(await tk.query.send('\x1b[5n', (event) => event.final === 'n')).toMatchObject({
    args: [0],
  });
  expect(await tk.query.send('\x1b[6n', (event) => event.line)).toMatchObject({ col: 2 });
  expect(await tk.query.send(DA1, (event) => event.final === 'c')).toMatchObject({
    args: [62, 22],
  });
  expect(await tk.query.send('', () => true)).toBe(null);
  await expect(tk.query.send('\x1b[5n', (event) => event.no.such)).rejects.toThrow(TypeError);
  await expect(tk.query.send('', 'n')).rejects.toThrow(/matches/);
  terminal.type('b');
  expect(names(await take(tk, 4))).toEqual(['a', 'a', 'unknown-csi', 'b']);
});

test('a query that has ended keeps no prompt waiting for an older one', async () => {
  const program = runOnEmulator(
    `import { createInterface } from 'node:readline/promises';
    const tk = new TermKey();
    tk.query.cursorPosition({ timeout: Infinity });
    const line = createInterface(process.stdin, process.stdout).question('');
    await tk.query.cursorPosition({ timeout: 50 });
    console.log('ready');
    console.log('got ' + (await line));`,
    { delay: 600_000 },
  );
  await program.expect('ready');
  program.type('hi\r');
  await program.expect('got hi');
});
