// Lists what the package offers: its exports, its errors, the command and the C header.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Flag, TermKey } from 'termkey';
import { Keymap } from 'termkey/keymap';
import { KEYS, PASTES, REPORTS } from './inputs.mjs';
import { see, seeded } from './observer.mjs';

const require = createRequire(import.meta.url);

function seeMembers(name, value) {
  see(name, typeof value === 'function' || typeof value === 'object' ? typeof value : value);
  if (value?.constructor === Object) {
    for (const [key, member] of Object.entries(value)) seeMembers(`${name}.${key}`, member);
  }
  for (
    let each = value?.prototype;
    each && each !== Object.prototype;
    each = Object.getPrototypeOf(each)
  ) {
    for (const key of Object.getOwnPropertyNames(each)) see(`${name}#${key}`, true);
  }
}

for (const path of ['', '/termios', '/curses', '/readline', '/ink', '/keymap']) {
  const [imported, required] = [await import(`termkey${path}`), require(`termkey${path}`)];
  for (const [name, value] of Object.entries(required)) seeMembers(`termkey${path} ${name}`, value);
  see(
    `termkey${path} by import`,
    Object.keys(required).filter((name) => imported[name] !== required[name]),
  );
}

const stopped = () => new TermKey({ flags: Flag.NOSTART });
const MISTAKES = [
  () => new TermKey({ mouse: 'all' }),
  () => new TermKey({ mosue: true }),
  () => new TermKey({ waittime: -1 }),
  () => new TermKey({ fd: 999 }),
  () => TermKey.fromStream({}),
  () => TermKey.abstract(null).waitkey(),
  () => TermKey.abstract(null).decode('a')[0].is('ctlr+x'),
  () => stopped().waitkey(),
  () => stopped().query.version(),
  () => stopped().waitkey({ signal: AbortSignal.abort() }),
  () => new Keymap({ a: 1 }),
  () => require('termkey/termios').tcgetattr(999),
];
for (const mistake of MISTAKES) {
  const error = await (async () => mistake())().catch((thrown) => thrown);
  see(String(mistake), [error?.name, error?.code]);
}

const calls = [];
const bound = ['a', 'a b', 'a b c', 'b b', 'Ctrl+A c', 'kp5', '5'].map((keys) => [
  keys,
  () => calls.push(keys),
]);
const keymap = new Keymap(Object.fromEntries(bound), {
  unmatched: (key) => calls.push(`no ${key}`),
});
const [below, fed] = [
  seeded(1),
  TermKey.abstract(null).decode('aabbc5\x01\x1bOu\x1b[97;1:3u\x1b[I'),
];
for (let round = 0; round < 100; round++) {
  for (let count = 0; count < 8; count++) keymap.feed(fed[below(fed.length)]);
  const hints = [keymap.pending.map(String), keymap.next];
  keymap.flush();
  see(`keymap ${round}`, [hints, calls.splice(0)]);
}

const input = [...KEYS.slice(0, 60), ...REPORTS, ...PASTES.slice(0, 6)].join('');
for (const flags of [
  '',
  '--json',
  '--json --compat',
  '--term vt100',
  '--all --json',
  '--mouse=all',
]) {
  const command = ['node_modules/termkey/dist/cli.js', ...flags.split(' ').filter(Boolean)];
  const { stdout, status } = spawnSync(process.execPath, command, { input, encoding: 'utf8' });
  see(`the command ${flags}`, [stdout, status]);
}

const header = readFileSync('node_modules/termkey/native/capi/termkey.h', 'utf8');
for (const statement of header.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '').split(/(?<=;|^#.*)$/m)) {
  see(`termkey.h: ${statement.replace(/\s+/g, ' ').trim()}`, true);
}
