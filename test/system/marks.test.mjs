// Nothing that we send may leave a mark, on any terminal or multiplexer that Debian has.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { requireCommands } from '../support/system.mjs';

let xvfb;
let display;

beforeAll(async () => {
  requireCommands('Xvfb', 'xterm', 'kitty', 'urxvt', 'stterm', 'pterm', 'tmux', 'screen', 'dtach');
  xvfb = spawn('Xvfb', ['-displayfd', '1', '-noreset', '-screen', '0', '1024x768x24']);
  display = `:${String(await once(xvfb.stdout, 'data')).trim()}`;
});
afterAll(() => xvfb?.kill());

const HARDCOPY = 'screen -X hardcopy "$HOME/copy"; sleep 0.3; cat "$HOME/copy"; rm "$HOME/copy"';
const KITTY = 'kitty -o confirm_os_window_close=0 -o clipboard_control=write-clipboard';

// The last column is the table in docs/terminal.md.
test.each([
  ['xterm', 'xterm -e', '', 'modifyOtherKeys: mode version color secondaryAttributes'],
  ['kitty', KITTY, '', 'kitty: mode kittyFlags version color secondaryAttributes'],
  ['urxvt', 'urxvt -e', '', 'legacy: mode secondaryAttributes'],
  ['st', 'stterm -e', '', 'legacy: color'],
  ['st, with the TERM of xterm', 'stterm -e env TERM=xterm-256color', '', 'legacy: color'],
  ['PuTTY', 'pterm -fn server:fixed -e', '', 'legacy: secondaryAttributes'],
  [
    'tmux',
    'xterm -e tmux new-session',
    'tmux capture-pane -ep',
    'legacy: version secondaryAttributes',
  ],
  ['GNU screen', 'xterm -e screen', HARDCOPY, 'legacy: color secondaryAttributes'],
  [
    'dtach',
    'xterm -e dtach -c socket',
    '',
    'modifyOtherKeys: mode version color secondaryAttributes',
  ],
])('%s', async (_, command, readScreen, supported) => {
  const folder = temporaryFolder();
  const REPORT = join(folder, 'report');
  const env = { ...process.env, DISPLAY: display, LIBGL_ALWAYS_SOFTWARE: '1', TMUX: undefined };
  Object.assign(env, { HOME: folder, TMUX_TMPDIR: folder, SCREENDIR: folder, REPORT });
  env.READ_SCREEN = readScreen || 'true';
  const [program, ...args] = command.split(' ');
  const probe = [process.execPath, join(root, 'test/system/marks-probe.mjs')];
  const child = spawn(program, [...args, ...probe], { env, cwd: folder, stdio: 'ignore' });
  onTestFinished(() => child.kill());
  await expect
    .poll(() => existsSync(REPORT) || child.exitCode !== null, { timeout: 90_000 })
    .toBe(true);

  const { answers, keyboard, ...marks } = JSON.parse(readFileSync(REPORT, 'utf8'));
  expect(marks).toEqual({ moved: [], isScreenUnchanged: true, left: '' });
  const listed = ['mode', 'kittyFlags', 'version', 'color', 'secondaryAttributes'];
  expect(`${keyboard}: ${listed.filter((name) => answers[name] !== null).join(' ')}`).toBe(
    supported,
  );
});
