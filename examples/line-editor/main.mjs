// A line editor: node examples/line-editor/main.mjs
// It needs the package string-width: npm install string-width
// Click to place the cursor, paste, Ctrl+Z to suspend, Ctrl+O for $EDITOR, Enter to print the line.
// Escape goes to a mode with a few of vi's keys.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TermKey } from 'termkey';
import { formatChord, Keymap } from 'termkey/keymap';
import { Line, widthOf } from './line.mjs';

const PROMPT = '> ';
const ROW = 3;

const tk = new TermKey({
  ctrlC: 'key',
  graphemes: true,
  altScreen: true,
  keyboard: 'auto',
  mouse: 'drag',
  paste: true,
  resize: true,
});
const line = new Line();
/** The first character that is shown. */
let scroll = 0;

/** @param {number} width */
function placeAt(width) {
  let place = scroll;
  while (
    place < line.characters.length &&
    widthOf(line.characters.slice(scroll, place + 1)) <= width
  ) {
    place++;
  }
  return place;
}

function help() {
  const described = keymap.list().filter(({ description }) => description);
  return described.map((each) => `${formatChord(each.sequence)}: ${each.description}`).join('  ');
}

function draw() {
  const room = Math.max(2, (process.stdout.columns || 80) - PROMPT.length - 1);
  const beforeCursor = () => widthOf(line.characters.slice(scroll, line.cursor));
  scroll = Math.max(Math.min(scroll, line.cursor), line.cursor - room);
  while (beforeCursor() > room) scroll++;
  const shown = line.characters.slice(scroll, placeAt(room)).join('');
  const column = PROMPT.length + beforeCursor() + 1;
  process.stdout.write(`\x1b[H${help()}\x1b[J\x1b[${ROW}H${PROMPT}${shown}\x1b[${ROW};${column}H`);
}

function runEditor() {
  const folder = mkdtempSync(join(tmpdir(), 'line-'));
  const file = join(folder, 'line.txt');
  writeFileSync(file, `${line.text}\n`);
  const command = `${process.env.EDITOR || 'vi'} "$0"`;
  const { status } = spawnSync('sh', ['-c', command, file], { stdio: 'inherit' });
  if (status === 0) line.replace(readFileSync(file, 'utf8').trimEnd());
  rmSync(folder, { recursive: true });
}

/** @param {boolean} accepted */
function finish(accepted) {
  tk.destroy();
  if (accepted) console.log(line.text);
  else process.exitCode = 1;
}

/** @param {import('termkey').Key} event */
function unmatched(event) {
  if (event.type === 'mouse' && event.button === 1)
    line.moveTo(placeAt(event.col - PROMPT.length - 1));
  else if ('text' in event && keymap.mode === 'insert') line.insert(event.text);
}

/** @param {-1 | 1} step */
const moveBy = (step) => () => line.moveTo(line.cursor + step);
/** @param {-1 | 1} step */
const moveByWord = (step) => () => line.moveTo(line.word(step));
/** @param {-1 | 1} step */
const deleteBy = (step) => () => line.deleteTo(line.cursor + step);
/** @param {string} mode */
const switchTo = (mode) => ({ run: () => Object.assign(keymap, { mode }), description: mode });
const edit = () => tk.whileStopped(runEditor);

/** @type {Keymap} */
const keymap = new Keymap(
  {
    enter: { run: () => finish(true), description: 'done' },
    'ctrl+o': { run: edit, description: '$EDITOR' },
    'ctrl+x ctrl+e': edit,
    'ctrl+z': { run: () => process.platform !== 'win32' && tk.suspend(), description: 'suspend' },
    'ctrl+c': { run: () => finish(false), description: 'cancel' },
    left: moveBy(-1),
    right: moveBy(1),
    'ctrl+left': moveByWord(-1),
    'ctrl+right': moveByWord(1),
    home: () => line.moveTo(0),
    end: () => line.moveTo(Infinity),
    delete: deleteBy(1),
  },
  {
    unmatched,
    mode: 'insert',
    modes: {
      insert: {
        escape: switchTo('normal'),
        'ctrl+a': () => line.moveTo(0),
        'ctrl+e': () => line.moveTo(Infinity),
        'ctrl+w': () => line.deleteTo(line.word(-1)),
        backspace: deleteBy(-1),
      },
      normal: {
        i: switchTo('insert'),
        h: moveBy(-1),
        l: moveBy(1),
        b: moveByWord(-1),
        w: moveByWord(1),
        x: deleteBy(1),
        'd d': () => line.replace(''),
      },
    },
  },
);

tk.on('resume', draw);
tk.on('key', (key) => {
  keymap.feed(key);
  if (tk.isStarted) draw();
});
draw();
