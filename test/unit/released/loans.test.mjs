// Under whileStopped, a signal that is not for a child of the function's still ends the program.
import { expect, test } from 'vitest';
import { expectClean, runOnEmulator } from '../../support/program.mjs';

const LONG_CHILD = "spawn('sh', ['-c', 'trap \"\" INT; exec sleep 3'], { stdio: 'ignore' });";

const run = (before, inside) =>
  runOnEmulator(`import { spawn, spawnSync } from 'node:child_process';
    const tk = new TermKey(); ${before}
    await tk.whileStopped(() => {
      ${inside}
      console.log('pid ' + process.pid + '.');
      return new Promise((done) => setTimeout(done, 30_000));
    });`);

test.each([
  ['a child that was started before', LONG_CHILD, ''],
  ['a child that has ended before', "spawnSync('true');", ''],
  ['a child of its own that has ended', '', "spawnSync('true');"],
])('Ctrl+C is not swallowed for %s', async (_, before, inside) => {
  const program = run(before, inside);
  await program.expect('pid');
  program.type('\x03');
  await expectClean(program, 130);
});

// On macOS, a signal from another session counts as typed.
test.runIf(process.platform === 'linux')(
  'kill -INT is not swallowed, even while a child runs',
  async () => {
    const program = run('', LONG_CHILD);
    process.kill(Number((await program.expect(/pid (\d+)\./))[1]), 'SIGINT');
    expect(await program.finished()).toMatchObject({ status: 130, restored: true });
  },
);

test('a readline interface that is already open can ask inside the function', async () => {
  const program = runOnEmulator(`import { createInterface } from 'node:readline/promises';
    const [tk, rl] = [new TermKey(), createInterface(process.stdin, process.stdout)];
    console.log('ready');
    for await (const key of tk) {
      if (key.is('q')) break;
      console.log('answer <' + (await tk.whileStopped(() => rl.question('Name'))) + '>');
    }
    rl.close();`);
  for (const [output, input] of [
    ['ready', 'p'],
    ['Name', 'Bob\r'],
    ['answer <Bob>', 'q'],
  ]) {
    await program.expect(output).then(() => program.type(input));
  }
  await expectClean(program);
});

test('an earlier instance that reads inside the function stays set up between keys', async () => {
  const program =
    runOnEmulator(`const [tk, other] = [new TermKey(), new TermKey({ altScreen: true })];
    await tk.whileStopped(async () => {
      console.log('ready');
      while (!(await other.waitkey()).is('q')) await new Promise((done) => setTimeout(done, 5));
      console.log('over');
    });`);
  await program.expect('ready');
  program.type('abcq');
  const [between] = await program.expect(/.*over/s);
  expect(between).not.toContain('1049l');
});
