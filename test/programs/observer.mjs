// What the programs in this folder share. test/support/observing.mjs runs them, and is the terminal.
import { appendFileSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export { sleep };

export const args = JSON.parse(process.env.ARGUMENTS);

/** Writes down one observation. Its name must be unique within the program. */
export function see(name, value = null) {
  appendFileSync(process.env.SEEN, `${JSON.stringify([name, value])}\n`);
}

function request(...message) {
  const bytes = Buffer.from(
    `\x1b]777;${Buffer.from(JSON.stringify(message)).toString('base64')}\x07`,
  );
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(1, bytes, at);
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
  }
}

/** The terminal sends each string or buffer in one write, and waits for each number of ms. */
export function type(...parts) {
  const bytes = (part) => (typeof part === 'number' ? part : Buffer.from(part).toString('latin1'));
  request('type', ...parts.map(bytes));
}

/** Writes down all that the terminal has been sent since the last call. */
export const seeSent = (name) => request('sent', name);
/** Writes down the modes that the terminal has on. */
export const seeModes = (name) => request('left on', name);
/** Puts a new terminal in the place of this one, as reattaching to dtach does. */
export const replaceTerminal = () => request('replace');
export const resize = (cols, rows) => request('resize', cols, rows);

export function busy(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end; );
}

/** The promise's value, or `'hangs'` if it has none within a time that is far too long for it. */
export const unlessHung = (promise, milliseconds = 4000) =>
  Promise.race([promise, sleep(milliseconds, 'hangs', { ref: false })]);

/** Undefined if this build refuses an option, as a release does one that is newer than itself. */
export function unlessRefused(make) {
  try {
    return make();
  } catch (error) {
    if (/^each key of/.test(error.message)) return undefined;
    throw error;
  }
}

/** Returns a function that gives seeded whole numbers below its argument. */
export function seeded(seed) {
  let state = seed;
  return (count) => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) | 0;
    return (state >>> 8) % count;
  };
}

process.on('uncaughtExceptionMonitor', (error) => see('error', error.code ?? error.message));
