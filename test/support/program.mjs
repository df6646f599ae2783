// Real programs, on a pseudo-terminal that is their controlling one.
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pty from 'node-pty';
import { expect, onTestFinished } from 'vitest';
import { emulator } from './emulator.mjs';
import { root, temporaryFolder } from './files.mjs';
import { DA1, DA1_REPLY, replyAfter, settingsOf } from './pty.mjs';

const PACKAGES = ['@clack', '@inquirer', '@types', 'blessed', 'ink', 'ora', 'react'];

export const cli = join(root, 'dist/cli.js');

/** Makes `folder` a project in which the package at `termkey` is installed, beside our libraries. */
export function installInto(folder, termkey = root) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(termkey, join(folder, 'node_modules/termkey'));
  for (const name of PACKAGES) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  }
  return folder;
}

/** A module with `source` in a project that has termkey installed, and its exports in scope. */
export function script(source, name = 'program.mjs') {
  const folder = installInto(temporaryFolder());
  writeFileSync(join(folder, name), `import { TermKey, Flag } from 'termkey';\n${source}`);
  return join(folder, name);
}

export function runPiped(args, options) {
  return spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 50_000, ...options });
}

/** `replies` maps what the program may ask to what the terminal answers; or else `terminal` is
 * an emulator. */
export function spawnOnPty(
  command,
  args,
  { replies = {}, terminal, env, cwd = root, cleanUp = onTestFinished, ...size } = {},
) {
  const child = pty.spawn(command, args, {
    cols: 80,
    rows: 24,
    ...size,
    name: env?.TERM ?? 'xterm-256color',
    cwd,
    // Ink and ora draw nothing where CI is set.
    env: { ...process.env, CI: 'false', NO_COLOR: '1', FORCE_COLOR: '0', ...env },
    encoding: null,
  });
  const requests = terminal ? [] : Object.entries({ [DA1]: DA1_REPLY, ...replies });
  let seen = 0;
  const program = {
    output: '',
    pid: child.pid,
    type: (input) => child.write(input),
    resize: (cols, rows) => child.resize(cols, rows),
    hangUp: () => child.destroy(),
    exited: new Promise((resolve) => child.onExit(resolve)),
    /** Waits for `pattern` in the output after the last match, and gives the match. */
    async expect(pattern) {
      await expect.poll(() => program.output.slice(seen)).toMatch(pattern);
      const rest = program.output.slice(seen);
      const index = rest.indexOf(pattern);
      const match = pattern.exec?.(rest) ?? Object.assign([pattern], { index });
      seen += match.index + match[0].length;
      return match;
    },
  };
  child.onData((chunk) => {
    const start = program.output.length;
    program.output += chunk.toString('latin1');
    terminal?.receive(chunk.toString('latin1'), program.type);
    for (let end = start + 1; end <= program.output.length; end++) {
      const found = requests.find(([request]) => program.output.endsWith(request, end));
      if (found?.[1]) child.write(replyAfter(found[1], program.output.slice(0, end)));
    }
  });
  cleanUp(() => child.kill('SIGKILL'));
  return program;
}

export const runScript = (source, options) =>
  spawnOnPty(process.execPath, [script(source)], options);

/**
 * Runs `command` under a shell that outlives it. `finished()` gives its status, whether termios is
 * as it was, and what it left unread.
 */
export function supervised(command, options) {
  const shell = `ulimit -c 0; trap : INT QUIT; before=$(stty -g); ${command}; status=$?
    after=$(stty -g); stty -icanon min 0 time 1; unread=$(od -An -c | tr -d ' \\n')
    echo "<$status $before $after $unread>"; sleep 60`;
  const program = spawnOnPty('sh', ['-c', shell], options);
  program.finished = async () => endingIn(await program.expect(ENDING));
  return program;
}

/** The shell of `supervised` prints this when its command has ended. */
export const ENDING = /<(\d+) (\S+) (\S+) (\S*)>/;

export function endingIn([, status, before, after, unread]) {
  return { status: Number(status), restored: settingsOf(before) === settingsOf(after), unread };
}

export async function interactiveBash(options) {
  const shell = spawnOnPty('bash', ['--norc', '--noprofile', '-i'], {
    env: { PS1: 'prompt> ', HISTFILE: '/dev/null' },
    cols: 250,
    ...options,
  });
  await shell.expect('prompt> ');
  return shell;
}

/** Runs a module with `source` under `supervised`, on an emulator that is its `terminal`. */
export function runOnEmulator(source, { prefix = '', suffix = '', env, ...model } = {}) {
  const terminal = emulator(model);
  const command = `${prefix} "${process.execPath}" "${script(source)}"${suffix}`;
  return Object.assign(supervised(command, { terminal, env }), { terminal });
}

/** The program has ended with `status`, and left nothing of itself. */
export async function expectClean(program, status = 0) {
  expect(await program.finished()).toEqual({ status, restored: true, unread: '' });
  expect(program.terminal.leftOn()).toEqual([]);
}

/**
 * Returns a command that runs `file` once a pager has the terminal. If Node started first, it would
 * itself put the shell's settings back at exit.
 */
export const afterPager = (file) =>
  `(until stty -a | grep -q -e -icanon; do sleep 0.01; done; exec "${process.execPath}" "${file}")`;
