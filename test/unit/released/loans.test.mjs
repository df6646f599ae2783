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

test('kill -INT is not swallowed, even while a child runs', async () => {
  const program = run('', LONG_CHILD);
  process.kill(Number((await program.expect(/pid (\d+)\./))[1]), 'SIGINT');
  expect(await program.finished()).toMatchObject({ status: 130, restored: true });
});
