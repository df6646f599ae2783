import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as termkey from 'termkey';
import * as curses from 'termkey/curses';
import * as termios from 'termkey/termios';
import { expect, test } from 'vitest';
import { root } from '../support/files.mjs';
import { script } from '../support/program.mjs';

const names = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...names.map((name) => `docs/${name}`)];
const read = (page) => readFileSync(join(root, page), 'utf8');

const membersOf = ({ prototype }) =>
  [prototype, Object.getPrototypeOf(prototype)].flatMap(Object.getOwnPropertyNames);

// What a fragment may take for granted, and the little of Electron that its page uses.
const SURROUNDINGS = `
  declare const tk: import('termkey').TermKey;
  declare const key: import('termkey').Key;
  type TermKey = import('termkey').TermKey;
  ${Object.keys(termkey)
    .filter((name) => name !== 'default')
    .map((name) => `declare const ${name}: typeof import('termkey').${name};`)
    .join('\n')}
  declare module 'electron' {
    const app: NodeJS.EventEmitter & { quit(): void };
    const ipcMain: NodeJS.EventEmitter;
    interface BrowserWindow { webContents: { send(channel: string, value: unknown): void } }
  }`;

test('the code in the docs type-checks', () => {
  const folder = dirname(script(''));
  const blocks = pages.flatMap((page) =>
    [...read(page).matchAll(/^```(?:ts|js)\n(.*?)^```/gms)].map(([, code]) => code),
  );
  const files = blocks.map((_, index) => `block${index}.mts`);
  for (const [index, file] of files.entries()) writeFileSync(join(folder, file), blocks[index]);
  writeFileSync(join(folder, 'surroundings.d.ts'), SURROUNDINGS);
  const options =
    '--strict --noEmit --skipLibCheck --module node16 --target es2022 --lib es2023 --types node';
  const tsc = spawnSync(
    join(root, 'node_modules/.bin/tsc'),
    [...options.split(' '), 'surroundings.d.ts', ...files],
    { cwd: folder, encoding: 'utf8' },
  );
  expect(blocks.length).toBeGreaterThan(10);
  expect([tsc.stdout, tsc.status]).toEqual(['', 0]);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchors = (path) =>
    read(path)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = [...read(page).matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)].filter(
    ([, file, anchor]) => {
      const path = join(dirname(page), file);
      return !existsSync(join(root, path)) || (anchor && !anchors(path).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each([
  ['api.md or libtermkey.md', [...Object.keys(termkey), ...membersOf(termkey.TermKey)]],
  ['termios.md', Object.keys(termios)],
  ['curses.md', Object.keys(curses).filter((name) => !name.startsWith('KEY_'))],
  ['libtermkey.md', read('native/capi/termkey.h').match(/\btermkey_\w+(?=\()/g)],
])('%s names all that it is the reference for', (reference, members) => {
  const inherent = /^(default|constructor|off)$|Listener/;
  const text = reference
    .split(' or ')
    .map((page) => read(`docs/${page}`))
    .join('\n');
  expect(
    members.filter((name) => !inherent.test(name) && !new RegExp(`\\b${name}\\b`).test(text)),
  ).toEqual([]);
});
