import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { describe, expect, test } from 'vitest';
import { names, take } from '../support/events.mjs';
import { expectClean, runOnEmulator } from '../support/program.mjs';
import { DA1_REPLY, openPty, settingsOf, typeAll } from '../support/pty.mjs';

const READLINE = `const rl = (await import('node:readline/promises')).createInterface(process.stdin, process.stdout);
  const answer = await rl.question('Name'); rl.close(); return answer;`;
const PROMPTS = {
  readline: READLINE,
  inquirer: "return (await import('@inquirer/prompts')).input({ message: 'Name' });",
  clack: "return (await import('@clack/prompts')).text({ message: 'Name' });",
  Ink: `const [{ render, Text, useApp, useInput }, { createElement, useEffect }] = [await import('ink'), await import('react')];
    let answer = '';
    function App() {
      const { exit } = useApp();
      useInput((text, key) => key.return ? exit() : (answer += text));
      useEffect(() => console.log('Name'), []);
      return createElement(Text, null, '.');
    }
    await render(createElement(App), { patchConsole: false }).waitUntilExit(); return answer;`,
  blessed: `const screen = (await import('blessed')).default.screen({ terminal: 'vt100' });
    let answer = '';
    await new Promise((done) => {
      screen.on('keypress', (text, key) => key.name === 'return' ? done() : (answer += text.trim()));
      console.log('Name');
    });
    screen.destroy(); return answer;`,
};

/** Listens, and runs `prompt` for each p. */
const listening = (prompt, options = "{ mouse: 'click', keyboard: 'auto' }") => `
  const tk = new TermKey(${options});
  const prompt = async () => { ${prompt} };
  tk.on('resume', () => console.log('resumed'));
  tk.on('key', async (key) => {
    console.log('key ' + key.chord + '.');
    if (key.is('p')) console.log('answer <' + await prompt() + '>');
    if (key.is('q')) tk.destroy();
  });
  await tk.query.deviceAttributes();
  console.log('ready');`;

async function expectListening(program) {
  await expect
    .poll(() => program.terminal.leftOn())
    .toEqual(expect.arrayContaining([1000, 'main 5']));
  program.type('\x1b[1;5A');
  await program.expect('key ctrl+up.');
}

describe('a program that listens opens a prompt, and carries on', () => {
  test.each(Object.keys(PROMPTS))('%s', async (name) => {
    const program = runOnEmulator(listening(PROMPTS[name]));
    await program.expect('ready');
    for (const answer of ['abcdefgh', 'again']) {
      program.type('p');
      await program.expect('Name');
      expect([program.terminal.has(1000), program.terminal.stacks.main]).toEqual([false, []]);
      for (const letter of `${answer}\r`) await sleep(10).then(() => program.type(letter));
      await program.expect(new RegExp(`^(?=.*resumed)(?=.*answer <${answer}>)`, 's'));
      await expectListening(program);
    }
    program.type('q');
    await expectClean(program);
    expect(program.output.match(/(?<=key )\S+/g).join(' ')).toBe('p. ctrl+up. p. ctrl+up. q.');
  });

  test.each(['', 'process.stdin.pause();'])('an ora spinner, after %j', async (before) => {
    const spin = `${before} const spinner = (await import('ora')).default({ text: 'Busy', isEnabled: true }).start();
      await new Promise((done) => setTimeout(done, 400)); spinner.stop();`;
    const program = runOnEmulator(listening(spin));
    await program.expect('ready');
    program.type('p');
    await program.expect('Busy');
    for (let count = 0; count < 20; count++) await sleep(2).then(() => program.type('x'));
    await program.expect('answer');
    await expectListening(program);
    program.type('q');
    await expectClean(program);
    // Ora reads, to discard, only from a stdin that was paused.
    expect(program.output.split('key x.').length - 1).toBe(before ? 0 : 20);
  });
});

