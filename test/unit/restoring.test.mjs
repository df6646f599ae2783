import { describe, expect, test } from 'vitest';
import { script, supervised } from '../support/program.mjs';
import { DA1, DA1_REPLY } from '../support/pty.mjs';

const OPEN = "new TermKey({ fd: 'tty', mouse: 'move', paste: true, keyboard: 31 })";
const ON = '\x1b[?1006h\x1b[?1000h\x1b[?1002h\x1b[?1003h\x1b[?2004h\x1b[>31u';
const OFF = '\x1b[<u\x1b[?2004l\x1b[?1003l\x1b[?1002l\x1b[?1000l\x1b[?1006l';
const READY = "console.log('pid ' + process.pid + '.');";
const WORKERS = "import { Worker } from 'node:worker_threads';";

/** Node resets the termios of its own stdio, which would hide a failure, so that is a pipe here. */
function run(source, options) {
  const node = `"${process.execPath}" --expose-gc "${script(source)}" </dev/null 2>&1`;
  return supervised(
    `{ ${node}; echo $? >&3; } 3>"$STATUS" | (trap '' INT QUIT; cat); (exit $(cat "$STATUS"))`,
    {
      ...options,
      env: { STATUS: script(''), TERM: '' },
    },
  );
}

const inWorker = (body) =>
  `${WORKERS} const worker = new Worker(${JSON.stringify(script(`const tk = ${OPEN}; ${body}`))});`;

async function expectRestored(program, status) {
  expect(await program.finished()).toEqual({ status, restored: true, unread: '' });
  expect([program.output.split(ON).length, program.output.split(OFF).length]).toEqual([2, 2]);
}

describe('the terminal is restored, and the status kept, on', () => {
  test.each([
    ['destroy', 'tk.destroy();', 0],
    ['natural exit', 'process.exitCode = 4;', 4],
    ['process.exit', 'tk.waitkey(); setTimeout(() => process.exit(3), 20);', 3],
    ['an uncaught error', "tk.waitkey(); setTimeout(() => { throw new Error('boom'); }, 20);", 1],
    ['an unhandled rejection', "tk.waitkey(); Promise.reject(new Error('boom'));", 1],
    ['abort', 'process.abort();', 134],
  ])('%s', (_, source, status) => expectRestored(run(`const tk = ${OPEN}; ${source}`), status));

  const signals = [
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
    ['SIGQUIT', 131],
    ['SIGABRT', 134],
  ];
  test.each(signals)('%s in a busy loop', async (signal, status) => {
    const program = run(`const tk = ${OPEN}; tk.waitkey(); await null; ${READY} for (;;);`);
    process.kill(Number((await program.expect(/pid (\d+)\./))[1]), signal);
    await expectRestored(program, status);
  });

  test('a signal raised again by a listener that has removed itself', () => {
    const source = `const tk = ${OPEN}; tk.waitkey();
      process.once('SIGTERM', () => process.kill(process.pid, 'SIGTERM'));
      process.kill(process.pid, 'SIGTERM');`;
    return expectRestored(run(source), 143);
  });

  test('process.exit while a Worker has it', () => {
    const source = `${inWorker("(await import('node:worker_threads')).parentPort.postMessage(0); for (;;);")}
      worker.on('message', () => process.exit(5));`;
    return expectRestored(run(source), 5);
  });
});

describe('while the process lives on, the terminal is restored after', () => {
  const thenDie =
    "console.log('gone'); setTimeout(() => process.kill(process.pid, 'SIGKILL'), 50);";

  test.each(['await tk.waitkey();', 'tk.waitkeySync();', 'for (;;);'])(
    'terminating a Worker in %s',
    (body) => {
      const source = `${inWorker(`(await import('node:worker_threads')).parentPort.postMessage(0); ${body}`)}
      worker.on('message', () => setTimeout(() => worker.terminate().then(() => { ${thenDie} }), 30));`;
      return expectRestored(run(source), 137);
    },
  );

  test('collecting a forgotten instance', () => {
    const source = `await (() => ${OPEN}.waitkey({ signal: AbortSignal.timeout(10) }).catch(() => {}))();
      for (let i = 0; i < 5; i++) { await new Promise((done) => setTimeout(done, 10)); gc(); } ${thenDie}`;
    return expectRestored(run(source), 137);
  });
});

test.each(['before', 'after'])(
  "a program's own listener, added %s us, runs with the terminal still set up",
  async (when) => {
    const parts = ["process.on('SIGINT', () => console.log('handled'));", `const tk = ${OPEN};`];
    const program = run(
      `${(when === 'before' ? parts : parts.toReversed()).join('')} ${READY} await tk.waitkey();`,
    );
    process.kill(Number((await program.expect(/pid (\d+)\./))[1]), 'SIGINT');
    await program.expect('handled');
    expect(program.output).not.toContain(OFF);
    program.type('a');
    await expectRestored(program, 0);
  },
);

test('restoreOnExit: false opts out', async () => {
  const program = run("new TermKey({ fd: 'tty', paste: true, restoreOnExit: false });");
  expect(await program.finished()).toMatchObject({ status: 0, restored: false });
  expect(program.output).not.toContain('\x1b[?2004l');
});

test('an uncaught error is printed after the alternate screen has gone', async () => {
  const program = supervised(
    `"${process.execPath}" "${script("new TermKey({ altScreen: true }); throw new Error('boom');")}"`,
  );
  await program.finished();
  expect(program.output).toMatch(/\[\?1049l.*Error: boom/s);
});

describe('what is still in flight does not reach the shell', () => {
  test.each([
    ['tk.destroy();', 0],
    ['process.exit();', 0],
    ['process.kill(process.pid); for (;;);', 143],
  ])('key releases, at %s', async (ending, status) => {
    const program = run(`const tk = ${OPEN}; ${ending}`, { replies: { [DA1]: '' } });
    await program.expect(DA1);
    program.type(`\x1b[113;1:3u\x1b[<35;1;1M${DA1_REPLY}typed`);
    expect(await program.finished()).toEqual({ status, restored: true, unread: 'typed' });
  });

  test('a reply', async () => {
    const program = run("new TermKey('tty').query.version(); process.exit();", {
      replies: { [DA1]: '' },
    });
    await program.expect(DA1);
    program.type(`\x1bP>|Test\x1b\\${DA1_REPLY}`);
    expect(await program.finished()).toEqual({ status: 0, restored: true, unread: '' });
  });
});
