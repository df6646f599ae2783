// Reads its terminal in one of several ways: reader.mjs HOW COUNT [times].
// It prints "ready", and after COUNT events when the first and last came, or when each did.
import { read, readSync } from 'node:fs';
import { emitKeypressEvents } from 'node:readline';
import { TermKey } from 'termkey';

const [how, count, keepTimes] = process.argv.slice(2);
/** @type {number[]} */
const times = [];
let left = Number(count);

/** @returns {boolean} whether that was the last */
function note(events = 1) {
  left -= events;
  if (keepTimes || times.length === 0 || left <= 0) times.push(Number(process.hrtime.bigint()));
  if (left <= 0) process.stdout.write(`${JSON.stringify(times)}\n`, () => process.exit());
  return left <= 0;
}

/** @type {Record<string, () => Promise<void> | void>} */
const ways = {
  async waitkey() {
    const tk = new TermKey();
    console.log('ready');
    while ((await tk.waitkey()) && !note());
  },
  async iterator() {
    const tk = new TermKey();
    console.log('ready');
    for await (const key of tk) if ('chord' in key && key.chord && note()) break;
  },
  async batches() {
    const tk = new TermKey();
    console.log('ready');
    for await (const keys of tk.batches()) for (const key of keys) if (key.type && note()) return;
  },
  listener() {
    new TermKey().on('key', (key) => key.type && note());
    console.log('ready');
  },
  sync() {
    const tk = new TermKey();
    console.log('ready');
    while (tk.waitkeySync() && !note());
  },
  // The language's own limit: `for await` over an iterator that does nothing.
  async nothing() {
    console.log('ready');
    const key = { type: 'unicode' };
    const next = () => Promise.resolve({ value: key, done: false });
    for await (const each of { [Symbol.asyncIterator]: () => ({ next }) }) {
      if (each.type && note()) break;
    }
  },
  readline() {
    process.stdin.setRawMode(true);
    emitKeypressEvents(process.stdin);
    process.stdin.on('keypress', (_, key) => key.sequence && note());
    console.log('ready');
  },
  // A thread's own limit: one of Node's pool blocks in a read, and then wakes the event loop.
  thread() {
    new TermKey();
    console.log('ready');
    const buffer = Buffer.alloc(64);
    const next = () => read(0, buffer, 0, 3, null, () => note() || next());
    next();
  },
  // The terminal's own limit: COUNT is bytes, and nothing is decoded.
  bytes() {
    new TermKey();
    console.log('ready');
    const buffer = Buffer.alloc(64 * 1024);
    while (!note(readSync(0, buffer)));
  },
};
await ways[String(how)]?.();
