import { EventEmitter } from 'node:events';
import { emitKeypressEvents } from 'node:readline';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { createInput } from 'termkey/readline';
import { describe, expect, test } from 'vitest';
import {
  expectClean,
  interactiveBash,
  runOnEmulator,
  runPiped,
  script,
} from '../support/program.mjs';

const IMPORTS = `import { createInput } from 'termkey/readline';
  import readline from 'node:readline';
  const [output, show] = [process.stdout, (value) => console.log('\\ngot ' + JSON.stringify(value) + '.')];`;
const ASK = {
  readline: `new Promise((done) => { const rl = readline.createInterface({ input, output });
    rl.question('Name', (answer) => { rl.close(); done(answer); }); })`,
  promises: `(async (rl) => rl.question('Name').finally(() => rl.close()))(readline.promises.createInterface({ input, output }))`,
  inquirer: "(await import('@inquirer/prompts')).input({ message: 'Name' }, { input })",
  clack: "(await import('@clack/prompts')).text({ message: 'Name', input })",
};
const asking = (how, input = 'createInput()', times = 1) =>
  `${IMPORTS} for (let n = 0; n < ${times}; n++) { const input = ${input}; show(await ${ASK[how]}); }`;
const KITTY_ON = { kitty: 5, otherKeys: 0 };
const CLICK = '\x1b[<0;12;3M';
const PASTE = '\x1b[200~one\rtwo\x1b[2J\r\x1b[201~';

async function answer(program, ...parts) {
  await program.expect('Name');
  for (const part of parts) await sleep(part.gap ?? 20).then(() => program.type(part.text ?? part));
  return JSON.parse(Buffer.from((await program.expect(/got (.*)\./))[1], 'latin1'));
}

describe.each(Object.keys(ASK))('%s', (how) => {
  test('edits, one prompt after another, and ends by itself', async () => {
    const program = runOnEmulator(asking(how, undefined, 2));
    expect(await answer(program, 'bx', '\x7f', '\x1b[97;5u', 'a', '\x1b[F', 'c', '\r')).toBe('abc');
    expect(await answer(program, 'é', CLICK, PASTE, '!', '\x1b[13;2u')).toBe('éone two!');
    await expectClean(program);
  });

  test('reads a pipe as it does without us', () => {
    const [ours, plain] = ['createInput()', 'process.stdin'].map(
      (input) => runPiped([script(asking(how, input))], { input: 'Bob\r\n' }).stdout,
    );
    expect([ours, ours]).toEqual([plain, expect.stringContaining('got "Bob"')]);
  });
});

describe('beside plain process.stdin', () => {
  const late = (text) => ({ text, gap: 700 });
  test.each([
    ['a click types nothing', ['a', CLICK, '\r'], 'a0;12;3M', 'a'],
    ['a pasted block is one value', ['\x1b[200~one\rtwo\x1b[201~', '\r'], 'one', 'one two'],
    ['an arrow in two reads is one key', ['ab', '\x1b[1;', late('1D'), 'x', '\r'], 'axb', 'axb'],
    ['Escape does not take the next key along', ['\x1b', { text: 'x', gap: 250 }, '\r'], '', 'x'],
  ])('%s', async (_, parts, plain, ours) => {
    const answers = ['process.stdin', 'createInput({ mouse: true })'].map(async (input) => {
      const program = runOnEmulator(asking('readline', input));
      // Until the protocol is chosen the emulator sends replies, which could land inside a split key.
      if (input !== 'process.stdin') await expect.poll(program.terminal.keyboard).toEqual(KITTY_ON);
      return answer(program, ...parts);
    });
    expect(await Promise.all(answers)).toEqual([plain, ours]);
  });

  function keypresses(stream, send) {
    const all = [];
    stream.on('keypress', (...keypress) => all.push(keypress));
    send();
    return all;
  }
  function ours(input) {
    const terminal = new PassThrough();
    const stream = createInput(TermKey.fromStream(terminal)).setRawMode(true).resume();
    stream.on('data', () => expect.unreachable());
    return keypresses(stream, () => terminal.write(input));
  }

  test("names and fields are readline's own", async () => {
    const input =
      'aZ5 ?é\r\n\t\x7f\b\0\x01\x1f\x1bb\x1bB\x1b.\x1b\x7f\x1b\r\x1b[A\x1b[1;5C\x1b[3;2~\x1b[1;3H\x1b[Z\x1bOP\x1b[15~\x1b[E';
    const plain = new EventEmitter();
    emitKeypressEvents(plain);
    const all = ours(input);
    await expect.poll(() => all).toEqual(keypresses(plain, () => plain.emit('data', input)));
  });

  test('Shift+Enter is told from Enter, and a Russian Ctrl+C is Ctrl+C', async () => {
    const all = ours('\x1b[13;2u\r\x1b[97;1:3u\x1b[1089;5u');
    await expect
      .poll(() => all.map(([, key]) => key))
      .toMatchObject([
        { name: 'return', shift: true },
        { name: 'return', shift: false },
        { name: 'c', ctrl: true, sequence: '\x03' },
      ]);
  });
});

test('history, completion, Ctrl+C and Ctrl+D', async () => {
  const program = runOnEmulator(`${IMPORTS}
    const rl = readline.createInterface({ input: createInput(), output, completer: (line) => [['hello'], line] });
    rl.on('line', show).on('SIGINT', () => show('interrupt')).on('close', () => show('closed')).prompt();`);
  await program.expect('> ');
  for (const [keys, got] of [
    ['h\t', ''],
    ['\r', 'hello'],
    ['\x1b[A!\r', 'hello!'],
    ['\x1b[99;5u', 'interrupt'],
    ['\x04', 'closed'],
  ]) {
    program.type(keys);
    await program.expect(got ? `got "${got}"` : 'ello');
  }
  await expectClean(program);
});

