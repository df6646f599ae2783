// How the adapters tell a library's listener from the program's own, and what each is given.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { transform } from 'esbuild';
import { createStdin } from 'termkey/ink';
import { createInput } from 'termkey/readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { root } from '../support/files.mjs';
import { expectClean, runOnEmulator } from '../support/program.mjs';
import { openPty } from '../support/pty.mjs';

const PASTE = '\x1b[200~hello\x1b[201~';

function open(create, options) {
  const terminal = openPty();
  terminal.answer({});
  const input = create({ fd: terminal.fd, keyboard: 'legacy', ...options }).setRawMode(true);
  onTestFinished(() => input.destroy());
  return { input, type: terminal.type };
}

describe("a paste for the program's own listener", () => {
  async function pasted(add, options) {
    const [{ input, type }, seen] = [open(createInput, options), []];
    add(input, (_, key) => seen.push(key.sequence));
    type(`${PASTE}.`);
    await expect.poll(() => seen.at(-1)).toBe('.');
    return seen.slice(0, -1);
  }
  const named = (name) => (input, listener) =>
    input.on('keypress', Object.defineProperty(listener, 'name', { value: name }));

  test.each([
    ['named as a bound method', named('bound onKeypress')],
    ['named enqueue', named('enqueue')],
    [
      'beside pipe()',
      (input, listener) => input.pipe(new PassThrough()) && input.on('keypress', listener),
    ],
    [
      'named as a bound method, beside readline',
      (input, listener) =>
        createInterface({ input, terminal: true }) && named('bound onKeypress')(input, listener),
    ],
  ])('is one keypress if it is %s', async (_, add) => {
    expect(await pasted(add)).toEqual(['hello']);
  });

  test.each([
    ['readline', ['hello']],
    ['inquirer', ['hello']],
    ['clack', [...'hello']],
    ['prompts', [...'hello']],
  ])('with library: %j', async (library, sequences) => {
    expect(await pasted(named('listener'), { library })).toEqual(sequences);
  });
});

test.each([
  [() => createInput({ library: 'ink' }), /library.*clack/],
  [() => createStdin({ ink: 'six' }), /ink.*6\.10/],
  [() => createStdin({ ink: '3.2' }), /ink.*from 4/],
  [() => createStdin({ ink: true }), /ink.*a number or a string/],
])('a wrong library or version is refused (%#)', (create, message) => {
  expect(create).toThrow(message);
});

test.each([
  ['6.0', '\r'],
  ['6.1', '\r'],
  ['6.10', '\x1b[13;2u'],
  ['6.10.2', '\x1b[13;2u'],
  [6, '\x1b[13;2u'],
])('with ink: %j, Shift+Enter is sent as %j', async (ink, sent) => {
  const [{ input, type }, seen] = [open(createStdin, { ink }), []];
  input.on('data', (data) => seen.push(String(data)));
  type('\x1b[13;2u');
  await expect.poll(() => seen).toEqual([sent]);
});

test.each([
  [{}, '\x1b[<0;2;3M\x1b[I.'],
  [{ mouse: true }, '\x1b[I.'],
  [{ focus: true }, '\x1b[<0;2;3M.'],
])("with %j, Ink's stdin has the data %j, and Ink reads no report", async (modes, expected) => {
  const { input, type } = open(createStdin, modes);
  let [data, read] = ['', ''];
  input.on('data', (more) => {
    data += more;
  });
  input.on('readable', () => {
    read += input.read() ?? '';
  });
  type('\x1b[<0;2;3M\x1b[I.');
  await expect.poll(() => [data, read]).toEqual([expected, '.']);
});

test('the hook in the docs gives a component clicks', async () => {
  const page = readFileSync(join(root, 'docs/adapters.md'), 'utf8');
  const [, source] = /^```ts\n([^`]*useTermKey[^`]*)```/m.exec(page);
  const program = runOnEmulator((await transform(source, { loader: 'ts' })).code);
  await expect.poll(() => program.terminal.has(1000)).toBe(true);
  program.type('\x1b[<0;12;3M');
  await program.expect('3:12');
  program.type('\x03');
  await expectClean(program);
});

test.each(['process.stdin', 'createInput()', "createInput({ library: 'blessed' })"])(
  'blessed on %s',
  async (input) => {
    const program = runOnEmulator(`import blessed from 'blessed';
      import { createInput } from 'termkey/readline';
      const screen = blessed.screen({ input: ${input}, terminal: 'xterm' });
      const area = blessed.textarea({ parent: screen, inputOnFocus: true });
      const clicks = [];
      screen.on('mouse', ({ x, y }) => clicks.push([x, y]));
      let isLeft = false;
      area.on('cancel', () => setImmediate(() => {
        area.destroy();
        isLeft = process.stdout.write('\\x1b]2;left\\x07') || true;
      }));
      area.focus();
      screen.key('escape', () => {
        if (!isLeft) return;
        screen.destroy();
        console.log('result', JSON.stringify([area.value, clicks]));
        process.exit();
      });
      setTimeout(() => process.stdout.write('\\x1b]2;ready\\x07'), 50);`);
    await program.expect('2;ready');
    const paste = program.terminal.has(2004) ? '\x1b[200~a\rb\x1b[201~' : 'a\rb';
    for (const part of [paste, '\x1b[M \x98#', 'c', '\x1b']) {
      program.type(part);
      await sleep(100);
    }
    await program.expect('2;left');
    program.type('\x1b');
    expect(JSON.parse((await program.expect(/result (.*)\r/))[1])).toEqual(['a\nbc', [[119, 2]]]);
  },
);
