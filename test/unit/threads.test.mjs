// The main thread and a Worker share one terminal, and race for it.
import { describe, expect, test } from 'vitest';
import { expectClean, runOnEmulator, script } from '../support/program.mjs';

const IMPORTS = `import { once } from 'node:events';
  import { writeSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { parentPort, Worker } from 'node:worker_threads';`;

/** `main` has the Worker that runs `inWorker` as `worker`. */
function runBoth(main, inWorker, options) {
  const file = JSON.stringify(script(`${IMPORTS} ${inWorker}`));
  return runOnEmulator(`${IMPORTS} const worker = new Worker(${file}); ${main}`, options);
}

describe('questions from two threads', () => {
  // The emulator has mode 25 set (1), and mode 1049 reset (2).
  const askOften = (mode, value) => `const answers = [];
    for (let round = 0; round < 60; round++) {
      answers.push(tk.query.mode(${mode}, { timeout: 20_000 }));
      await (round % 5 ? sleep(round % 3) : Promise.all(answers));
    }
    const wrong = (await Promise.all(answers)).filter((answer) => answer !== ${value}).length;`;

  test.each([0, 3])('each get their own answer, after %i ms', async (delay) => {
    const program = runBoth(
      `const tk = new TermKey();
      tk.on('key', (event) => console.log('stray', event.type));
      await once(worker, 'message');
      const report = once(worker, 'message');
      ${askOften(25, 1)}
      console.log('wrong:', wrong, ...(await report));
      tk.destroy();`,
      `const tk = new TermKey();
      parentPort.postMessage('ready');
      ${askOften(1049, 2)}
      parentPort.postMessage(wrong);`,
      { delay },
    );
    await program.expect(/^(?!.*stray).*wrong: 0 0\r/s);
    await expectClean(program);
  });

  test('one that is busy holds up neither the keys nor the questions of the other', async () => {
    // The main thread stays blocked until the Worker has finished, so no timing is involved.
    const program = runBoth(
      `const gate = new Int32Array(new SharedArrayBuffer(4));
      await once(worker, 'message');
      const tk = new TermKey();
      await tk.query.mode(1);
      const answer = tk.query.mode(25, { timeout: Infinity });
      worker.postMessage(gate);
      Atomics.wait(gate, 0, 0);
      console.log('main:', await answer);`,
      `parentPort.postMessage('ready');
      const [gate] = await once(parentPort, 'message');
      const tk = new TermKey({ keyboard: 'auto' });
      const { protocol } = await tk.query.keyboard({ timeout: Infinity });
      writeSync(1, \`worker: \${protocol} \${await tk.query.mode(1049, { timeout: Infinity })}\\n\`);
      writeSync(1, \`key: \${(await tk.waitkey()).name}\\n\`);
      Atomics.store(gate, 0, 1);
      Atomics.notify(gate, 0);`,
      { delay: 20 },
    );
    await program.expect('worker: kitty 2');
    program.type('a');
    await program.expect('key: a');
    await program.expect('main: 1');
    await expectClean(program);
  });

  test("a reply that comes after its timeout is not taken for the other's", async () => {
    const program = runBoth(
      `const tk = new TermKey().on('key', (event) => console.log('stray', event.type));
      await tk.query.mode(1, { timeout: 20_000 });
      worker.postMessage('ask');
      await once(worker, 'message');
      console.log('main:', await tk.query.mode(25, { timeout: 20_000 }));
      await tk.query.deviceAttributes({ timeout: 20_000 });
      process.exit();`,
      `await once(parentPort, 'message');
      const tk = new TermKey();
      parentPort.postMessage(await tk.query.deviceAttributes({ timeout: 10 }));
      setInterval(() => tk, 1000);`,
      { delay: 150 },
    );
    await program.expect('main: 1');
    await expectClean(program);
    expect(program.output).not.toContain('stray');
  });
});

describe('while stdin begins and ends again and again', () => {
  test.each([0, 2])('a Worker gets its answers and stdin none, after %i ms', async (delay) => {
    const program = runBoth(
      `let [heard, report] = [''];
      const hear = (bytes) => { heard += bytes; };
      worker.once('message', (wrong) => { report = { wrong }; });
      process.stdin.setRawMode(true);
      for (let round = 0; !report; round++) {
        process.stdin.on('data', hear).resume();
        await sleep(round % 4);
        process.stdin.off('data', hear).pause();
        await sleep(round % 3);
      }
      process.stdin.setRawMode(false);
      console.log('heard:', JSON.stringify(heard), 'wrong:', report.wrong);`,
      `const tk = new TermKey();
      let wrong = 0;
      for (let round = 0; round < 150; round++) {
        wrong += (await tk.query.mode(25, { timeout: 3000 })) !== 1;
      }
      tk.destroy();
      parentPort.postMessage(wrong);`,
      { delay },
    );
    await program.expect('heard: "" wrong: 0\r');
    await expectClean(program);
  });
});

// In a Worker that is being terminated, the addon's reading of an argument fails half-way.
test.each([
  ['starts an instance', 'const tk = TermKey.abstract(null);', 'tk.start()'],
  [
    'sets termios',
    'const now = termios.tcgetattr(0);',
    'termios.tcsetattr(0, termios.constants.TCSANOW, now)',
  ],
])(
  'terminating a Worker that %s leaves the process and the terminal whole',
  async (_, first, step) => {
    const code = `const { TermKey } = require('termkey'), termios = require('termkey/termios'); ${first}
    require('node:worker_threads').parentPort.postMessage(0); for (;;) ${step};`;
    const program = runOnEmulator(`const { Worker } = await import('node:worker_threads');
    for (let round = 0; round < 30; round++) {
      const worker = new Worker(${JSON.stringify(code)}, { eval: true });
      await new Promise((ready) => worker.once('message', () => setTimeout(ready, 3)));
      await worker.terminate();
    }`);
    await expectClean(program);
  },
);