test('Ctrl+Z gives the shell its terminal, and fg takes it back', async () => {
  const shell = await interactiveBash();
  const source = `${IMPORTS} const rl = readline.createInterface({ input: createInput({ focus: true }), output, prompt: 'Name' });
    rl.on('SIGCONT', () => rl.prompt(true)).on('line', (line) => { rl.close(); show(line); }).prompt();`;
  shell.type(`"${process.execPath}" "${script(source)}"\r`);
  await shell.expect('Name');
  shell.type('a\x1a');
  await shell.expect(/\[\?1004l.*Stopped.*prompt> /s);
  shell.type('fg\r');
  await shell.expect(/\[\?1004h/);
  shell.type('b\r');
  await shell.expect('got "ab"');
});

test('the REPL evaluates, is interrupted, and exits', async () => {
  const program = runOnEmulator(`${IMPORTS}
    (await import('node:repl')).start({ input: createInput(), output, preview: false, breakEvalOnSigint: true });`);
  await program.expect('> ');
  // A console.log that is interrupted would leave stdout unable to write.
  program.type('fs.writeSync(1, 6 * 7 + os.EOL); for (;;);\r');
  await program.expect(/42\r/);
  program.type('\x03');
  await program.expect('interrupted');
  program.type('\x04');
  await expectClean(program);
});

test("Ctrl+C is inquirer's to handle, and the mouse comes from termkey", async () => {
  const program = runOnEmulator(`${IMPORTS} const input = createInput({ mouse: true });
    input.termkey.on('key', (key) => key.type === 'mouse' && show(String(key)));
    await (${ASK.inquirer}).catch((error) => show(error.name));`);
  await program.expect('Name');
  program.type(`${CLICK}\x03`);
  await program.expect(/press 1 at 3:12.*ExitPromptError/s);
  await expectClean(program);
});

test('with its output piped, readline gets the lines that the driver edits', async () => {
  const program = runOnEmulator(asking('readline'), { suffix: ' | cat' });
  expect(await answer(program, 'ax\x7fb\r')).toBe('ab');
  await expectClean(program);
});

describe('a paste reaches a program that listens once', () => {
  const COLLECTORS = {
    'by its name': "(text, key) => (got += key.name === 'paste' ? key.sequence : (text ?? ''))",
    'by way of another function': '(...keypress) => collect(...keypress)',
    'by its text': "(text) => (got += text ?? '')",
    'by its sequence': '(_, key) => (got += key.sequence)',
  };
  test.each(Object.keys(COLLECTORS))('%s', async (how) => {
    const program = runOnEmulator(`${IMPORTS} const input = createInput(); let got = '';
      const rl = readline.createInterface({ input, output });
      const collect = ${COLLECTORS['by its name']};
      input.on('keypress', ${COLLECTORS[how]});
      rl.question('Name', (line) => { rl.close(); show([line, got]); });`);
    expect(await answer(program, '\x1b[200~hello\x1b[201~', '\r')).toEqual(['hello', 'hello']);
  });
});

test('pause() turns the modes off and leaves the keys, and the terminal stays raw', async () => {
  const program = runOnEmulator(`${IMPORTS} import { spawn } from 'node:child_process';
    const input = createInput({ mouse: true }), rl = readline.createInterface({ input, output });
    input.termkey.on('key', () => {});
    rl.question('Name', () => {
      rl.pause();
      spawn('sh', ['-c', 'echo child; sleep 0.2; echo "<$(dd bs=1 count=4 2>/dev/null)>"'], { stdio: 'inherit' })
        .on('exit', () => rl.question('Name', (line) => { rl.close(); show(line); }));
    });`);
  await program.expect('Name');
  program.type('\r');
  await program.expect('child');
  expect(program.terminal.leftOn()).toEqual([]);
  program.type('abcd');
  await program.expect('<abcd>');
  expect(await answer(program, 'x', CLICK, '\r')).toBe('x');
  await expectClean(program);
});

test.runIf(process.platform === 'linux').each([
  ['a terminal', '', ''],
  ["fd: 'tty'", "{ fd: 'tty' }", ''],
  ['a pipe', '', 'true |'],
])('an adapter for each prompt holds no descriptor, on %s', async (_, options, prefix) => {
  const source = `${IMPORTS} import { readdirSync } from 'node:fs';
    const kept = [createInput(${options})], count = () => readdirSync('/proc/self/fd').length, before = count();
    while (kept.length < 50) kept.push(createInput(${options}));
    show(count() - before);`;
  await runOnEmulator(source, { prefix }).expect('got 0.');
});

describe.each(['process.stdin', 'createInput()'])('%s', (made) => {
  const run = (source) => runOnEmulator(`${IMPORTS} const input = ${made}; ${source}`);

  test('resume() with no listener throws keys away', async () => {
    const program = run(`input.setRawMode(true).resume(); console.log('busy');
      await new Promise((done) => setTimeout(done, 400)); show(await ${ASK.readline});`);
    await program.expect('busy');
    program.type('y\r');
    expect(await answer(program, 'n', '\r')).toBe('n');
  });

  test.each([true, false])('unref() lets the process end (raw: %s)', (raw) =>
    expectClean(
      run(`input.setRawMode(${raw}).on('data', () => {}); setTimeout(() => input.unref(), 20);`),
    ),
  );

  test("a program's own onData gets a key after a prompt", async () => {
    const program = run(`show(await ${ASK.readline});
      const onData = (key) => { show(String(key)); input.pause(); };
      input.setRawMode(true).on('data', onData).resume(); console.log('Name');`);
    expect([await answer(program, '\r'), await answer(program, 'x')]).toEqual(['', 'x']);
  });
});
