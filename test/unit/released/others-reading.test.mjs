// A program that has modes on, and has made no asynchronous read, leaves the terminal to others.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { expectClean, runOnEmulator } from '../../support/program.mjs';

const IMPORTS = `import { spawn, spawnSync } from 'node:child_process';
  import { once } from 'node:events';
  import { openSync, readSync } from 'node:fs';
  import { ReadStream } from 'node:tty';`;

async function typeSlowly(program, text) {
  await program.expect('ready');
  for (const key of text) await sleep(15).then(() => program.type(key));
}

describe.each([
  'const tk = new TermKey({ paste: true });',
  'const tk = new TermKey({ keyboard: 1 });',
  'const tk = new TermKey({ paste: true }); tk.waitkeySync({ timeout: 1 });',
])('after %s', (open) => {
  const run = (source) => runOnEmulator(`${IMPORTS} ${open} ${source}`);

  test.each([
    [
      'fs.readSync(0)',
      `console.log('ready');
      for (const byte = Buffer.alloc(1); text.length < 8; text += byte) readSync(0, byte);`,
    ],
    [
      'a second tty.ReadStream',
      `console.log('ready');
      for await (const data of new ReadStream(openSync('/dev/tty'))) if ((text += data).length > 7) break;`,
    ],
    [
      'a child',
      `console.log('ready');
      text = spawnSync('dd', ['bs=1', 'count=8'], { stdio: [0, 'pipe', 'ignore'] }).stdout;`,
    ],
  ])('%s gets every key', async (_, read) => {
    const program = run(`let text = ''; ${read} console.log('got <' + text + '>');`);
    await typeSlowly(program, 'abcdefgh');
    await program.expect('got <abcdefgh>');
    await expectClean(program);
  });

  test('a child that prompts on /dev/tty gets its line, however late it reads', async () => {
    const prompt = 'exec </dev/tty; stty icanon icrnl; echo ready; sleep 0.5; read x; echo "<$x>"';
    const program = run(`await once(spawn('sh', ['-c', '${prompt}'], { stdio: [0, 1] }), 'exit');`);
    await typeSlowly(program, 'secret\r');
    await program.expect('<secret>');
    await expectClean(program);
  });

  test('Ctrl+C during spawnSync ends the program', async () => {
    const program = run("console.log('ready'); spawnSync('cat', { stdio: 'inherit' }); for (;;);");
    await typeSlowly(program, 'abc\x03');
    await expectClean(program, 130);
  });

  test("a child's Ctrl+D does not end the instance", async () => {
    const child = 'saved=$(stty -g); stty icanon; echo ready; sleep 0.3; cat; stty $saved';
    const program = run(`spawnSync('sh', ['-c', '${child}'], { stdio: 'inherit' });
      console.log('ready'); console.log('got', (await tk.waitkey())?.chord);`);
    await typeSlowly(program, '\x04');
    await typeSlowly(program, 'a');
    await program.expect('got a');
    await expectClean(program);
  });
});

test('with paste on and no read, what is typed ahead is left for the shell', async () => {
  const program = runOnEmulator(
    "new TermKey({ paste: true }); console.log('ready'); setTimeout(() => {}, 700);",
  );
  await typeSlowly(program, 'ls');
  expect(await program.finished()).toEqual({ status: 0, restored: true, unread: 'ls' });
});

test('an instance with NOTERMIOS keeps its modes for a program that reads stdin', async () => {
  const program = runOnEmulator(`
    const tk = new TermKey({ flags: Flag.NOTERMIOS, altScreen: true, mouse: 'click' });
    process.stdin.setRawMode(true).once('data', (data) => {
      console.log('got', JSON.stringify(String(data)));
      process.stdin.pause();
    });
    setTimeout(() => console.log('ready'), 20);`);
  await program.expect('ready');
  expect([program.terminal.has(1049), program.terminal.has(1000)]).toEqual([true, true]);
  program.type('\x1b[<0;1;1M');
  await program.expect('got "\\u001b[<0;1;1M"');
  await expectClean(program);
});

test('a blocking curses loop keeps its keypad beside an open readline interface', async () => {
  const program = runOnEmulator(`import { createInterface } from 'node:readline';
    import { endwin, getch, initscr, keypad, noecho } from 'termkey/curses';
    const rl = createInterface(process.stdin, process.stdout);
    keypad(initscr(), true); noecho(); console.log('ready');
    getch(); console.log('first'); getch(); console.log('second'); getch(); endwin(); rl.close();`);
  await typeSlowly(program, 'abc');
  await program.expect('second');
  expect(program.output.match(/\[\?1[hl]|first|second/g).join(' ')).toContain('[?1h first second');
});

test('a Ctrl+C in the same read as a key is a signal at once', async () => {
  const program = runOnEmulator(
    "const tk = new TermKey({ paste: true }); console.log('ready'); tk.waitkeySync(); for (;;);",
  );
  await program.expect('ready');
  await sleep(100);
  program.type('a\x03');
  await expectClean(program, 130);
});
