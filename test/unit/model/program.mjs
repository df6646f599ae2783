// A random program: node --expose-gc program.mjs SEED REPORT. It reads its terminal in every way
// that there is, and writes down each key that it receives.
import { once } from 'node:events';
import { writeFileSync, writeSync } from 'node:fs';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { TermKey } from 'termkey';
import * as curses from 'termkey/curses';
import { createStdin } from 'termkey/ink';
import { createInput } from 'termkey/readline';
import { constants, tcgetattr } from 'termkey/termios';

const STEPS = 30;
const MODES = { paste: 2004, mouse: 1000, focus: 1004 };

let state = isMainThread ? Number(process.argv[2]) : workerData;
function below(count) {
  state = (state + 0x6d2b79f5) | 0;
  let mixed = Math.imul(state ^ (state >>> 15), state | 1);
  mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
  return ((mixed ^ (mixed >>> 14)) >>> 0) % count;
}
const oneOf = (choices) => choices[below(choices.length)];
const someModes = () => Object.fromEntries(Object.keys(MODES).map((mode) => [mode, !below(3)]));
const someOptions = () => ({
  ...someModes(),
  keyboard: oneOf(['legacy', 'auto']),
  readAhead: below(4) > 0,
  compat: !below(5),
  graphemes: !below(5),
});

const report = { main: '', workers: '', steps: [], faults: [] };
const seen = new WeakSet();
const noteText = (text) => {
  report.main += text;
};
/** A listener and a wait on one instance both get each event. */
function note(key) {
  if (key && !seen.has(key)) noteText(key.text || `<${key.chord ?? key.type}>`);
  if (key) seen.add(key);
}
const expectOnly = (code) => (error) => {
  if (![code, 'ABORT_ERR'].includes(error.code)) throw error;
};

let instances = [];
/** Those who go on reading between steps, in the order in which they began. */
let readers = [];
const started = () => instances.filter((tk) => tk.isStarted);

function create() {
  instances.push(new TermKey(someOptions()));
  return instances.at(-1);
}
const someStarted = () => oneOf(started()) ?? create();

function end(isOver) {
  const over = readers.filter(isOver);
  readers = readers.filter((reader) => !over.includes(reader));
  for (const reader of over) reader.end();
}

async function take(count, subscribe) {
  const wanted = report.main.length + count;
  const unsubscribe = subscribe();
  while (report.main.length < wanted) await sleep(1);
  unsubscribe();
}

function listenTo(stream, event = 'data') {
  const listener = (text) => noteText(String(text));
  stream.setRawMode(true).on(event, listener).resume();
  return () => stream.off(event, listener).pause().setRawMode(false);
}

async function prompt() {
  end((reader) => !reader.tk);
  await take(2, () => listenTo(process.stdin));
}

async function shortLived() {
  const tk = new TermKey(someOptions());
  for (let count = below(4); count > 0; count--) note(await tk.waitkey());
  tk.destroy();
}

/** The two threads ask different things, so that an answer shows whose it is. */
async function ask(tk) {
  const [mode, expected] = isMainThread ? [25, 1] : [1049, 2];
  const answer = await tk.query.mode(mode, { timeout: 10_000 });
  if (answer !== expected) report.faults.push(`mode ${mode} was ${answer}`);
}

async function askWhileRunning(worker) {
  for (const tk = someStarted(); worker.threadId >= 0; await sleep(2)) await ask(tk);
}

function forget() {
  const tk = oneOf(instances);
  end((reader) => reader.tk === tk);
  instances = instances.filter((each) => each !== tk);
  return tk;
}

