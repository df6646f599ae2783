import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Flag, TermKey } from 'termkey';
import { describe, expect, test } from 'vitest';
import { take } from '../support/events.mjs';
import { expectClean, runOnEmulator } from '../support/program.mjs';
import { openPty } from '../support/pty.mjs';

// Until the loop has begun, the driver would take a pasted 0x03 for Ctrl+C.
const SHOW = `setImmediate(console.log, 'ready');
  for await (const key of tk) console.log(JSON.stringify([key.chord ?? key.text, key.complete]));`;

describe('with bracketed paste', () => {
  test('0x03 in a paste is text, and after it is SIGINT', async () => {
    const program = runOnEmulator(`const tk = new TermKey({ paste: true }); ${SHOW}`);
    await program.expect('ready');
    program.type('\x1b[200~a\x03echo hi\r\x1b[201~');
    await program.expect('["a\\u0003echo hi\\r",true]');
    program.type('\x03');
    await expectClean(program, 130);
  });

  test("the user's own interrupt key holds, and 0x03 is then a key", async () => {
    const program = runOnEmulator(`const tk = new TermKey({ paste: true }); ${SHOW}`, {
      prefix: 'stty intr ^G;',
    });
    await program.expect('ready');
    program.type('\x03');
    await program.expect('ctrl+c');
    program.type('\x07');
    expect((await program.finished()).status).toBe(130);
  });

  test('bytes from the program raise nothing', async () => {
    const program = runOnEmulator(`const tk = new TermKey({ paste: true });
      tk.pushBytes('\\x03'); console.log((await tk.waitkey()).chord, tk.decode('\\x03')[0].chord);`);
    await program.expect('ctrl+c ctrl+c');
    await expectClean(program);
  });

  test('Ctrl+C ends a paste whose end was lost, and the program', async () => {
    const source = `const tk = new TermKey({ paste: true, pasteTimeout: Infinity }); ${SHOW}`;
    const program = runOnEmulator(source);
    await program.expect('ready');
    program.type('\x1b[200~half');
    await sleep(300);
    program.type('\x03');
    await expectClean(program, 130);
  });

  const inputs = {
    terminal(options) {
      const terminal = openPty();
      return [terminal.open(options), terminal.type];
    },
    stream(options) {
      const input = new PassThrough();
      return [TermKey.fromStream(input, options), (text) => input.write(text)];
    },
  };
  test.each([
    ['terminal', '\x03'],
    ['terminal', '\x1b[99;5u'],
    ['stream', '\x03'],
  ])('from a %s, %j alone in an open paste was pressed', async (kind, press) => {
    const [tk, type] = inputs[kind]({ flags: Flag.CTRLC, paste: true, pasteTimeout: Infinity });
    const keys = take(tk, 2);
    for (const part of ['\x1b[200~a', '\x03b', press]) await sleep(200).then(() => type(part));
    expect(await keys).toMatchObject([{ text: 'a\x03b', complete: false }, { chord: 'ctrl+c' }]);
  });

  test('holding Ctrl+C down does not put the timeout off', async () => {
    const [tk, type] = inputs.terminal({ flags: Flag.CTRLC, paste: true, pasteTimeout: 400 });
    const first = tk.waitkey();
    type('\x1b[200~a');
    await sleep(200);
    const holding = setInterval(() => type('\x03'), 5);
    expect(await first.finally(() => clearInterval(holding))).toMatchObject({ text: 'a' });
  });
});

test.each([
  ['before the first read', '', '\x1b[99;5u'],
  ['after waitkeySync', 'tk.waitkeySync({ timeout: 1 });', '\x1b[99;5u'],
  ['after advisereadable', 'tk.advisereadable();', '\x1b[27;5;99~'],
  ['after whileStopped', 'await tk.whileStopped(() => {});', '\x1b[99;5u'],
  [
    'after vm has replaced our handler',
    "(await import('node:vm')).runInThisContext('1', { breakOnSigint: true });",
    '\x1b[99;5u',
  ],
  ['behind a flood that nobody reads', '', `${'\x1b[<35;1;1M'.repeat(20_000)}\x1b[99;5u`],
  ['on a Russian layout', '', '\x1b[1089;5u'],
  ['on a Greek layout', '', '\x1b[27;5;968~'],
])('an encoded Ctrl+C is SIGINT in a busy loop %s', async (_, before, input) => {
  const program = runOnEmulator(
    `const tk = new TermKey({ keyboard: 5 }); ${before} console.log('ready'); for (;;);`,
  );
  await program.expect('ready');
  program.type(input);
  await expectClean(program, 130);
});

