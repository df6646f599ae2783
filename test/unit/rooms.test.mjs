// Biome keeps the folders of lib/ in order. This does the same for the C, by its includes.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/files.mjs';

/** A folder may include only those that come before it. */
const FOLDERS = [
  'os',
  'keys',
  'terminfo',
  'decode',
  'os/posix',
  'os/windows',
  'terminal',
  'input',
  'capi',
  'binding',
];

const native = join(root, 'native');
const moduleOf = (path) => path.replace(/\.\w+$/, '');
const includes = readdirSync(native, { recursive: true })
  .filter((path) => /^(?!build).*\.(c|cc|h)$/.test(path))
  .flatMap((path) =>
    [...readFileSync(join(native, path), 'utf8').matchAll(/#include "(.*)"/g)].map(([, name]) =>
      [path, join(dirname(path), name)].map(moduleOf),
    ),
  )
  .filter(([from, to]) => from !== to);

test('no folder includes a later one', () => {
  const place = (module) => FOLDERS.indexOf(dirname(module));
  expect(includes.filter(([from, to]) => place(to) > place(from) || place(to) < 0)).toEqual([]);
});

test('no files include each other in a circle', () => {
  let left = includes;
  for (let count; count !== left.length; ) {
    count = left.length;
    left = left.filter(([, to]) => left.some(([from]) => from === to));
  }
  expect([includes.length > 100, left]).toEqual([true, []]);
});
