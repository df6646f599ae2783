// Terminals that run inside another terminal. The emulator plays the outer one, and presses the keys.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { emulator } from '../support/emulator.mjs';
import { root, temporaryFolder } from '../support/files.mjs';
import { spawnOnPty } from '../support/program.mjs';
import { requireCommands } from '../support/system.mjs';
import { TERMINALS } from '../support/terminals.mjs';

// .ci/run installs these here, as Debian's are too old.
const [TMUX, ZELLIJ, NEOVIM] = ['tmux', 'zellij', 'nvim'].map((name) =>
  join(process.env.TERMKEY_NEW_TERMINALS ?? '/opt/termkey-terminals', 'bin', name),
);
const FILES = {
  probe: `#!/bin/sh\nexec "${process.execPath}" "${root}/test/system/nested-probe.mjs"\n`,
  'extended.conf': 'set -s extended-keys on\nset -as terminal-features "xterm*:extkeys"\n',
  'zellij.kdl': 'show_startup_tips false\nshow_release_notes false\ndefault_shell "./probe"\n',
};

beforeAll(() => requireCommands(TMUX, ZELLIJ, NEOVIM, 'vim', 'mosh'));

/** Presses and releases Shift+Enter, `a` and the full stop, in the protocol that is on. */
async function press(program, terminal) {
  await sleep(300);
  const { kitty, otherKeys } = terminal.keyboard();
  const shiftEnter = kitty ? '\x1b[13;2u' : otherKeys ? '\x1b[27;2;13~' : '\r';
  const released = (code) => (kitty & 2 ? [`\x1b[${code}:3u`] : []);
  for (const input of [shiftEnter, ...released('13;2'), 'a', ...released('97;1'), '.']) {
    program.type(input);
    await sleep(60);
  }
}

// The second and third columns are in the table in docs/terminal.md.
test.each([
  ['tmux', 'legacy', 'enter', `${TMUX} -f /dev/null new ./probe`],
  ['tmux with extended-keys', 'legacy', 'shift+enter', `${TMUX} -f extended.conf new ./probe`],
  ['zellij', 'kitty', 'shift+enter', `${ZELLIJ} --config zellij.kdl`],
  ['Neovim', 'kitty', 'shift+enter', `${NEOVIM} --clean -c 'terminal ./probe' -c startinsert`],
  ['Vim', 'modifyOtherKeys', 'shift+enter', "vim --clean -c 'terminal ++curwin ./probe'"],
  ['mosh', 'legacy', 'enter', 'mosh --local --predict=never 127.0.0.1 -- "$PWD/probe"'],
])('%s', async (name, protocol, shiftEnter, command) => {
  const folder = temporaryFolder();
  const REPORT = join(folder, 'report');
  for (const [file, text] of Object.entries({ ...FILES, report: '' }))
    writeFileSync(join(folder, file), text, { mode: 0o755 });
  const env = { REPORT, HOME: folder, TMUX_TMPDIR: folder, ZELLIJ_SOCKET_DIR: folder, TMUX: '' };
  const terminal = emulator(TERMINALS['kitty over SSH']);
  const program = spawnOnPty('sh', ['-c', command], {
    terminal,
    cwd: folder,
    env: { ...env, LC_ALL: 'C.UTF-8' },
  });
  // The servers of zellij and mosh outlive their clients, and have this folder in their arguments.
  onTestFinished(() => spawnSync('pkill', ['-KILL', '-f', folder]));
  const seen = () =>
    new Map(
      readFileSync(REPORT, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    );
  const until = (step) => expect.poll(() => seen().has(step), { timeout: 40_000 }).toBe(true);

  await until('said');
  await press(program, terminal);
  await until('moved');
  await press(program, terminal);
  await until('unread');
  expect(Object.fromEntries(seen())).toEqual({
    said: { protocol, releases: false },
    keys: { keys: [shiftEnter, 'a'], held: [] },
    clipboard: name === 'mosh' ? 'clip' : null,
    moved: false,
    'keys afterwards': ['enter', 'a'],
    unread: '',
  });
});
