// Compiles terminfo entries as term(5) describes them, so that no installed one is needed.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const PLACES = {
  kbs: 55,
  kf1: 66,
  khome: 76,
  kcuu1: 87,
  rmkx: 88,
  smkx: 89,
  kf13: 218,
  kmous: 355,
};

const shorts = (values) => Buffer.from(Int16Array.from(values).buffer);
const padded = (buffer) => Buffer.concat([buffer, Buffer.alloc(buffer.length % 2)]);

function table(strings) {
  let text = '';
  const offsets = Array.from(strings, (string) => {
    if (string === undefined) return -1;
    text += `${string}\0`;
    return text.length - string.length - 1;
  });
  return { offsets: shorts(offsets), text: Buffer.from(text, 'latin1') };
}

export function compile(capabilities, { wide = false } = {}) {
  const standard = [];
  const extended = Object.entries(capabilities).filter(([name]) => !(name in PLACES));
  for (const name in PLACES) standard[PLACES[name]] = capabilities[name];
  const strings = table(standard);
  const number = Buffer.alloc(wide ? 4 : 2);
  const main = Buffer.concat([
    shorts([wide ? 0o1036 : 0o432, 5, 2, 1, standard.length, strings.text.length]),
    padded(Buffer.from('test\0\x01\x01')),
    number,
    strings.offsets,
    strings.text,
  ]);
  if (extended.length === 0) return main;
  const values = table(extended.map(([, value]) => value));
  const names = table(['AX', 'U8', ...extended.map(([name]) => name)]);
  const size = values.text.length + names.text.length;
  return Buffer.concat([
    padded(main),
    shorts([1, 1, extended.length, 2 * extended.length + 2, size]),
    padded(Buffer.of(1)),
    ...[number, values.offsets, names.offsets, values.text, names.text],
  ]);
}

export function install(path, entry) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, entry);
}
