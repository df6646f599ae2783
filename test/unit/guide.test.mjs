// The guide's programs, run as a reader would run them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emulator } from '../support/emulator.mjs';
import { root } from '../support/files.mjs';
import { expectClean, script, supervised } from '../support/program.mjs';

const guide = readFileSync(join(root, 'docs/guide.md'), 'utf8');
const programs = [...guide.matchAll(/^## ([^\n]+)\n(?:(?!^## ).)*?^```js\n(.*?)^```/gms)];

// What the program shows, and what is then typed.
const DIALOGUES = {
  'The loop': [
    ['leaves', '\x1b[1;5A\x1b[200~a\rb\x1b[201~'],
    [/key ctrl\+up.*paste "a\\nb"/s, 'q'],
  ],
  'A text box': [
    ['Shift+Enter', 'ax\x7f\x1b[13;2ub\r'],
    ['Sent "a\\nb"', ''],
  ],
  'The mouse': [
    ['leaves', '\x1b[<0;5;3M'],
    ['press at 3,5, click 1', 'q'],
  ],
  'Held keys': [
    ['Hold keys', '\x1b[97;;97u\x1b[A\x1b[97;1:3u'],
    [/\[a up\].*\[up\]/s, 'q'],
  ],
  'An editor, or any other child': [
    ['to edit', 'e'],
    [/edited notes.txt.*to edit/s, 'q'],
  ],
  'In a pipeline': [
    ['Pass on 6', 'y'],
    ['piped', ''],
  ],
  Testing: [['passed', '']],
};

test('every program of the guide has a dialogue here', () => {
  expect(programs.map(([, heading]) => heading)).toEqual(Object.keys(DIALOGUES));
});

test.each(programs.map((match) => match.slice(1)))('%s', async (heading, source) => {
  const file = script('');
  writeFileSync(file, source);
  const feed = heading === 'In a pipeline' ? 'echo piped | ' : '';
  const terminal = emulator();
  const program = supervised(`${feed}"${process.execPath}" "${file}"`, {
    terminal,
    env: { EDITOR: 'echo edited' },
  });
  for (const [shown, typed] of DIALOGUES[heading]) {
    await program.expect(shown);
    program.type(typed);
  }
  await expectClean(Object.assign(program, { terminal }));
});
