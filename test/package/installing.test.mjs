import { existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { runPiped } from '../support/program.mjs';
import { run } from '../support/system.mjs';
import { expectReadsAndRestores, installInto } from './project.mjs';

const tarball = inject('tarball');
const tool = (name) => join(root, 'node_modules/.bin', name);
const cleanUps = [];
let project;

beforeAll(async () => {
  project = await installInto(tarball, {
    flags: ['--ignore-scripts'],
    cleanUp: (remove) => cleanUps.push(remove),
  });
});
afterAll(() => cleanUps.map((remove) => remove()));

test.each([[['--ignore-scripts']], [[]]])(
  'the tarball installs with no compiler (%j), and the library and command work',
  async (flags) => {
    const PATH = temporaryFolder();
    for (const name of ['node', 'npm', 'sh']) {
      symlinkSync((await run('sh', ['-c', `command -v ${name}`])).trim(), join(PATH, name));
    }
    const cwd = await installInto(tarball, { flags, env: { ...process.env, PATH } });
    expect(existsSync(join(cwd, 'node_modules/termkey/build'))).toBe(false);
    expect(readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      'node-addon-api',
      'node-gyp-build',
      'termkey',
    ]);
    await expectReadsAndRestores('node app.mjs', cwd);
    expect(await run(join(cwd, 'node_modules/.bin/termkey'), [], { input: '\x1bOP' })).toMatch(
      /^f1 /,
    );
  },
);

test('where no prebuild fits, the error says what to do, and doing that builds from source', async () => {
  const cwd = await installInto(tarball, { flags: ['--ignore-scripts'] });
  rmSync(join(cwd, 'node_modules/termkey/prebuilds'), { recursive: true });
  const advice = runPiped(['app.mjs'], { cwd }).stderr.match(
    /No native build was found.*?\n {2}(npm .*?)\n/s,
  )[1];
  await run('sh', ['-c', advice], { cwd });
  await expectReadsAndRestores('node app.mjs', cwd);
});

test('a git URL installs', async () => {
  await expectReadsAndRestores(
    'node app.mjs',
    await installInto(`git+file://${inject('repository')}`),
  );
});

test('publint and attw find nothing', async () => {
  expect(await run(tool('publint'), ['--strict', tarball])).toContain('All good');
  expect(await run(tool('attw'), [tarball])).toContain('No problems found');
});

test('import and require give the same exports, and these are all', async () => {
  const source = `Promise.all(['termkey', 'termkey/termios', 'termkey/curses', 'termkey/readline', 'termkey/ink', 'termkey/keymap'].map(async (name) => {
    const [imported, required] = [await import(name), require(name)];
    return Object.keys(required).every((key) => imported[key] === required[key]) && Object.keys(required).join(' ');
  })).then((names) => console.log(JSON.stringify(names)))`;
  expect(JSON.parse(await run('node', ['-e', source], { cwd: project }))).toEqual([
    'Canon Flag Format KeyType Kitty Mod Result Sym TermKey encode parseChord',
    'cfmakeraw constants isatty openTerminal tcdrain tcflow tcflush tcgetattr tcgetwinsize tcsetattr tcsetwinsize',
    expect.stringContaining(' getch '),
    'createInput',
    'createStdin',
    'Keymap encode parseChord',
  ]);
});

test("a consumer's strict TypeScript compiles as ESM and CommonJS, with no @types/node", async () => {
  const source = `import { Flag, type Key, KeyType, Result, TermKey } from 'termkey';
    import { Keymap } from 'termkey/keymap';
    import { getch } from 'termkey/curses';
    import { constants, tcgetattr } from 'termkey/termios';
    export async function main(): Promise<number> {
      using tk = new TermKey({ flags: Flag.CTRLC, mouse: 'drag' });
      tk.on('key', (key: Key) => key.is('a'));
      new Keymap({ 'g g': ([first]) => first?.raw.length });
      const got = tk.getkey();
      if (got.result === Result.KEY && got.key.type === KeyType.OSC) return got.key.body.length;
      for await (const key of tk) {
        if (key.type === 'mouse') return key.col;
        // @ts-expect-error only keys have chords
        key.chord;
        // @ts-expect-error events are read-only
        key.modifiers = 0;
      }
      // @ts-expect-error there is no such mode
      tk.setModes({ mouse: 'all' });
      return getch() + (tcgetattr(0).lflag & constants.ECHO);
    }`;
  for (const file of ['use.mts', 'use.cts']) writeFileSync(join(project, file), source);
  const options = '--strict --exactOptionalPropertyTypes --noEmit --module node16 --target es2022';
  expect(
    await run(tool('tsc'), [...options.split(' '), 'use.mts', 'use.cts'], { cwd: project }),
  ).toBe('');
});

test.each(['esm', 'cjs'])('a program bundled with esbuild as %s works', async (format) => {
  const outfile = join(project, format === 'esm' ? 'out/app.mjs' : 'out/app.cjs');
  buildSync({
    entryPoints: [join(project, 'app.mjs')],
    bundle: true,
    platform: 'node',
    external: ['termkey'],
    format,
    outfile,
  });
  await expectReadsAndRestores(`node ${outfile}`, project);
});