describe('beside process.stdin', () => {
  test.each(['await tk.waitkey()', 'tk.waitkeySync()'])(
    '%s makes a flowing stdin rest, which then flows again, still raw',
    async (read) => {
      const program = runOnEmulator(`
        process.stdin.setRawMode(true).on('data', async (data) => {
          console.log('stdin', JSON.stringify(String(data)), String(process.stdin.isRaw));
          if (String(data) === 'q') return process.stdin.setRawMode(false).pause();
          if (String(data) !== 't') return;
          const tk = new TermKey({ paste: true });
          for (let n = 0; n < 3; n++) console.log('key', (${read}).chord);
        });
        console.log('ready');`);
      await program.expect('ready');
      program.type('t');
      for (const letter of 'abc') {
        await expect.poll(() => program.terminal.has(2004)).toBe(true);
        program.type(letter);
        await program.expect(`key ${letter}`);
      }
      await expect.poll(() => program.terminal.has(2004)).toBe(false);
      program.type('\x03');
      await program.expect('stdin "\\u0003" true');
      program.type('q');
      await expectClean(program);
    },
  );

  test.each([
    ['', ''],
    [
      'after readline has left its decoder behind',
      "(await import('node:readline')).createInterface(process.stdin, process.stdout).close();",
    ],
  ])('a bare resume() takes nothing, and keeps the process alive %s', async (_, before) => {
    const program = runOnEmulator(`${before} process.stdin.resume();
      const tk = new TermKey();
      console.log('ready');
      let text = '';
      while (text.length < 30) text += (await tk.waitkey()).text;
      console.log(text);
      setTimeout(() => { console.log('alive'); process.stdin.pause(); }, 200).unref();`);
    await program.expect('ready');
    for (let count = 0; count < 30; count++) await sleep(3).then(() => program.type('x'));
    await program.expect(/x{30}.*alive/s);
    await expectClean(program);
  });

  test('input that was read ahead goes to a prompt as plain keys, and back', async () => {
    const prompt = `const rl = readline.createInterface(process.stdin, process.stdout);
      return new Promise((done) => rl.question('Name', (answer) => { rl.close(); done(answer); }));`;
    const program = runOnEmulator(`import readline from 'node:readline'; ${listening(prompt)}`);
    await program.expect('ready');
    program.type('pBo\x1b[98u\x1b[13;2uxq');
    await program.expect(/^(?=.*answer <Bob>).*key x\..*key q\./s);
    await expectClean(program);
  });

  test('the settings that a prompt leaves are not the ones that the shell gets', async () => {
    const program = runOnEmulator(`import { execSync } from 'node:child_process';
      const stty = (words) => String(execSync('stty ' + words, { stdio: [0, 'pipe', 2] }));
      const before = stty('-g');
      const tk = new TermKey();
      tk.once('resume', () => { tk.destroy(); console.log('settings ' + before + stty('-g') + '.'); });
      process.stdin.on('data', () => {});
      stty('-echo');
      process.stdin.pause();`);
    // macOS raises PENDIN on the return to whole lines, so `settingsOf` has to compare the two.
    const [, before, after] = await program.expect(/settings (\S+)\s+(\S+)\s+\./);
    expect(settingsOf(after)).toBe(settingsOf(before));
  });

  test('a prompt gets what a destroyed instance had read ahead', async () => {
    const program = runOnEmulator(`const tk = new TermKey(); console.log('ready');
      await tk.waitkey(); tk.destroy();
      console.log('answer <' + await (async () => { ${READLINE} })() + '>');`);
    await program.expect('ready');
    program.type('pBob\r');
    await program.expect('answer <Bob>');
  });

  test('an instance does not make stdin, which would stop the descriptor from blocking', async () => {
    const program = runOnEmulator(`import { readSync } from 'node:fs';
      new TermKey(); console.log('ready'); console.log('read', String(readSync(0, Buffer.alloc(9))));`);
    await program.expect('ready');
    await sleep(50);
    program.type('a');
    await program.expect('read 1');
  });
});

describe('between instances', () => {
  test('one that is idle takes nothing, and passes on what it read ahead', async () => {
    const terminal = openPty();
    const idle = terminal.open();
    terminal.type('ab\x1b');
    await idle.waitkey();
    await sleep(100);
    const keys = take(terminal.open(), 42);
    for (let count = 0; count < 40; count++) await sleep(1).then(() => terminal.type('j'));
    expect(names(await keys)).toEqual(['b', 'escape', ...'j'.repeat(40)]);
  });

  test('the one that began last reads, and then the one before it goes on', async () => {
    const terminal = openPty();
    const [outer, inner] = [terminal.open(), terminal.open({ compat: true })];
    const [heard, asked] = [[], []];
    outer.on('key', async (key) => {
      heard.push(key);
      if (key.is('d')) asked.push(...(await take(inner, 2)));
    });
    terminal.type('ad\by');
    await expect.poll(() => asked.length).toBe(2);
    terminal.type('z');
    await expect.poll(() => names(heard)).toEqual(['a', 'd', 'z']);
    expect(names(asked)).toEqual(['ctrl+h', 'y']);
  });

  test("a reply reaches its asker by way of another's reading", async () => {
    const terminal = openPty();
    const position = terminal.open().query.cursorPosition({ timeout: 10_000 });
    const key = terminal.open().waitkey();
    terminal.type(`\x1b[1;2R${DA1_REPLY}a`);
    expect([await position, (await key).chord]).toEqual([{ line: 1, col: 2 }, 'a']);
  });

  test('start() on a started instance sets everything again', () => {
    const terminal = openPty();
    const tk = terminal.open({ paste: true });
    terminal.stty('sane');
    const before = terminal.output().length;
    tk.start();
    expect(terminal.stty('-a')).toContain('-icanon');
    expect(terminal.output().slice(before)).toMatch(/\[\?2004h$/);
  });
});

describe('while the body of a loop waits for a listener', () => {
  async function dialog(tk, type) {
    const closed = new Promise((done) => tk.on('key', (key) => key.is('y') && done()));
    let count = 0;
    const typing = type();
    for await (const key of tk) {
      if (count++ === 0) await Promise.all([closed, typing]);
      if (key.is('y')) break;
    }
    return count;
  }

  test('listeners go on hearing, and the loop loses nothing', async () => {
    const terminal = openPty();
    const input = `d${'\x1b[<35;10;10M'.repeat(100_000)}y`;
    expect(await dialog(terminal.open(), () => typeAll(terminal, input))).toBe(100_002);
  });

  test('a million events behind, the loop gets an error', async () => {
    const input = new PassThrough();
    const looping = dialog(TermKey.fromStream(input), () =>
      input.write(`${'x'.repeat(1_100_000)}y`),
    );
    await expect(looping).rejects.toMatchObject({ code: 'ERR_TERMKEY_OVERFLOW' });
  });
});

test('stdin takes a left-over key after a resize, beside an instance that only holds modes', async () => {
  const program = runOnEmulator(
    `process.stdin.setRawMode(true);
    const tk = new TermKey({ flags: Flag.NOTERMIOS, mouse: true });
    await tk.query.cursorPosition();
    process.kill(process.pid, 'SIGWINCH');
    await new Promise((resolve) => setTimeout(resolve, 50));
    process.stdin.on('data', (bytes) => console.log('got', String(bytes)) ?? process.exit());`,
    { replies: { '\x1b[6n': 'x\x1b[1;1R' } },
  );
  await program.expect('got x');
  await expectClean(program);
});
