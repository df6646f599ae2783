// The guide's recipes for tools that restart a program when its files change.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { emulator } from '../support/emulator.mjs';
import { spawnOnPty } from '../support/program.mjs';
import { projectWith } from './adapters/comparing.mjs';

const cleanUps = [];
let cwd;

beforeAll(async () => {
  cwd = await projectWith(['tsx', 'nodemon'], (remove) => cleanUps.push(remove));
});
afterAll(() => cleanUps.map((remove) => remove()));

const app = (fd, round) => `import { TermKey } from 'termkey';
  const tk = new TermKey({ fd: ${JSON.stringify(fd)}, keyboard: 'auto' });
  await tk.query.keyboard();
  console.log('round ${round} has started');
  for await (const key of tk) console.log('round ${round} got', key.chord);`;

test.each([
  ['node --watch app.mjs', 0],
  ['nodemon -I app.mjs', 0],
  ['tsx watch app.mjs </dev/null', 'tty'],
])('%s', async (command, fd) => {
  writeFileSync(join(cwd, 'app.mjs'), app(fd, 1));
  const env = { PATH: `${cwd}/node_modules/.bin:${process.env.PATH}` };
  const program = spawnOnPty('sh', ['-c', `exec ${command}`], { cwd, env, terminal: emulator() });
  for (const round of [1, 2]) {
    await program.expect(`round ${round} has started`);
    program.type('\x1b[13;2u');
    await program.expect(`round ${round} got shift+enter`);
    if (round === 1) writeFileSync(join(cwd, 'app.mjs'), app(fd, 2));
  }
  expect(program.output.match(/round 1 has started/g)).toHaveLength(1);
  program.type('\x1b[99;5u');
  await program.exited;
});
