// A user's project, outside the checkout.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { temporaryFolder } from '../support/files.mjs';
import { supervised } from '../support/program.mjs';
import { run } from '../support/system.mjs';

const APP = `import { TermKey } from 'termkey';
async function main() {
  const tk = new TermKey({ fd: 'tty', paste: true });
  const pending = tk.waitkey();
  console.log('pid ' + process.pid + '.');
  console.log('got ' + (await pending).chord);
  if ((await tk.waitkey()).is('x')) process.exit(3);
  else for (;;);
}
main();
`;

export async function installInto(what, { flags = [], env, cleanUp } = {}) {
  const cwd = temporaryFolder(cleanUp);
  writeFileSync(join(cwd, 'package.json'), '{}');
  writeFileSync(join(cwd, 'app.mjs'), APP);
  await run('npm', ['install', '--no-audit', '--no-fund', ...flags, ...[what].flat()], {
    cwd,
    env,
  });
  return cwd;
}

/** Unpacks an npm package whatever platform it is for, and gives its folder. */
export async function download(name, cleanUp) {
  const cwd = temporaryFolder(cleanUp);
  await run('tar', ['xzf', (await run('npm', ['pack', '--silent', name], { cwd })).trim()], {
    cwd,
  });
  return join(cwd, 'package');
}

/** Runs the app, which reads a key and then exits, or dies of `signal` in a busy loop. */
export async function expectReadsAndRestores(command, cwd, signal) {
  const program = supervised(`${command} </dev/null`, { cwd });
  const [, pid] = await program.expect(/pid (\d+)\./);
  program.type('\x1b[1;5A');
  await program.expect('got ctrl+up');
  program.type(signal ? 'b' : 'x');
  if (signal) setTimeout(() => process.kill(Number(pid), signal), 300);
  await program.expect('\x1b[?2004l');
  expect(await program.finished()).toEqual({
    status: signal ? 128 + signal : 3,
    restored: true,
    unread: '',
  });
}