const steps = {
  create,
  shortLived,
  prompt,
  start: () => oneOf(instances.filter((tk) => !tk.isStarted))?.start(),
  stop() {
    const tk = someStarted();
    tk.stop();
    end((reader) => reader.tk === tk);
  },
  destroy: () => instances.length > 0 && forget().destroy(),
  async collect() {
    if (instances.length === 0) return;
    const forgotten = new WeakRef(forget());
    for (let rounds = 0; rounds < 2; rounds += forgotten.deref() ? 0 : 1) {
      await sleep(2);
      globalThis.gc();
    }
    // The other readers hear of it from the terminal's thread.
    await sleep(20);
  },
  setModes: () => oneOf(instances)?.setModes(someModes()),
  pause: () => sleep(below(12)),
  busy() {
    for (const until = performance.now() + below(8); performance.now() < until; );
  },
  wait: async () => note(await someStarted().waitkey()),
  async abort() {
    const signal = AbortSignal.timeout(below(3));
    note(await someStarted().waitkey({ signal }).catch(expectOnly()));
  },
  async loop() {
    for await (const key of someStarted()) {
      note(key);
      if (!below(3)) break;
    }
  },
  async batches() {
    for await (const keys of someStarted().batches()) {
      keys.forEach(note);
      if (!below(2)) break;
    }
  },
  listen() {
    const tk = someStarted();
    const listener = (key) => note(key);
    tk.on('key', listener);
    readers.push({ tk, end: () => tk.off('key', listener) });
  },
  listenOnce: () => new Promise((done) => someStarted().once('key', (key) => done(note(key)))),
  listenToStdin() {
    end((reader) => !reader.tk);
    readers.push({ end: listenTo(process.stdin) });
  },
  unlisten() {
    const chosen = oneOf(readers);
    end((reader) => reader === chosen);
  },
  block: () => note(someStarted().waitkeySync()),
  poll() {
    const tk = someStarted();
    tk.advisereadable();
    note(tk.getkey().key);
  },
  query: () => ask(someStarted()),
  async queryMeanwhile() {
    const meanwhile = oneOf(['prompt', 'shortLived', 'wait', 'block', 'curses', 'listenToStdin']);
    await Promise.all([ask(someStarted()), steps[meanwhile]()]);
  },
  async lend() {
    end((reader) => !reader.tk && !below(2));
    await someStarted().whileStopped(async () => {
      const before = report.main;
      await sleep(below(8));
      if (report.main !== before) report.faults.push('a key was taken during a loan');
      await expectState([], false);
      await oneOf([shortLived, prompt, () => {}])();
    });
  },
  async adapter() {
    const [input, event] = below(2) ? [createInput(), 'keypress'] : [createStdin(), 'data'];
    await take(2, () => listenTo(input, event));
    input.destroy();
  },
  async readableAdapter() {
    end((reader) => !reader.tk);
    const input = oneOf([createInput, createStdin])().setRawMode(true);
    input.on('readable', () => noteText(String(input.read() ?? '')));
    await take(2, () => () => input.setRawMode(false));
    // Out of raw mode it passes the lines of stdin on, from the next tick until it is destroyed.
    await new Promise(process.nextTick);
    noteText(String(input.read() ?? ''));
    input.destroy();
  },
  async curses() {
    curses.initscr();
    curses.noecho();
    noteText(String.fromCharCode(curses.getch()));
    noteText(String.fromCharCode(await curses.getchAsync()));
    curses.endwin();
  },
  async worker() {
    if (below(3)) return;
    const worker = new Worker(new URL(import.meta.url), { workerData: below(2 ** 30) });
    const ending = Promise.all([once(worker, 'message'), once(worker, 'exit')]);
    if (!below(2)) await once(worker, 'online').then(() => askWhileRunning(worker));
    const [[{ main, faults }]] = await ending;
    report.workers += main;
    report.faults.push(...faults);
  },
};

/** The far end checks the modes when it comes to this request. */
async function expectState(active, isRaw) {
  await setImmediate();
  await sleep(1);
  const isOn = (mode) => active.some((tk) => tk.modes[mode]);
  const modes = Object.keys(MODES).filter(isOn);
  writeSync(1, `\x1b]777;${modes.map((mode) => MODES[mode])};${report.steps.length}\x07`);
  if (!(tcgetattr(0).lflag & constants.ICANON) !== isRaw) {
    report.faults.push(`after ${report.steps.length} steps, raw mode was not ${isRaw}`);
  }
}

async function atQuietPoint() {
  const stdinReads = readers.length > 0 && !readers.at(-1).tk;
  await expectState(stdinReads ? [] : started(), stdinReads || started().length > 0);
}

if (isMainThread) {
  process.on('exit', () => writeFileSync(process.argv[3], JSON.stringify(report)));
  process.on('SIGTERM', () => process.exit(2));
  create();
  console.log('ready');
} else {
  const tk = new TermKey(someOptions());
  for (let count = 3; count > 0; count--) {
    note(below(2) ? await tk.waitkey() : tk.waitkeySync());
    if (!below(3)) await ask(tk);
  }
  if (below(2)) tk.destroy();
  parentPort.postMessage(report);
}

async function run() {
  while (report.steps.length < STEPS) {
    report.steps.push(oneOf(Object.keys(steps)));
    await steps[report.steps.at(-1)]();
    if (!below(4)) await atQuietPoint();
  }
  end(() => true);
  writeSync(1, '\x1b]777;end\x07');
  for (const tk = someStarted(); !report.main.endsWith(' '); ) note(await tk.waitkey());
}

if (isMainThread) run();
