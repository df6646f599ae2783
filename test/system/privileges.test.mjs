// What needs root: a PID namespace, and becoming another user.
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { emulator } from '../support/emulator.mjs';
import { afterPager, expectClean, runOnEmulator, script, supervised } from '../support/program.mjs';
import { requireCommands } from '../support/system.mjs';

beforeAll(() => requireCommands('unshare', 'setsid', 'less'));

test.each([
  ['unshare -pf', '\x03', '{ mouse: "click" }'],
  ['unshare -pf', '\x1b[99;5u', '{ keyboard: 1 }'],
  ['unshare -pf setsid -c', '\x1b[99;5u', '{ keyboard: 1 }'],
])('as PID 1 under %s, %j ends the program', async (prefix, key, modes) => {
  const program = runOnEmulator(
    `new TermKey(${modes}).on('key', () => {}); console.log('pid ' + process.pid + '.');`,
    { prefix },
  );
  await program.expect('pid 1.');
  program.type(key);
  await program.expect(/<130 /);
  expect(program.terminal.leftOn()).toEqual([]);
});

test.each([
  ['as su does', ''],
  ['as su -c does, with no controlling terminal', 'setsid -w'],
])('after changing user %s, destroy returns beside a second reader', async (_, prefix) => {
  const program = runOnEmulator(
    `import { spawn } from 'node:child_process';
    new TermKey().destroy();
    process.setuid('nobody');
    const other = spawn('cat', { stdio: ['inherit', 'ignore', 'ignore'], cwd: '/' });
    console.log('ready');
    for (let round = 0; round < 300; round++) {
      const tk = new TermKey().on('key', () => {});
      await new Promise((done) => setTimeout(done, 3));
      console.log('round', String(round), '.');
      await new Promise((done) => setTimeout(done, 3));
      tk.destroy();
    }
    other.kill();
    console.log('done');`,
    { prefix },
  );
  for (let round = 0; round < 300; round++) {
    await program.expect(`round ${round} .`);
    program.type('x');
  }
  await program.expect('done');
});

test('less keeps its arrow keys after we have gone', async () => {
  const terminal = emulator();
  const app = script(`await new Promise((done) => setTimeout(done, 300));
    new TermKey({ keyboard: 'auto' });
    for (let line = 1; line <= 50; line++) console.log('line ' + line);`);
  const command = `${afterPager(app)} </dev/tty | less`;
  const program = Object.assign(supervised(command, { terminal }), { terminal });
  await program.expect('line 23');
  await sleep(500);
  expect(terminal.leftOn()).toContain('keypad');
  program.type('\x1bOB');
  await program.expect('line 24');
  program.type('q');
  await expectClean(program);
});
