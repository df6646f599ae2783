// The installed library stands in for Debian's: header, symbols, calls and real clients.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { spawnOnPty } from '../support/program.mjs';
import { installLibrary, requireCommands, run } from '../support/system.mjs';

const prefix = temporaryFolder(afterAll);
const library = join(prefix, 'lib/libtermkey.so.1');
const ourHeader = `-I${join(prefix, 'include')}`;
let ours;

beforeAll(async () => {
  ours = await installLibrary(prefix);
});

async function symbols(file, ...options) {
  return [...(await run('nm', [...options, file])).matchAll(/ [A-Z] (\w+)/g)]
    .map(([, name]) => name)
    .sort();
}

async function compile(source, ...options) {
  const program = join(temporaryFolder(), 'program');
  await run(
    'cc',
    ['-D_GNU_SOURCE', '-Werror', '-x', 'c', '-', '-x', 'none', ...options, '-o', program],
    { input: source },
  );
  return program;
}

test("it exports Debian's functions and nothing else, under the same soname", async () => {
  const debian = (await run('cc', ['-print-file-name=libtermkey.so'])).trim();
  const functions = (await symbols(debian, '-D', '--defined-only')).filter((name) =>
    /^termkey_(?!driver)/.test(name),
  );
  expect(functions).toContain('termkey_snprint_key');
  expect(await symbols(library, '-D', '--defined-only')).toEqual(functions);
  expect(await symbols(join(prefix, 'lib/libtermkey.a'), '-g', '--defined-only')).toEqual(
    functions,
  );
  const dynamic = await run('readelf', ['-d', library]);
  expect([...dynamic.matchAll(/(?:NEEDED|SONAME).*\[(.*)\]/g)].map(([, name]) => name)).toEqual([
    'libc.so.6',
    'libtermkey.so.1',
  ]);
});

test('it starts no thread and installs no handler', async () => {
  const imports = await symbols(library, '-D', '--undefined-only');
  expect(imports).toContain('tcsetattr');
  expect(imports.filter((name) => /pthread|sig|atexit/.test(name))).toEqual([]);
});

test("every constant and prototype of Debian's header is the same in ours", async () => {
  const header = await run('cc', ['-E', '-P', '-x', 'c', '-'], { input: '#include <termkey.h>' });
  const constants = [
    ...new Set(header.match(/\bTERMKEY_\w+/g)),
    'TERMKEY_VERSION_MAJOR',
    'TERMKEY_VERSION_MINOR',
    'TERMKEY_FORMAT_VIM',
    'TERMKEY_FORMAT_URWID',
  ];
  const prototypes = header.match(/^.*\btermkey_\w+\(.*\);$/gm);
  expect([constants.length > 100, prototypes.length > 30]).toEqual([true, true]);
  const source = `#include <stdio.h>\n#include <termkey.h>\n${prototypes.join('\n')}
    int main(void) { ${constants.map((name) => `printf("${name} %d\\n", ${name});`).join('')} }`;
  expect(await run(await compile(source, ourHeader), [])).toBe(
    await run(await compile(source), []),
  );
});

test('calls give the same results and errno: swapped in, rebuilt with pkg-config, and static', async () => {
  const source = readFileSync(join(root, 'test/system/libtermkey_calls.c'));
  const env = { ...process.env, PKG_CONFIG_PATH: join(prefix, 'lib/pkgconfig') };
  const flags = (await run('pkg-config', ['--cflags', '--libs', 'termkey >= 0.22'], { env }))
    .trim()
    .split(' ');
  const built = await compile(source, '-ltermkey');
  const debian = await run(built, []);
  expect(flags).toContain(ourHeader);
  expect(await run(built, [], { env: ours })).toBe(debian);
  expect(await run(await compile(source, ...flags), [], { env: ours })).toBe(debian);
  expect(await run(await compile(source, ourHeader, join(prefix, 'lib/libtermkey.a')), [])).toBe(
    debian,
  );
});

test('strfkey stays within a short buffer, and the header compiles as C++', async () => {
  const source = `#include <stdio.h>\n#include <termkey.h>
    int main(void) {
      TermKey *tk = termkey_new_abstract("dumb", 0);
      TermKeyKey key;
      char text[] = "..........";
      termkey_strpkey(tk, "C-PageDown", &key, (TermKeyFormat)0);
      size_t needed = termkey_strfkey(tk, text, 4, &key, TERMKEY_FORMAT_VIM);
      printf("%zu %s %s", needed, text, text + 4);
    }`;
  const program = join(temporaryFolder(), 'program');
  await run('c++', [ourHeader, '-x', 'c++', '-', `-L${prefix}/lib`, '-ltermkey', '-o', program], {
    input: source,
  });
  expect(await run(program, [], { env: ours })).toBe('12 <C- ......');
});

test("Debian's vis edits and saves a file", async () => {
  requireCommands('vis');
  const file = join(temporaryFolder(), 'file.txt');
  writeFileSync(file, 'first\nsecond\n');
  const vis = spawnOnPty('vis', [file], { env: ours });
  await vis.expect('second');
  expect(readFileSync(`/proc/${vis.pid}/maps`, 'utf8')).toContain(library);
  vis.type('\x1bOBi\x1b[3~\x1bOF é日x\x7f');
  await vis.expect('INSERT');
  vis.type('\x1b');
  await sleep(500);
  vis.type(':wq\r');
  await vis.exited;
  expect(readFileSync(file, 'utf8')).toBe('first\necond é日\n');
});

test("Perl's Term::TermKey decodes and formats keys", async () => {
  const source = String.raw`
    use Term::TermKey qw(FLAG_UTF8 FORMAT_VIM FORMAT_MOUSE_POS RES_KEY);
    binmode STDOUT, ':utf8';
    my $tk = Term::TermKey->new_abstract('xterm', FLAG_UTF8);
    $tk->push_bytes("\xc3\xa9\e[1;5A\eOP\e[<0;5;3M\e");
    while ($tk->getkey_force(my $key) == RES_KEY) { print $key->format(FORMAT_VIM | FORMAT_MOUSE_POS), "\n" }
    print $tk->parse_key('C-PageUp', 0)->format(FORMAT_VIM), "\n";`;
  // Debian's own library misreads this click, so the output also shows that ours ran.
  expect((await run('perl', ['-e', source], { env: ours })).trim().split('\n')).toEqual([
    'é',
    '<C-Up>',
    '<F1>',
    '<MousePress(1) @ (5,3)>',
    '<Escape>',
    '<C-PageUp>',
  ]);
});
