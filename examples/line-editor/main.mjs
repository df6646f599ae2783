// A line editor: node examples/line-editor/main.mjs
// It needs the package string-width: npm install string-width
// Click to place the cursor, paste, Ctrl+Z to suspend, Ctrl+O for $EDITOR, Enter to print the line.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TermKey } from 'termkey';
import { Keymap } from 'termkey/keymap';
import { Line, widthOf } from './line.mjs';

const HELP = 'Enter: done   Ctrl+O: $EDITOR   Ctrl+Z: suspend   Ctrl+C: cancel';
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

function draw() {
  const room = Math.max(2, (process.stdout.columns || 80) - PROMPT.length - 1);
  const beforeCursor = () => widthOf(line.characters.slice(scroll, line.cursor));
  scroll = Math.max(Math.min(scroll, line.cursor), line.cursor - room);
  while (beforeCursor() > room) scroll++;
  const shown = line.characters.slice(scroll, placeAt(room)).join('');
  const column = PROMPT.length + beforeCursor() + 1;
  process.stdout.write(`\x1b[H${HELP}\x1b[J\x1b[${ROW}H${PROMPT}${shown}\x1b[${ROW};${column}H`);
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
  else if ('text' in event) line.insert(event.text);
}

/** @type {[sequences: string[], action: () => unknown][]} */
const bindings = [
  [['left', 'ctrl+b'], () => line.moveTo(line.cursor - 1)],
  [['right', 'ctrl+f'], () => line.moveTo(line.cursor + 1)],
  [['ctrl+left', 'alt+b'], () => line.moveTo(line.word(-1))],
  [['ctrl+right', 'alt+f'], () => line.moveTo(line.word(1))],
  [['home', 'ctrl+a'], () => line.moveTo(0)],
  [['end', 'ctrl+e'], () => line.moveTo(Infinity)],
  [['backspace', 'ctrl+h'], () => line.deleteTo(line.cursor - 1)],
  [['delete', 'ctrl+d'], () => line.deleteTo(line.cursor + 1)],
  [['alt+backspace', 'ctrl+w'], () => line.deleteTo(line.word(-1))],
  [['ctrl+z'], () => process.platform !== 'win32' && tk.suspend()],
  [['ctrl+o', 'ctrl+x ctrl+e'], () => tk.whileStopped(runEditor)],
  [['enter'], () => finish(true)],
  [['ctrl+c'], () => finish(false)],
];
const keymap = new Keymap({}, { unmatched });
for (const [sequences, action] of bindings) for (const each of sequences) keymap.add(each, action);

tk.on('resume', draw);
tk.on('key', (key) => {
  keymap.feed(key);
  if (tk.isStarted) draw();
});
draw();
