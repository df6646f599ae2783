import { cpSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { expectClean, runOnEmulator, runPiped, script } from '../support/program.mjs';

test('a program that only reads keys loads one script and the addon', () => {
  const source = `import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    require('termkey').TermKey.abstract(null).decode('a\\x1b[A');
    console.log(JSON.stringify(Object.keys(require.cache)));`;
  const files = JSON.parse(runPiped([script(source)]).stdout);
  expect(files.map((file) => basename(file))).toEqual(['index.js', 'termkey.node']);
});

const BUILT = 'build/Release/termkey.node';

/** Copies the package into `folder`, with its addon under each of the names in `addons`. */
function copyPackage(folder, addons) {
  for (const name of ['dist', 'package.json']) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  for (const name of addons) cpSync(join(root, BUILT), join(folder, name));
}

describe('an installed package', () => {
  const PREBUILD = `prebuilds/${process.platform}-${process.arch}/termkey`;

  /** Returns the file of the addon that a program loads, if it may read only `readable`. */
  function addonLoaded(addons, readable) {
    const folder = join(realpathSync(temporaryFolder()), 'node_modules/termkey');
    copyPackage(folder, addons);
    const flag = ['--permission', '--experimental-permission'].find((each) =>
      process.allowedNodeEnvironmentFlags.has(each),
    );
    const allowed = readable?.map((name) => `--allow-fs-read=${join(folder, name)}`);
    const { stdout, stderr } = runPiped([
      ...(allowed ? [flag, '--allow-addons', ...allowed] : []),
      '-p',
      `require(${JSON.stringify(join(folder, 'dist/index.js'))}), Object.keys(require.cache).at(-1)`,
    ]);
    return stdout ? relative(folder, stdout.trim()) : stderr;
  }
  const prebuilds = [`${PREBUILD}.node`, `${PREBUILD}.glibc.node`];

  test('prefers the addon that `--build` has made', () => {
    expect(addonLoaded([...prebuilds, BUILT])).toBe(BUILT);
  });

  test('loads its prebuild where it may read nothing else', () => {
    const loaded = addonLoaded(prebuilds, ['dist', 'prebuilds', 'package.json']);
    expect(prebuilds).toContain(loaded);
  });
});

describe('two copies of the package in one process', () => {
  function withCopy(change = (code) => code) {
    const folder = temporaryFolder();
    copyPackage(folder, [BUILT]);
    const main = join(folder, 'dist/index.js');
    writeFileSync(main, change(readFileSync(main, 'utf8')));
    return `const { TermKey: Other } = await import(${JSON.stringify(join(folder, 'dist/index.mjs'))});`;
  }

  test('share the terminal as two instances do, and put it back', async () => {
    const program = runOnEmulator(`${withCopy()}
      const [first, second] = [new TermKey({ paste: true }), new Other({ focus: true })];
      let heard = '', taken = '';
      first.on('key', (key) => (heard += key.text));
      for await (const key of (setImmediate(console.log, 'ready'), second)) if ((taken += key.text).length > 19) break;
      first.destroy(); second.destroy();
      console.log(JSON.stringify([heard, taken, Other === TermKey]));
      process.kill(process.pid, 'SIGKILL');`);
    await program.expect('ready');
    for (let count = 0; count < 20; count++) await sleep(3).then(() => program.type('x'));
    await program.expect(JSON.stringify(['', 'x'.repeat(20), false]));
    await expectClean(program, 137);
  });

  test('that are not alike inside say so, and work one after the other', async () => {
    const different = (code) => code.replace(/(SHARING_PROTOCOL = ")\w+/, '$1another');
    const program = runOnEmulator(`${withCopy(different)}
      const first = new TermKey();
      try { new Other(); } catch (error) { console.log(error.code); }
      first.destroy(); new Other().destroy();`);
    await program.expect('ERR_TERMKEY_CONFLICT');
    await expectClean(program);
  });
});
