import { once } from 'node:events';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../support/files.mjs';
import { expectMenuWorks } from '../support/ink-menu.mjs';
import { interactiveBash, runPiped, spawnOnPty, supervised } from '../support/program.mjs';
import { KITTY } from '../support/pty.mjs';

const example = (name) => join(root, 'examples', name);
const start = (name, ...args) => spawnOnPty(process.execPath, [example(name), ...args]);

test.each([
  ['waitkey.mjs', '<C-Up>', '<Escape>'],
  ['getkey.mjs', 'C-Up', 'Escape'],
])('%s', async (name, up, lone) => {
  const program = start(name);
  await program.expect('Press keys');
  program.type('\x1b[1;5A\x1b');
  await program.expect(up);
  await program.expect(lone);
  program.type('\x03');
  expect((await program.exited).exitCode).toBe(0);
});

test('decode.mjs', () => {
  expect(runPiped([example('decode.mjs')]).stdout).toMatch(/ctrl\+up.*escape.*mouse/s);
});

test('paint.mjs', async () => {
  const program = start('paint.mjs');
  await program.expect('Drag');
  program.type('\x1b[<0;5;3M\x1b[<32;6;3M');
  await program.expect('\x1b[3;5H#\x1b[3;6H#\x1b[2;1Hframe 1: 2 events');
  program.type('q');
  expect((await program.exited).exitCode).toBe(0);
});

test('picker.mjs', async () => {
  const picker = `"${process.execPath}" "${example('picker.mjs')}"`;
  const program = supervised(`printf 'one\\ntwo\\nthree\\n' | ${picker} | tr a-z A-Z`);
  await program.expect('Filter');
  program.type('t\x1b[B\r');
  await program.expect('THREE');
  expect(await program.finished()).toEqual({ status: 0, restored: true, unread: '' });
});

test.each([
  ['Hold', KITTY, '\x1b[5;14H@'],
  ['Tap', {}, '\x1b[5;11H@'],
])('game.mjs: %s an arrow', async (hint, replies, moved) => {
  const program = spawnOnPty(process.execPath, [example('game.mjs')], { replies });
  await program.expect(hint);
  program.type('\x1b[C');
  await program.expect(moved);
  program.type('q');
  expect((await program.exited).exitCode).toBe(0);
});

test('curses.mjs', async () => {
  const program = start('curses.mjs');
  await program.expect('\x1b[3;5H@');
  program.type('\x1bOB');
  await program.expect('KEY_DOWN\x1b[4;5H@');
  program.type('q');
  expect((await program.exited).exitCode).toBe(0);
});

test('ssh-server.mjs', async () => {
  const [, port] = await start('ssh-server.mjs', '0').expect(/-p (\d+) /);
  const client = new ssh2.Client().connect({
    host: '127.0.0.1',
    port: Number(port),
    username: 'guest',
  });
  onTestFinished(() => client.destroy());
  await once(client, 'ready');
  const channel = await new Promise((resolve) =>
    client.shell({ term: 'vt100' }, (_, opened) => resolve(opened)),
  );
  let output = '';
  channel.on('data', (data) => {
    output += data;
  });
  channel.write('\x1b[1;5A\x1b[<0;5;3M\x03');
  await once(channel, 'close');
  expect(output).toMatch(/\[\?1000h.*<C-Up>.*<MousePress\(1\) @ \(5,3\)>.*\[\?1000l/s);
});

test('the line editor: typing, a paste, a click, Ctrl+Z and $EDITOR', async () => {
  const shell = await interactiveBash();
  shell.type(`EDITOR='echo e >>' "${process.execPath}" "${example('line-editor/main.mjs')}"\r`);
  await shell.expect('Ctrl+C: cancel');
  shell.type('ax\x7f\x1b[200~c\nd\x1b[201~\x1b[<0;4;3Mb');
  await shell.expect('> abc d');
  shell.type('\x1a');
  await shell.expect(/Stopped.*prompt> /s);
  shell.type('fg\r');
  await shell.expect('> abc d');
  shell.type('\x0f');
  await shell.expect('> abc d e');
  shell.type('\x01🇸🇪Ａ');
  await shell.expect('\x1b[3;7H');
  shell.type('\x7f\x7fq\x1b[27u');
  await shell.expect('i: insert');
  shell.type('hzx\r');
  await shell.expect(/\[\?1049l.*abc d e\r\n/s);
});

test('ink-menu.mjs', () => expectMenuWorks(process.execPath, example('ink-menu.mjs')));
