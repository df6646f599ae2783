// The main thread and a Worker share one terminal, and race for it.
import { describe, test } from 'vitest';
import { expectClean, runOnEmulator, script } from '../support/program.mjs';

const IMPORTS = `import { once } from 'node:events';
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
