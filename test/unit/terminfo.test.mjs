import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { decode, names } from '../support/events.mjs';
import { temporaryFolder } from '../support/files.mjs';
import { compile, install } from '../support/terminfo.mjs';

let folder;
beforeEach(() => {
  folder = temporaryFolder();
  vi.stubEnv('TERMINFO', folder);
});
afterEach(() => vi.unstubAllEnvs());

const chords = (input, options) => names(decode(input, { term: 'test', ...options })).join(' ');
const define = (capabilities, options) =>
  install(join(folder, 't/test'), compile(capabilities, options));

test.each([false, true])('standard and extended keys are read (32-bit: %s)', (wide) => {
  define({ kcuu1: '\x1bA', kf1: '\x01@\r', kUP5: '\x1b!', kDC3: '\x1b#' }, { wide });
  expect(chords('\x1bA\x01@\r\x1b!\x1b#\x1b[B')).toBe('up f1 ctrl+up alt+delete down');
});

test('the search goes TERMINFO, ~/.terminfo, TERMINFO_DIRS, by letter or by hex', () => {
  vi.stubEnv('HOME', join(folder, 'home'));
  vi.stubEnv('TERMINFO_DIRS', `${join(folder, 'none')}:${join(folder, 'dirs')}`);
  install(join(folder, 'dirs/74/test'), compile({ kf1: '\x1b!' }));
  expect(chords('\x1b!')).toBe('f1');
  install(join(folder, 'home/.terminfo/t/test'), compile({ khome: '\x1b!' }));
  expect(chords('\x1b!')).toBe('home');
  define({ kcuu1: '\x1b!' });
  expect(chords('\x1b!')).toBe('up');
});

test('terminfo decides a conflict, but not by a nickname or against the mouse', () => {
  define({ kf1: '\x1b[M', kbs: '\b', kf13: '\x1b[1;2P', kmous: '\x1b[<' });
  expect(chords('\x1b[M\b\x1b[1;2P\x1b[<0;5;3M')).toBe('f1 backspace shift+f1 mouse');
  expect(chords('\x1b[<0;5;3M', { compat: true })).toBe('mouse');
});

test('overrides add and remove capabilities, by either name', () => {
  define({ kcuu1: '\x1bA' });
  const terminfo = { kcuu1: null, key_f2: '\x1b!', kLFT5: Uint8Array.of(0, 0x73) };
  expect(chords('\x1bA\x1b!\0s', { terminfo })).toBe('alt+shift+a f2 ctrl+left');
});

test('an entry that is cut short or corrupt anywhere leaves the built-in keys working', () => {
  const entry = compile({ kf1: '\x1b!', kUP5: '\x1b#' });
  for (let at = 0; at < entry.length; at++) {
    for (const damaged of [entry.subarray(0, at), Buffer.from(entry).fill(0x7f, at, at + 1)]) {
      install(join(folder, 't/test'), damaged);
      expect(chords('\x1b[1;5B')).toBe('ctrl+down');
    }
  }
});

test('a TERM that holds a path loads nothing', () => {
  define({ kf1: '\x1b!' });
  for (const term of [
    '../t/test',
    't/../../t/test',
    join(folder, 't/test'),
    '..',
    'x'.repeat(9000),
  ]) {
    expect(chords('\x1b!', { term })).toBe('alt+!');
  }
});

test('an entry that is a FIFO or a folder does not hang', () => {
  mkdirSync(join(folder, 't/tree'), { recursive: true });
  execFileSync('mkfifo', [join(folder, 't/test')]);
  expect([chords('\x1b[A'), chords('\x1b[A', { term: 'tree' })]).toEqual(['up', 'up']);
});
