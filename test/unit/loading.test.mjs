import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { runPiped, script } from '../support/program.mjs';

test('a program that only reads keys loads one script and the addon', () => {
  const source = `import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    require('termkey').TermKey.abstract(null).decode('a\\x1b[A');
    console.log(JSON.stringify(Object.keys(require.cache)));`;
  const files = JSON.parse(runPiped([script(source)]).stdout);
  expect(files.map((file) => basename(file))).toEqual(['index.js', 'termkey.node']);
});
