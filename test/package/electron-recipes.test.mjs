// The patterns in the docs' recipes for packaging an Electron app, against the tarball's files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { minimatch } from 'minimatch';
import { expect, inject, test } from 'vitest';
import { root } from '../support/files.mjs';
import { run } from '../support/system.mjs';

const page = readFileSync(join(root, 'docs/platforms.md'), 'utf8');
const listing = await run('tar', ['-tzf', inject('tarball')]);
const files = listing
  .trim()
  .split('\n')
  .map((name) => name.replace(/^package/, 'node_modules/termkey'));
const addons = files.filter((name) => name.endsWith('.node'));
const addonsFor = (platform) => addons.filter((name) => name.includes(`/${platform}-`));
const builder = JSON.parse(/```json\n(.*?)```/s.exec(page)[1]);
const forge = /'(\/node_modules\/termkey\/prebuilds\/.*?)'/.exec(page.replaceAll('`', "'"))[1];

test.each([
  ['mac', 'darwin'],
  ['win', 'win32'],
  ['linux', 'linux'],
])('for %s, only its own addons are kept', (target, platform) => {
  const [pattern] = builder[target].files;
  const ignored = new RegExp(forge.replace(/\$\{\w+\}/, platform));
  const expected = files.filter(
    (name) => !addons.includes(name) || addonsFor(platform).includes(name),
  );
  expect(addonsFor(platform).length).toBeGreaterThan(1);
  expect(files.filter((name) => minimatch(name, pattern, { dot: true }))).toEqual(expected);
  expect(files.filter((name) => !ignored.test(`/${name}`))).toEqual(expected);
});

test('the rules for unpacking and for a universal build fit the addons', () => {
  const matching = (pattern, names) => names.filter((name) => minimatch(name, pattern));
  expect(matching(builder.asarUnpack[0], files)).toEqual(addons);
  const unpacked = addonsFor('darwin').map(
    (name) => `Contents/Resources/app.asar.unpacked/${name}`,
  );
  expect(matching(builder.mac.x64ArchFiles, unpacked)).toEqual(unpacked);
  expect(page).toContain(`osxUniversal: { x64ArchFiles: '${builder.mac.x64ArchFiles}' }`);
});
