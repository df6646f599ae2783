// Real terminals under Xvfb, with keys and the pointer driven by xdotool.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { pressedChords } from '../support/events.mjs';
import { root, temporaryFolder } from '../support/files.mjs';
import { requireCommands, run } from '../support/system.mjs';

let xvfb;
let display;

beforeAll(async () => {
  requireCommands('Xvfb', 'xdotool', 'xclip', 'xterm', 'kitty', 'urxvt', 'tmux');
  xvfb = spawn('Xvfb', ['-displayfd', '1', '-noreset', '-screen', '0', '1024x768x24']);
  const [number] = await once(xvfb.stdout, 'data');
  display = {
    ...process.env,
    DISPLAY: `:${String(number).trim()}`,
    LIBGL_ALWAYS_SOFTWARE: '1',
    TMUX: undefined,
  };
});
afterAll(() => xvfb?.kill());

const xdotool = (words) => run('xdotool', words.split(' '), { env: display });

function background(command, args, env) {
  const child = spawn(command, args, { env, stdio: 'ignore' });
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill() && exited);
}

async function open(command, modes) {
  const folder = temporaryFolder();
  const env = {
    ...display,
    HOME: folder,
    TMUX_TMPDIR: folder,
    REPORT: join(folder, 'report'),
    MODES: JSON.stringify(modes),
  };
  writeFileSync(env.REPORT, '');
  const [program, ...args] = command.split?.(' ') ?? command;
  if (args.includes('tmux'))
    onTestFinished(() => run('tmux', ['kill-server'], { env }).catch(() => {}));
  background(
    program,
    [...args, process.execPath, join(root, 'test/system/terminal-probe.mjs')],
    env,
  );
  const log = () =>
    readFileSync(env.REPORT, 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  await expect.poll(() => log().length, { timeout: 90_000 }).toBeGreaterThan(0);
  // With no window manager, the window under the pointer has the focus.
  await xdotool('mousemove 900 700 mousemove 100 100 sleep 0.5');
  return {
    answers: log()[0],
    events: (...types) => log().filter((event) => types.includes(event.type)),
    select(text) {
      writeFileSync(join(folder, 'selection'), text);
      background('xclip', ['-quiet', '-selection', 'primary', join(folder, 'selection')], display);
      return expect.poll(() => run('xclip', ['-o'], { env: display }).catch(() => '')).toBe(text);
    },
  };
}

const EVERYWHERE = {
  a: 'a',
  'shift+a': 'shift+a',
  'shift+slash': '?',
  'ctrl+c': 'ctrl+c',
  'alt+x': 'alt+x',
  Return: 'enter',
  BackSpace: 'backspace',
  'shift+Tab': 'shift+tab',
  Home: 'home',
  'ctrl+Left': 'ctrl+left',
  'shift+Delete': 'shift+delete',
  F1: 'f1',
  'ctrl+F5': 'ctrl+f5',
};
const MODERN = {
  'ctrl+Return': 'ctrl+enter',
  'ctrl+i': 'ctrl+i',
  'ctrl+shift+y': 'ctrl+shift+y',
  'shift+F1': 'shift+f1',
};
const KEY_TYPES = ['unicode', 'keysym', 'function'];
const XTERM = 'xterm -bg #102030 -xrm *metaSendsEscape:true -e';
// By default kitty would ask about the clipboard, in a window that takes the keys.
const KITTY =
  'kitty -o background=#102030 -o confirm_os_window_close=0 -o cursor=#405060 -o color1=#708090 -o clipboard_control=write-clipboard';
const color = { r: 16, g: 32, b: 48 };

test.each([
  [
    'xterm',
    XTERM,
    MODERN,
    { paste: 1, kitty: null, version: expect.stringMatching(/^XTerm/), background: color },
  ],
  [
    'kitty',
    KITTY,
    MODERN,
    { paste: 1, kitty: 5, version: expect.stringMatching(/^kitty/), background: color },
  ],
  [
    'tmux',
    `${XTERM} tmux new-session`,
    {},
    { kitty: null, version: expect.stringMatching(/^tmux/) },
  ],
  ['urxvt', 'urxvt -pe -confirm-paste -e', {}, { kitty: null, version: null, paste: 1 }],
])('%s: queries, chords, a click, a drag and a paste', async (_, command, more, answers) => {
  const terminal = await open(command, { keyboard: 'auto' });
  expect(terminal.answers).toMatchObject({
    position: { line: 4, col: 7 },
    attributes: expect.any(Array),
    ...answers,
  });

  const chords = { ...EVERYWHERE, ...more, Escape: 'escape' };
  await xdotool(`key --delay 40 ${Object.keys(chords).join(' ')}`);
  await expect
    .poll(() => pressedChords(terminal.events(...KEY_TYPES)))
    .toEqual(Object.values(chords));

  await xdotool('click 3 sleep 0.6 mousedown 1 sleep 0.1 mousemove 200 150 sleep 0.2 mouseup 1');
  const mouse = () => terminal.events('mouse');
  await expect
    .poll(() => [...new Set(mouse().map(({ event, button }) => `${event} ${button}`))])
    .toEqual(['press 3', 'release 3', 'press 1', 'drag 1', 'release 1']);
  expect(mouse().at(-1).col).toBeGreaterThan(mouse()[0].col);
  expect(mouse().at(-1).line).toBeGreaterThan(mouse()[0].line);

  await terminal.select('one é 日本');
  await xdotool('key shift+Insert');
  await expect
    .poll(() => terminal.events('paste'))
    .toMatchObject([{ text: 'one é 日本', complete: true }]);
});

const COLORS = { cursor: { r: 64, g: 80, b: 96 }, red: { r: 112, g: 128, b: 144 } };
const XTERM_COLORED = 'xterm -cr #405060 -xrm *color1:#708090';

test.each([
  [
    'xterm',
    `${XTERM_COLORED} -xrm *allowWindowOps:true -xrm *allowTcapOps:true -e`,
    { ...COLORS, name: 'xterm', clipboard: 'é copied' },
  ],
  ['xterm, which refuses by default', `${XTERM_COLORED} -e`, { clipboard: null }],
  [
    'kitty',
    [...KITTY.split(' '), '-o', 'clipboard_control=write-clipboard read-clipboard'],
    { ...COLORS, name: 'xterm-kitty', clipboard: 'é copied' },
  ],
  ['kitty, told to refuse', KITTY, { clipboard: null }],
  ['tmux', `${XTERM} tmux new-session`, { name: null, clipboard: null, cursor: null }],
])('%s: the other queries', async (name, command, expected) => {
  const { answers, events } = await open(command, {});
  // None of these versions knows of colour schemes.
  expect(answers).toMatchObject({ ...expected, nonsense: null, scheme: null, status: [0] });
  expect(answers.secondary).toHaveLength(3);
  if (name === 'xterm' || name === 'kitty') {
    const { cell, grid } = answers;
    expect(answers.window).toEqual({
      width: cell.width * grid.cols,
      height: cell.height * grid.rows,
    });
  }
  expect(events(...KEY_TYPES, 'osc', 'dcs', 'unknown-csi')).toEqual([]);
});

test('kitty reports a key release', async () => {
  const terminal = await open(KITTY, { keyboard: 31 });
  await xdotool('key --delay 40 j');
  await expect
    .poll(() => terminal.events(...KEY_TYPES))
    .toMatchObject([
      { chord: 'j', action: 'press', text: 'j' },
      { chord: 'j', action: 'release' },
    ]);
});

test.each([
  ['kitty', KITTY, ['w', 'w enter', 'enter', '', 'tab', '', 'backspace', '']],
  ['tmux', `${KITTY} tmux new-session`, ['', '', '', '']],
])('%s: held keys', async (_, command, held) => {
  const terminal = await open(command, { releases: true });
  await xdotool('keydown w keydown Return keyup w keyup Return key Tab BackSpace');
  await expect.poll(() => terminal.events(...KEY_TYPES).map((key) => key.held)).toEqual(held);
});