describe('under whileStopped', () => {
  const child = "['sh', ['-c', 'echo child; exec sleep 50'], { stdio: 'inherit' }]";
  test.each([
    ['\x03', 'SIGINT', ''],
    ['\x1c', 'SIGQUIT', ''],
    ['\x03', 'SIGINT', "process.once('SIGINT', () => process.exit(130));"],
  ])("%j is the child's alone (%s) %s", async (key, signal, listener) => {
    const program = runOnEmulator(`import { spawn } from 'node:child_process';
      import { once } from 'node:events';
      const tk = new TermKey(); ${listener}
      console.log('died of', (await tk.whileStopped(() => once(spawn(...${child}), 'exit')))[1]);
      ${SHOW}`);
    await program.expect('child');
    await sleep(50);
    program.type(key);
    await program.expect(new RegExp(`died of ${signal}.*ready`, 's'));
    program.type('\x03');
    await expectClean(program, 130);
  });

  test('with no child, Ctrl+C still works', async () => {
    const program = runOnEmulator(
      "new TermKey().whileStopped(() => new Promise(() => setInterval(() => console.log('lent'), 50)));",
    );
    await program.expect('lent');
    program.type('\x03');
    await expectClean(program, 130);
  });
});

test.each([
  [
    'by a NOTERMIOS instance',
    'new TermKey(); new TermKey({ flags: Flag.NOTERMIOS, paste: true });',
  ],
  [
    'by fromStream',
    `new TermKey(); TermKey.fromStream(new (await import('node:stream')).PassThrough(),
      { output: process.stdout, paste: true });`,
  ],
  [
    'with a full queue',
    `const tk = new TermKey(); console.log('flood'); await tk.waitkey();
    await new Promise((done) => setTimeout(done, 300)); tk.setModes({ paste: true });`,
  ],
])('Ctrl+C works when paste is turned on %s', async (_, source) => {
  const program = runOnEmulator(`${source} console.log('ready'); for (;;);`);
  if (source.includes('flood'))
    await program.expect('flood').then(() => program.type('x'.repeat(15_000)));
  await program.expect('ready');
  program.type('\x03');
  await expectClean(program, 130);
});

test('a paste with 0x03 ends a program that has not read, and the shell gets none of it', async () => {
  const program = runOnEmulator("new TermKey({ paste: true }); console.log('ready'); for (;;);");
  await program.expect('ready');
  program.type(`\x1b[200~a\x03${'echo hi\r'.repeat(3000)}\x1b[201~`);
  await expectClean(program, 130);
});

test.each(['tk.waitkeySync()', 'await tk.waitkey()'])(
  '0x03 in a paste is text while %s waits with readAhead off',
  async (read) => {
    const program = runOnEmulator(`const tk = new TermKey({ paste: true, readAhead: false });
      console.log('ready'); console.log(JSON.stringify((${read}).text));`);
    await program.expect('ready');
    await sleep(200);
    program.type('\x1b[200~a\x03b\x1b[201~');
    await program.expect('"a\\u0003b"');
    await expectClean(program);
  },
);

describe('where vm watches for SIGINT', () => {
  test('SIGINT restores after the REPL has evaluated something', async () => {
    const program = runOnEmulator(`import { start } from 'node:repl';
      import { createInput } from 'termkey/readline';
      start({ input: createInput({ mouse: true }), output: process.stdout, breakEvalOnSigint: true })
        .context.pid = process.pid;`);
    await program.expect('> ');
    program.type("'pid ' + pid + '.'\r");
    const [, pid] = await program.expect(/pid (\d+)\./);
    await sleep(100);
    process.kill(Number(pid), 'SIGINT');
    await expectClean(program, 130);
  });

  test('Ctrl+C that ends a script, which has changed the modes, leaves the terminal set up', async () => {
    const program = runOnEmulator(`import { runInThisContext } from 'node:vm';
      // A console.log that is interrupted would leave stdout unable to write.
      globalThis.writeSync = (await import('node:fs')).writeSync;
      globalThis.tk = new TermKey();
      try {
        runInThisContext("tk.setModes({ mouse: true }); writeSync(1, 'ready'); for (;;);", { breakOnSigint: true });
      } catch (error) { console.log(error.code); }
      console.log('got', (await tk.waitkey()).chord);`);
    await program.expect('ready');
    program.type('\x03');
    await program.expect('INTERRUPTED');
    expect(program.terminal.has(1000)).toBe(true);
    program.type('a');
    await program.expect('got a');
    await expectClean(program);
  });
});
