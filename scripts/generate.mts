// Writes lib/generated/ from the C sources, so that no number or name is defined twice.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.mts';

interface Member {
  name: string;
  value: number;
  doc: string;
}

const read = (path: string): string => readFileSync(join(root, 'native', path), 'utf8');
const tsdoc = (text: string): string => (text ? `/** ${text} */\n` : '');
const docOf = (lines = ''): string => lines.replace(/\s*\/\/\/\s?/g, ' ').trim();

function write(name: string, parts: string[]): void {
  mkdirSync(join(root, 'lib/generated'), { recursive: true });
  const banner = '// Written by scripts/generate.mts from native/. Do not edit.';
  writeFileSync(join(root, 'lib/generated', name), `${[banner, ...parts].join('\n\n')}\n`);
}

/** The members of a C enum, without their `TK_GROUP_` prefix. */
function members(body: string): Member[] {
  const values = new Map<string, number>();
  const pattern = /((?:\s*\/\/\/.*)*)\s*(TK_[A-Z]+_(\w+)) =\s([^,]+),/g;
  return [...body.matchAll(pattern)].map(([, doc, fullName = '', name = '', expression = '']) => {
    const arithmetic = expression.replace(/TK_\w+/g, (known) => String(values.get(known)));
    const value: unknown = new Function(`return (${arithmetic})`)();
    if (typeof value !== 'number') throw new Error(`${fullName} is not a number`);
    values.set(fullName, value);
    return { name, value, doc: docOf(doc) };
  });
}

function frozenObject(name: string, doc: string, list: Member[]): string {
  const fields = list.map((member) => `${tsdoc(member.doc)}${member.name}: ${member.value},`);
  return `${tsdoc(doc)}export const ${name} = Object.freeze({\n${fields.join('\n')}\n} as const);`;
}

function constEnum(name: string, list: Member[]): string {
  const fields = list.map((member) => `${tsdoc(member.doc)}${member.name} = ${member.value},`);
  return `export const enum ${name} {\n${fields.join('\n')}\n}`;
}

/** Two copies of the package can share a terminal if all that they would share is the same. */
function sharingProtocol(): string {
  const shared =
    /^(native\/(?!build|capi).*\.(c|cc|h|def)|lib\/(base|addon|host|query|sharing)\/.*\.ts)$/;
  const hash = createHash('sha256');
  for (const folder of ['native', 'lib']) {
    const paths = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .map((path) => `${folder}/${path.replaceAll('\\', '/')}`)
      .filter((path) => shared.test(path));
    for (const path of paths.sort()) hash.update(readFileSync(join(root, path)));
  }
  return hash.digest('hex').slice(0, 16);
}

const headers = readdirSync(join(root, 'native'), { recursive: true, encoding: 'utf8' })
  .filter((path) => /^(keys|decode|os|terminal|input|binding)[\\/].*\.h$/.test(path))
  .sort()
  .map(read)
  .join('\n');
const exported: string[] = [];
const internal: string[] = [];

const enums = /((?:\/\/\/.*\n)*)(?:typedef )?enum \{ \/\/ typescript: (public )?(\w+)([^}]*)\}/g;
for (const [, doc, isPublic, name = '', body = ''] of headers.matchAll(enums)) {
  if (isPublic) exported.push(frozenObject(name, docOf(doc), members(body)));
  // The bundler inlines these, so the library's own code uses them for the public ones too.
  internal.push(constEnum(name, members(body)));
}
for (const [, value = '', name] of headers.matchAll(/#define \w+ (.+?) +\/\/ typescript: (\w+)/g)) {
  internal.push(`export const ${name} = ${value.replaceAll('\\033', '\\x1b')};`);
}

const symbols = [...read('keys/symbols.def').matchAll(/SYMBOL\((\w+), (\d+), "(\w+)"\)/g)].map(
  ([, name = '', value, text = '']) => ({ name, value: Number(value), text }),
);
const symbolMembers = [
  { name: 'UNKNOWN', value: -1, doc: 'What `keyname2sym` gives for a name that it does not know.' },
  { name: 'NONE', value: 0, doc: 'No key.' },
  ...symbols.map((symbol) => ({ ...symbol, doc: `The key named \`${symbol.text}\`.` })),
];
exported.push(frozenObject('Sym', 'The `sym` of each named key.', symbolMembers));
internal.push(constEnum('Sym', symbolMembers));
const chordNames = symbols.map(({ value, text }) => `${value}: '${text.toLowerCase()}',`);
internal.push(
  `export const SYM_CHORDS: Readonly<Record<number, string>> = {\n${chordNames.join('\n')}\n};`,
);
internal.push(`export const SHARING_PROTOCOL = '${sharingProtocol()}';`);
write('constants.ts', exported);
write('native.ts', internal);

const cursesKeys = read('terminfo/capabilities.def').matchAll(
  /^TK_KEY_CAPABILITY\(\d+, (\w+), (\w+), (\d+)\)/gm,
);
write(
  'curses-keys.ts',
  [...cursesKeys]
    .filter(([, , name = '']) => !/^f[1-9]/.test(name))
    .map(
      ([, capability, name = '', code]) =>
        `${tsdoc(`Terminfo's \`${capability}\`.`)}export const KEY_${name.toUpperCase()} = ${code};`,
    ),
);

const termios = read('binding/termios_constants.def').matchAll(/(#ifdef .*\n)?CONSTANT\((\w+)\)/g);
const fields = [...termios].map(
  ([, guard, name]) => `readonly ${name}${guard ? '?' : ''}: number;`,
);
write('termios-constants.ts', [
  `${tsdoc('The constants of `<termios.h>`. Those that only some platforms have are optional.')}export interface TermiosConstants {\n${fields.join('\n')}\n}`,
]);
