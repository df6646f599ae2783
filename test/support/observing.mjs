// Runs a program of test/programs, which says what is to be typed and writes down what it observes.
// test/programs/observer.mjs is the program's end of this.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { emulator } from './emulator.mjs';
import { root } from './files.mjs';
import { ENDING, endingIn, installInto, supervised } from './program.mjs';

const REQUEST = /\x1b\]777;([^\x07]*)\x07/;
const MOST_SECONDS = 55;

/** The far end of the terminal. It obeys the program's requests, and leaves the rest to `terminal`. */
function farEnd(terminal, seen, resize) {
  let [unread, sent, typing] = ['', '', Promise.resolve()];
  async function type(parts, send) {
    for (const part of parts) {
      if (typeof part === 'number') await sleep(part);
      else send(Buffer.from(part, 'latin1'));
    }
  }
  function obey([verb, ...values], send) {
    if (verb === 'type') typing = typing.then(() => type(values, send));
    if (verb === 'sent') [seen[values[0]], sent] = [sent, ''];
    if (verb === 'left on') seen[values[0]] = terminal.leftOn();
    if (verb === 'replace') terminal.reset();
    if (verb === 'resize') resize(...values);
  }
  return {
    receive(text, send) {
      const parts = (unread + text).split(REQUEST);
      // A request may be cut in two by the end of a read.
      const cut = parts.at(-1).search(/\x1b(\](7(7(7[^\x07]*)?)?)?)?$/);
      unread = cut < 0 ? '' : parts.at(-1).slice(cut);
      if (cut >= 0) parts.push(parts.pop().slice(0, cut));
      for (const [at, part] of parts.entries()) {
        if (at % 2) obey(JSON.parse(Buffer.from(part, 'base64')), send);
        else terminal.receive(part, send);
        if (at % 2 === 0) sent += part;
      }
    },
  };
}

/**
 * Gives what the program has seen, by name, with how it ended under `ending`. `termkey` is the folder
 * of the build that it uses, and `terminal` has the options of `emulator` and an `env`.
 */
export async function observe(program, args = [], { termkey = root, terminal = {} } = {}) {
  const folder = installInto(mkdtempSync(join(tmpdir(), 'termkey-')), termkey);
  const [seen, played, SEEN] = [{}, emulator(terminal), join(folder, 'seen')];
  const cleanUps = [() => rmSync(folder, { recursive: true, force: true })];
  try {
    cpSync(join(root, 'test/programs'), folder, { recursive: true });
    writeFileSync(SEEN, '');
    // macOS has no `timeout`, so there only the deadline below applies.
    const limit = process.platform === 'linux' ? `timeout --foreground -k 1 ${MOST_SECONDS}` : '';
    const running = supervised(`${limit} "${process.execPath}" ${program}.mjs`, {
      terminal: farEnd(played, seen, (...size) => running.resize(...size)),
      cwd: folder,
      env: { ...terminal.env, SEEN, ARGUMENTS: JSON.stringify(args), NODE_ENV: 'production' },
      cleanUp: (cleanUp) => cleanUps.unshift(cleanUp),
    });
    const ended = () => ENDING.exec(running.output.slice(-4096));
    const deadline = Date.now() + (MOST_SECONDS + 10) * 1000;
    while (!ended() && Date.now() < deadline) await sleep(20);
    if (!ended()) return { ending: `none, after ${JSON.stringify(running.output.slice(-500))}` };
    const lines = readFileSync(SEEN, 'utf8').split('\n').slice(0, -1);
    const ending = { ...endingIn(ended()), leftOn: played.leftOn() };
    return { ...Object.fromEntries(lines.map((line) => JSON.parse(line))), ...seen, ending };
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
  }
}

export const CLEAN = { status: 0, restored: true, unread: '', leftOn: [] };
