// One reply too many puts no later query out of step, and is not left for the shell.
import { PassThrough } from 'node:stream';
import { TermKey } from 'termkey';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { names, take } from '../support/events.mjs';
import { expectClean, runOnEmulator } from '../support/program.mjs';
import { DA1, DA1_REPLY } from '../support/pty.mjs';

const POSITION = '\x1b[6n';

/** It answers its `nth` DA1 twice, and gives each position a column of its own. */
function answeringTwice(nth) {
  let [attributes, positions] = [0, 0];
  return {
    [DA1]: () => DA1_REPLY.repeat(++attributes === nth ? 2 : 1),
    [POSITION]: () => `\x1b[7;${++positions}R`,
  };
}

const ASK = '() => tk.query.cursorPosition().then((position) => position?.col)';

describe.each([
  ['one after another', '[await ask(), await ask(), await ask()]'],
  ['at once', 'await Promise.all([ask(), ask(), ask()])'],
])('three queries, %s', (_, answers) => {
  test.each([
    [1, 0],
    [2, 60],
    [3, 0],
  ])('on a terminal that answers DA1 number %i twice, after %i ms', async (nth, delay) => {
    const program = runOnEmulator(
      `const tk = new TermKey(), ask = ${ASK}; console.log('got ' + JSON.stringify(${answers}));`,
      { replies: answeringTwice(nth), delay },
    );
    expect((await program.expect(/got (.*)\r/))[1]).toBe('[1,2,3]');
    await expectClean(program);
  });
});

/** The test plays the terminal, so it chooses the order of what arrives. */
function played() {
  const terminal = new PassThrough();
  const tk = TermKey.fromStream(terminal, { term: '', output: { write() {} } });
  onTestFinished(() => tk.destroy());
  return { tk, type: (...parts) => terminal.write(parts.join('')) };
}

test('a spare reply that comes after the next request is passed on as an event', async () => {
  const { tk, type } = played();
  const position = tk.query.cursorPosition();
  type(DA1_REPLY, '\x1b[7;9R', DA1_REPLY, 'a');
  expect(await position).toEqual({ line: 7, col: 9 });
  const version = tk.query.version();
  type('\x1bP>|Test\x1b\\', DA1_REPLY, 'b');
  expect([await version, names(await take(tk, 3))]).toEqual(['Test', ['unknown-csi', 'a', 'b']]);
});

test('a spare reply does not shift a query that the terminal lacks', async () => {
  const { tk, type } = played();
  const asked = [tk.query.version(), tk.query.cursorPosition(), tk.query.cursorPosition()];
  type(DA1_REPLY, DA1_REPLY, '\x1b[7;1R', DA1_REPLY, '\x1b[7;2R', DA1_REPLY);
  expect(await Promise.all(asked)).toMatchObject([null, { col: 1 }, { col: 2 }]);
});

test('a spare reply does not end a request that the program spelt out', async () => {
  const { tk, type } = played();
  const status = tk.query.send('\x1b[5n', (event) => event.final === 'n');
  type(DA1_REPLY, '\x1b[0n', DA1_REPLY);
  expect(await status).toMatchObject({ args: [0] });
});

test('a reply that was there before the request is not its reply', async () => {
  const { tk, type } = played();
  type('\x1b[?1;2c');
  await new Promise((done) => setTimeout(done, 5));
  const attributes = tk.query.deviceAttributes();
  type(DA1_REPLY);
  expect(await attributes).toEqual([62, 22]);
});

test('under fake timers, a query that the terminal lacks still gives null', async () => {
  const { tk, type } = played();
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const version = tk.query.version();
  type(DA1_REPLY);
  expect(await version).toBe(null);
});

test('on a slow link, a reply to the program does not shift the first query', async () => {
  const program = runOnEmulator(
    `const tk = new TermKey(), ask = ${ASK}; process.stdout.write('\\x1b[c');
    await new Promise((done) => setTimeout(done, 60));
    console.log('got ' + JSON.stringify([await ask(), await ask()]));`,
    { replies: answeringTwice(0), delay: 80 },
  );
  expect((await program.expect(/got (.*)\r/))[1]).toBe('[1,2]');
  await expectClean(program);
});
