import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root } from '../../support/files.mjs';
import { expectMenuWorks } from '../../support/ink-menu.mjs';
import {
  bundleOf,
  CHORDS,
  expectAsOnStdin,
  NEW_NODE,
  nodeIn,
  outcome,
  projectWith,
} from './comparing.mjs';

const READY = { until: '2;ready' };
const EDIT = [{ until: 'editing' }, { type: 'abcdefg' }, 'escape', READY];
const cleanUps = [];
let newNode;

const install = (packages) => projectWith(packages, (remove) => cleanUps.push(remove));
beforeAll(async () => {
  newNode = nodeIn(await install([NEW_NODE]));
});
afterAll(() => cleanUps.map((remove) => remove()));

// The fork calls itself 7.1, but has the parser of Ink 6.4.
describe.each([
  [4, 'installed', 'ink@4.4.1 react@18 ink-text-input@5'],
  [5, 'installed', 'ink@5.2.1 react@18 ink-text-input@6'],
  [6.4, 'a fork', 'ink@npm:@jrichman/ink@7.1.0 react@19 ink-text-input@6'],
  [6.6, 'installed', 'ink@6.6.0 react@19 ink-text-input@6'],
  [6.6, 'bundled', 'ink@6.6.0 react@19 ink-text-input@6'],
  [6.8, 'installed', 'ink@6.8.0 react@19 ink-text-input@6'],
  [6.8, 'bundled', 'ink@6.8.0 react@19 ink-text-input@6'],
  [7, 'installed', 'ink@7.1.1 react@19 ink-text-input@6'],
  [8, 'installed', 'ink@8.0.0 react@19 ink-text-input@6'],
  [8, 'bundled', 'ink@8.0.0 react@19 ink-text-input@6'],
])('Ink %s, %s', (version, how, packages) => {
  let project;
  beforeAll(async () => {
    project = await install(packages.split(' '));
    if (how === 'bundled')
      project = await bundleOf(project, 'ink.mjs', (remove) => cleanUps.push(remove));
  });
  const app = (name, steps, options = {}) => ({
    project,
    node: version >= 7 ? newNode : undefined,
    args: `programs/ink.mjs ${name} '${JSON.stringify(options)}'`,
    steps: [READY, ...steps],
  });
  const box = (rounds) => app('Box', [...rounds.flatMap((steps) => [...steps, '#', READY]), '$']);

  test.each([true, false])('each key edits as on stdin (kitty: %s)', async (kitty) => {
    await expectAsOnStdin({ ...box(CHORDS.map((chord) => ['left', chord])), kitty });
  });

  test('pastes, long runs and legacy bytes', async () => {
    const rounds = [
      [{ paste: 'hello' }, '!'],
      [{ bytes: 'x'.repeat(2000), gap: 500 }],
      [{ bytes: 'a line of text\r'.repeat(30).trim(), gap: 500 }],
      [{ bytes: '\b' }],
      [{ bytes: '\x1bOD' }],
      [{ paste: 'a\rb' }],
      [{ paste: '\r' }],
    ];
    await expectAsOnStdin(box(rounds), { 5: ['one twoa\nb#', 0], 6: ['one two\n#', 0] });
  });

  test('Escape, and j 60 ms later, are two keys', () =>
    expectAsOnStdin({ ...app('Log', [{ bytes: '\x1b', gap: 60 }, 'j', { wait: 60 }, 'q']) }));

  test('Ctrl+C ends it', () => expectAsOnStdin(app('Log', ['a', 'ctrl+c'])));

  test('a child that a handler runs gets every key', async () => {
    const results = await expectAsOnStdin(app('Log', ['e', ...EDIT, 'a', 'q']));
    expect(results.edited).toBe('abcdefg\x1b');
  });

  test('a click and a reply type nothing', async () => {
    const steps = [{ bytes: '\x1b[<0;1;1M' }, { bytes: '\x1b]11;rgb:0/0/0\x07' }, 'a', 'q'];
    expect((await outcome({ ...app('Log', steps), input: 'adapter' })).results).toEqual([[0, 'a']]);
  });

  if (version >= 6.8) {
    test('Shift+Enter can be told from Enter', () =>
      expectAsOnStdin(app('Log', ['shift+enter', 'enter', 'q']), { 0: '\r return shift' }));

    test("Ink's own protocol gives its releases", async () => {
      const flags = ['disambiguateEscapeCodes', 'reportEventTypes'];
      const steps = ['a', { release: 'a' }, 'ctrl+b', 'escape', 'q'];
      const options = { kittyKeyboard: { mode: 'enabled', flags } };
      expect((await expectAsOnStdin(app('Log', steps, options)))[1]).toBe('a release');
    });
  }

  if (version === 8 && how === 'installed') {
    test('examples/ink-menu.mjs', () => {
      cpSync(join(root, 'examples/ink-menu.mjs'), join(project, 'menu.mjs'));
      return expectMenuWorks(newNode, join(project, 'menu.mjs'));
    });
  }

  if (version >= 7) {
    test('Alt+Shift+O is like the other letters', async () => {
      const scenario = app('Log', ['alt+shift+o', 'alt+shift+p', 'q']);
      const { results } = await outcome({ ...scenario, input: 'adapter', kitty: true });
      expect(results).toEqual([
        [0, 'O shift meta'],
        [1, 'P shift meta'],
      ]);
    });

    test('usePaste gets a paste', async () => {
      const steps = [{ paste: 'q' }, { paste: 'a\rb' }, 'x', 'q'];
      const results = await expectAsOnStdin(app('Pastes', steps), { 1: 'paste a\nb' });
      expect(results[0]).toBe('paste q');
    });

    test('Ink finds the protocol by itself', async () => {
      const flags = ['disambiguateEscapeCodes', 'reportEventTypes'];
      const scenario = app('Log', [{ release: 'a' }, 'q'], { kittyKeyboard: { flags } });
      const { results, leftOn } = await outcome({ ...scenario, input: 'adapter', kitty: true });
      expect([results, leftOn]).toEqual([[[0, 'a release']], []]);
    });

    test.each([
      [{}, { 0: '\r return shift' }],
      [{ alternateScreen: true }, { 0: '\r return shift' }],
      [{ kittyKeyboard: { mode: 'enabled' } }, {}],
      [{ kittyKeyboard: { mode: 'enabled' }, alternateScreen: true }, {}],
    ])('after suspendTerminal, with %j', async (options, gains) => {
      const scenario = app('Log', ['s', ...EDIT, 'shift+enter', 'q'], options);
      expect((await expectAsOnStdin(scenario, gains)).edited).toBe('abcdefg\x1b');
    });
  }
});
