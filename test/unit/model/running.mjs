// Runs one random program, while the far end of its terminal types and answers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { emulator } from '../../support/emulator.mjs';
import { temporaryFolder } from '../../support/files.mjs';
import { supervised } from '../../support/program.mjs';

const CHECK = /(\x1b\]777;[^\x07]*\x07)/;

/** The printable characters in turn, so that each tells which key it is. */
const keyNumber = (number) => String.fromCharCode(33 + (number % 94));

function farEnd(seed) {
  const terminal = emulator({ kitty: seed % 3 > 0, delay: seed % 4 });
  const far = { terminal, faults: [], hasEnded: false, receive };
  function check(expected, steps) {
    const modes = String([2004, 1000, 1004].filter(terminal.has));
    if (expected === 'end') far.hasEnded = true;
    else if (modes !== expected)
      far.faults.push(`after ${steps} steps, the modes were [${modes}], not [${expected}]`);
  }
  function receive(text, send) {
    for (const part of text.split(CHECK)) {
      if (CHECK.test(part)) check(...part.slice('\x1b]777;'.length, -1).split(';'));
      else terminal.receive(part, send);
    }
  }
  return far;
}

/** Two threads write down their keys apart, so each list is in order, and they add up. */
function withoutWorkersKeys(typed, { main, workers }) {
  let [kept, taken] = ['', 0];
  for (const key of typed) {
    if (key !== main[kept.length] && key === workers[taken]) taken++;
    else kept += key;
  }
  return kept + workers.slice(taken);
}

/** `path` is that of program.mjs. The program is right if its `keys` are the `expectedKeys`. */
export async function runModel(path, seed) {
  const [far, file] = [farEnd(seed), join(temporaryFolder(), 'report')];
  // macOS has no `timeout`, so there the test's own limit ends a program that hangs.
  const limit = process.platform === 'linux' ? 'timeout --foreground -k 1 15' : '';
  const command = `${limit} "${process.execPath}" --expose-gc "${path}"`;
  const program = supervised(`${command} ${seed} "${file}"`, { terminal: far });
  await program.expect('ready');
  const finishing = program.finished();
  const stop = () => Object.assign(far, { hasEnded: true });
  finishing.then(stop, stop);
  onTestFinished(stop);
  let typed = '';
  for (; !far.hasEnded; await sleep(1 + (typed.length % 3))) {
    const burst = Array.from({ length: 1 + (typed.length % 4) }, (_, at) => typed.length + at);
    typed += burst.map(keyNumber).join('');
    program.type(typed.slice(-burst.length));
  }
  program.type(' ');
  const ending = await finishing;
  const report = JSON.parse(readFileSync(file, 'utf8'));
  const faults = [...report.faults, ...far.faults];
  return {
    outcome: { ...ending, faults, keys: report.main, leftOn: far.terminal.leftOn() },
    expectedKeys: withoutWorkersKeys(`${typed} `, report),
    steps: report.steps,
  };
}
