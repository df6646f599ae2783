import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { expectClean, runOnEmulator, runPiped, script } from '../support/program.mjs';

/** Shows each input with the flags that are set, and all that its own state has gathered. */
const app = (stdin) => `import { render, Text, useInput, useStdin } from 'ink';
  import { createElement, useEffect, useState } from 'react';
  import { createStdin } from 'termkey/ink';
  function App() {
    const [count, setCount] = useState(0);
    const { isRawModeSupported } = useStdin();
    useInput((input, key) => {
      const flags = Object.keys(key).filter((name) => key[name] === true);
      console.log('got', JSON.stringify([input, ...flags].join(' ')), 'after', String(count));
      setCount(count + 1);
    }, { isActive: Boolean(isRawModeSupported) });
    useEffect(() => console.log('ready', String(Boolean(isRawModeSupported))), []);
    return createElement(Text, null, '.');
  }
  render(createElement(App), { stdin: ${stdin}, patchConsole: false });`;

async function inputs(stdin, parts) {
  const program = runOnEmulator(app(stdin));
  await program.expect('ready');
  // Until the protocol is chosen the emulator sends replies, which could land inside a split key.
  if (stdin !== 'process.stdin')
    await expect.poll(() => program.terminal.keyboard().kitty).not.toBe(0);
  for (const part of [...parts, '.']) await sleep(15).then(() => program.type(part));
  await program.expect(/\." after/);
  program.type('\x03');
  await expectClean(program);
  const output = String(Buffer.from(program.output, 'latin1'));
  const all = [...output.matchAll(/got (".*") after (\d+)/g)].slice(0, -1);
  return {
    seen: all.map(([, text]) => JSON.parse(text)),
    counts: all.map(([, , count]) => Number(count)),
  };
}

test.each([
  ['a click types nothing', ['\x1b[<0;12;3M'], ['[<0;12;3M'], []],
  ['Shift+Enter under modifyOtherKeys', ['\x1b[27;2;13~'], ['[27;2;13~'], ['\r return shift']],
  ['an arrow in two reads is one key', ['\x1b[', 'A'], ['[', 'A shift'], [' upArrow']],
  ['a pasted block is one value', ['\x1b[200~a\rb\x1b[201~'], ['[200~', 'a\rb', '[201~'], ['a\nb']],
  [
    'a pasted newline submits nothing',
    ['\x1b[200~\r\x1b[201~'],
    ['[200~', '\r return', '[201~'],
    ['\n'],
  ],
  ['keys that come together are keys', ['a\r'], ['a\r'], ['a', '\r return']],
])('beside plain process.stdin, %s', async (_, parts, plain, ours) => {
  const both = ['process.stdin', 'createStdin({ waittime: 500 })'].map((stdin) =>
    inputs(stdin, parts),
  );
  expect((await Promise.all(both)).map(({ seen }) => seen)).toEqual([plain, ours]);
});

test('each key is read rightly, by a handler that sees what the last one did', async () => {
  const KEYS = {
    é: 'é',
    '\x1b[27u': ' escape meta',
    j: 'j',
    '\x7f': ' backspace',
    '\x1b[3~': ' delete',
    '\x1b[97;5u': 'a ctrl',
    '\x1b[1092::97;5u': 'a ctrl',
    '\x1b[105;5u': 'i ctrl',
    '\x1b[47:63;2u': '?',
    '\x1b,': ', meta',
    '\x1bb': 'b meta',
    '\x1b[9;2u': ' shift tab',
    '\x1b[1;5D': ' leftArrow ctrl',
    '\x1b[1;5P': ' ctrl',
    '\x1b[115;9u': 's super',
    '\x1bOM': '\r return',
    '\x1b[57430u': '',
  };
  const { seen, counts } = await inputs('createStdin()', [Object.keys(KEYS).join('')]);
  expect([seen, counts]).toEqual([Object.values(KEYS), [...seen.keys()]]);
});

test('an encoded Ctrl+C ends the app, with its modes undone', async () => {
  const program = runOnEmulator(app('createStdin({ mouse: true })'));
  await expect
    .poll(() => program.terminal.leftOn())
    .toEqual(expect.arrayContaining([1000, 2004, 'main 5']));
  program.type('\x1b[99;5u');
  await expectClean(program);
});

test('with stdin a pipe, Ink knows that there is no raw mode', () => {
  expect(runPiped([script(app('createStdin()'))], { input: 'a' })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('ready false'),
  });
});
