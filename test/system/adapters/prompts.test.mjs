import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  bundleOf,
  CHORDS,
  expectAsOnStdin,
  NEW_NODE,
  nodeIn,
  outcome,
  projectWith,
} from './comparing.mjs';

const PACKAGES = [
  '@inquirer/prompts@10.0.1',
  '@clack/prompts@1.9.0',
  'prompts@2.4.2',
  'enquirer@2.4.1',
];
const READY = { until: '2;ready' };
const cleanUps = [];
let project;
let bundle;

beforeAll(async () => {
  project = await projectWith([...PACKAGES, NEW_NODE], (remove) => cleanUps.push(remove));
  bundle = await bundleOf(project, 'prompts.mjs', (remove) => cleanUps.push(remove));
});
afterAll(() => cleanUps.map((remove) => remove()));

/** Each of `prompts` is a kind, and then what is typed into it. */
const asking = (library, prompts, isNewNode = true) => ({
  project,
  node: isNewNode ? nodeIn(project) : undefined,
  args: `programs/prompts.mjs ${library} ${prompts.map(([kind]) => kind).join(' ')}`,
  steps: prompts.flatMap(([, ...steps]) => [READY, ...steps]),
});

const pasteAndType = [{ paste: 'hello' }, '!', 'enter'];
const LONG = { bytes: 'some text '.repeat(12), gap: 300 };
const SUBMITS = /enter$|ctrl\+[jm]$/;

const KINDS = {
  inquirer: [
    ['input', ...pasteAndType],
    ['input', LONG, 'enter'],
    ['password', ...pasteAndType],
    ['number', { paste: '42' }, 'enter'],
    ['confirm', 'n', 'enter'],
    ['select', 'down', 'enter'],
    ['select', { paste: 'ch' }, 'enter'],
    ['checkbox', 'space', 'down', 'down', 'space', 'enter'],
    ['rawlist', { paste: '2' }, 'enter'],
    ['expand', 'b', 'enter'],
    ['search', { paste: 'err' }, { wait: 100 }, 'enter'],
    ['editor', 'enter', { until: 'editing' }, { type: 'abcdefg' }, 'escape'],
  ],
  clack: [
    ['text', ...pasteAndType],
    ['text', LONG, 'enter'],
    ['text', 'a', 'escape'],
    ['text', 'a', 'ctrl+c'],
    ['password', ...pasteAndType],
    ['multiline', ...pasteAndType, 'enter'],
    ['multiline', { paste: 'a\rb' }, 'enter', 'enter'],
    ['date', { paste: '20240315' }, 'enter'],
    ['confirm', 'right', 'enter'],
    ['select', 'j', 'enter'],
    ['selectKey', 'b'],
    ['multiselect', 'space', 'down', 'space', 'enter'],
    ['autocomplete', { paste: 'ban' }, 'enter'],
    ['autocompleteMultiselect', { paste: 'che' }, 'tab', 'enter'],
  ],
  prompts: [
    ['text', ...pasteAndType],
    ['text', { type: 'ab' }, 'left', ...pasteAndType],
    ['text', LONG, '!', 'enter'],
    ['password', ...pasteAndType],
    ['invisible', ...pasteAndType],
    ['number', { paste: '42' }, 'up', 'enter'],
    ['confirm', { paste: 'y' }],
    ['list', { paste: 'a, b' }, 'enter'],
    ['toggle', 'right', 'enter'],
    ['select', 'down', 'enter'],
    ['multiselect', 'space', 'down', 'space', 'enter'],
    ['autocomplete', { paste: 'ban' }, { wait: 50 }, 'enter'],
    ['autocompleteMultiselect', { paste: 'che' }, 'space', 'enter'],
  ],
  enquirer: [
    ['input', ...pasteAndType],
    ['input', LONG, '!', 'enter'],
    ['password', ...pasteAndType],
    ['invisible', ...pasteAndType],
    ['numeral', { paste: '42' }, 'enter'],
    ['confirm', 'y'],
    ['list', { paste: 'a, b' }, 'enter'],
    ['toggle', 'right', 'enter'],
    ['select', 'down', 'enter'],
    ['multiselect', 'space', 'down', 'space', 'enter'],
    ['autocomplete', { paste: 'ban' }, { wait: 50 }, 'enter'],
    ['form', { paste: 'x' }, 'down', { paste: 'yz' }, 'enter'],
    ['sort', 'shift+down', 'enter'],
  ],
};
const TEXT = { inquirer: 'input', clack: 'text', prompts: 'text', enquirer: 'input' };

describe.each(Object.keys(KINDS))('%s', (library) => {
  test('every kind of prompt', () => expectAsOnStdin(asking(library, KINDS[library])));

  test.each(['adapter', 'named'])('every kind of prompt, in a bundle (%s)', (adapter) =>
    expectAsOnStdin({ ...asking(library, KINDS[library]), project: bundle, adapter }),
  );

  test.each([true, false])('each key edits as on stdin (kitty: %s)', (kitty) => {
    const prompts = CHORDS.map((chord) => [
      ...[TEXT[library], { bytes: 'one two' }, 'left', chord],
      ...(SUBMITS.test(chord) ? [] : ['#', 'enter']),
    ]);
    // Clack submits only on a carriage return.
    const submitted = prompts.map((steps) =>
      library === 'clack' && steps.at(-1) === 'ctrl+j' ? [...steps, 'enter'] : steps,
    );
    return expectAsOnStdin({ ...asking(library, submitted), kitty });
  });

  test('a paste of lines submits nothing, and a click types nothing', async () => {
    const prompt = [TEXT[library], { paste: 'a\rb\r' }, { bytes: '\x1b[<0;1;1M' }, 'c', 'enter'];
    const { results } = await outcome({ ...asking(library, [prompt]), input: 'adapter' });
    expect(results).toEqual([[0, 'a bc']]);
  });
});

describe.each([false, true])('on the newer Node: %s', (isNewNode) => {
  test.each([true, false])('each key edits in readline as on stdin (kitty: %s)', (kitty) => {
    const prompts = [...CHORDS, 'alt+enter', 'ctrl+i', 'ctrl+tab', 'ctrl+_', 'ctrl+shift+left'].map(
      (chord) => ['edit', 'left', chord, '#', 'enter'],
    );
    return expectAsOnStdin({ ...asking('readline', prompts, isNewNode), kitty });
  });

  test('readline: pastes, runs, completion and a slow link', () => {
    const prompts = [
      // On stdin, only the first prompt of a process keeps a pasted tab from completing.
      [{ paste: 'b\tc' }, { bytes: 'a line\twith a tab\r'.repeat(9), gap: 100 }],
      [{ paste: 'hello' }],
      ['b', 'tab'],
      [{ type: 'ab' }, { bytes: '\x1b', gap: 100 }, { bytes: '[D' }],
    ].map((steps) => ['line', ...steps, '#', 'enter']);
    return expectAsOnStdin(asking('readline', prompts, isNewNode));
  });

  test.each(['adapter', 'named'])(
    'pasted code means in the REPL what it means on stdin (%s)',
    async (adapter) => {
      const pastes = [
        'let n = 1 // start\rn = 42',
        'function f() {\r\treturn 7\r}\r\rf()',
        '`a\rb`',
      ];
      const prompts = pastes.map((paste) => ['repl', { paste, gap: 200 }, 'enter', 'ctrl+d']);
      const results = await expectAsOnStdin({ ...asking('repl', prompts, isNewNode), adapter });
      expect(Object.values(results)).toEqual([42, 7, 'a\nb']);
    },
  );
});
