// Programs that worked on a release, and that a later change broke.

import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { createStdin } from 'termkey/ink';
import { createInput } from 'termkey/readline';
import { expect, test } from 'vitest';
import { take } from '../../support/events.mjs';
import { CLEAN, observe } from '../../support/observing.mjs';
import { openPty } from '../../support/pty.mjs';

const hidden = expect.arrayContaining(['hidden cursor']);
const shown = expect.not.arrayContaining(['hidden cursor']);

test.concurrent.each([
  ['a key that is typed before a stream stops', { 'the key': 'a' }],
  ['a question on an open adapter, in whileStopped', { 'in the loan': 'Bob' }],
  ['a question on an open adapter that is not raw, in whileStopped', { 'in the loan': 'Bob' }],
  ['a new listener on an open adapter, in whileStopped', { 'in the loan': 'x' }],
  ['a wait on an earlier stream, in whileStopped', { 'in the loan': 'x' }],
  ["a new 'line' listener on an open adapter, in whileStopped", { 'in the loan': 'Bob' }],
  ['a wait that begins beside whileStopped, and not in it', { 'the child': 'line\n' }],
  ['an adapter that is destroyed out of raw mode', { 'stdin flows': false }],
  ['a cursor that the program has shown', { on: shown }],
  ['a cursor that the program has shown, with every check', { on: shown }],
  ['the cursor of a new terminal, which lacks our kitty flags', { on: hidden }],
  ['the cursor of a new terminal, which lacks our alternate screen', { on: hidden }],
  ["keys that are typed behind a prompt's Enter", { 'the keys': ['p', 'x', 'q'] }],
  ['prompts in turn, from two copies', { 'the answers': ['n0', 'n1', 'n2'] }],
  ['a signal that ends the second of two copies', { ending: { ...CLEAN, status: 143 } }],
])('%s', async (name, expected) => {
  expect(await observe('sharing', [name])).toEqual({ ending: CLEAN, ...expected });
});

test.each([
  ['Open', {}],
  ['[Draft]', {}],
  ['[INFO]', { focus: true }],
])('%j, soon after Escape and in one write, is text', async (text, options) => {
  const terminal = openPty();
  const tk = terminal.open(options);
  terminal.type('\x1b');
  expect((await tk.waitkey()).chord).toBe('escape');
  terminal.type(`${text}......`);
  expect((await take(tk, text.length)).map((key) => key.text).join('')).toBe(text);
});

test('a Tab that ends a long read completes', async () => {
  const [terminal, text] = [new PassThrough(), 'the quick brown fox jumps over a lazy dog'];
  const input = createInput(TermKey.fromStream(terminal));
  const completer = (line) => [[`${line}s`], line];
  const rl = createInterface({ input, output: new PassThrough(), terminal: true, completer });
  terminal.write(`${text}\t`);
  await expect.poll(() => rl.line, { timeout: 2000 }).toBe(`${text}s`);
});

test.each([
  ['j'.repeat(40), 40],
  [`${'j'.repeat(300)}${'k'.repeat(9)}\r`, 310],
])('keys that are held while Ink is busy come one at a time (%#)', async (keys, count) => {
  const [terminal, inputs] = [new PassThrough(), []];
  createStdin(TermKey.fromStream(terminal))
    .setRawMode(true)
    .on('data', (data) => inputs.push(String(data)));
  terminal.write(keys);
  while (inputs.join('') !== keys) await sleep(5);
  expect(inputs).toHaveLength(count);
});
