// Windows programs under Wine, on a console whose keyboard is a pseudo-terminal.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root } from '../support/files.mjs';
import { spawnOnPty } from '../support/program.mjs';
import { DA1 } from '../support/pty.mjs';
import { requireCommands, run } from '../support/system.mjs';

const PRELUDE = `import { execFileSync, spawn, spawnSync } from 'node:child_process';
  import * as fs from 'node:fs';
  import { Flag, TermKey } from 'termkey';
  const log = (value) => fs.appendFileSync(process.env.LOG, JSON.stringify(value ?? null) + '\\n');
  const tool = (...words) => String(execFileSync('./console_tool.exe', words));
  const send = (...records) => tool('send', ...records.flat());
  const bytes = (text) => text.split('').map((unit) => 'k,1,0,' + unit.charCodeAt(0) + ',0,1');
  const take = async (tk, count) => { const all = []; while (all.length < count) all.push(String(await tk.waitkey())); return all; };
  const sleep = (ms) => new Promise((done) => setTimeout(done, ms));`;

export async function prepareWine(project) {
  requireCommands('wine', 'winecfg', 'wineserver', 'x86_64-w64-mingw32-gcc');
  const env = {
    ...process.env,
    WINEPREFIX: join(project, 'prefix'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    LC_ALL: 'C.UTF-8',
    DISPLAY: '',
  };
  const source = join(root, 'test/package/console_tool.c');
  await run(
    'x86_64-w64-mingw32-gcc',
    ['-Wall', '-Wextra', '-Werror', source, '-o', 'console_tool.exe'],
    { cwd: project },
  );
  await run(
    'sh',
    ['-c', 'exec >/dev/null 2>&1; mkdir "$WINEPREFIX" && wineserver -p && winecfg -v win10'],
    { env },
  );
  let count = 0;

  /** `next()` gives what the program logs, and then its status and whether the mode is back. */
  function start(executable, source) {
    const name = `program${count++}`;
    writeFileSync(join(project, `${name}.mjs`), `${PRELUDE}\n${source}`);
    writeFileSync(join(project, `${name}.log`), '');
    const command = ['console_tool.exe', 'run', `${name}.log`, `${executable} ${name}.mjs`];
    const program = spawnOnPty('env', ['-u', 'TERM', 'wine', ...command], {
      cwd: project,
      // Wine passes our requests on, and would make keys of the replies.
      replies: { [DA1]: '' },
      env: { ...env, LOG: `${name}.log` },
    });
    const lines = () =>
      readFileSync(join(project, `${name}.log`), 'utf8')
        .split('\n')
        .slice(0, -1);
    let seen = 0;
    program.next = async () => {
      await expect
        .poll(() => lines().length > seen || program.output, { timeout: 60_000 })
        .toBe(true);
      return JSON.parse(lines()[seen++]);
    };
    return program;
  }
  return { start, stop: () => run('wineserver', ['-k'], { env }) };
}
