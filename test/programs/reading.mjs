// Reads seeded input, with pauses, in one way and in one dialect.
import { TermKey } from 'termkey';
import * as curses from 'termkey/curses';
import { CONTROLS, DIALECTS, KEYS, nameOf, PASTES, REPORTS } from './inputs.mjs';
import { args, see, seeded, sleep, type, unlessRefused } from './observer.mjs';

const [way, dialect, seed] = args;
const END = '#';
/** This is longer than `waittime`, and shorter than every other timeout. */
const PAUSE = 150;

const below = seeded(seed);
const INPUTS = [...KEYS, ...REPORTS, ...PASTES];
const some = (count) => Array.from({ length: count }, () => INPUTS[below(INPUTS.length)]).join('');
const split = (input, at = 2 + below(input.length - 2)) => [
  input.slice(0, at),
  PAUSE,
  input.slice(at),
];

const PHRASES = [
  ...['Open', '[Draft]', '[D', 'j'].map((text) => ['\x1b', PAUSE, text, 30]),
  split(REPORTS[below(REPORTS.length - 3)].padEnd(4, '.')),
  split(PASTES[2 + below(PASTES.length - 2)]),
  ['\x1b', PAUSE, REPORTS[0].slice(1)],
  [CONTROLS.join('')],
  ...Array.from({ length: 24 }, () => [some(1 + below(4)), below(3), some(1 + below(4))]),
];

/** Each gives `hear` every event, until that returns true. */
const WAYS = {
  async waitkey(tk, hear) {
    while (!hear(await tk.waitkey()));
  },
  async 'for await'(tk, hear) {
    for await (const key of tk) if (hear(key)) break;
  },
  async batches(tk, hear) {
    for await (const keys of tk.batches()) if (keys.map(hear).includes(true)) break;
  },
  listener: (tk, hear) => new Promise((done) => tk.on('key', (key) => hear(key) && done())),
  waitkeySync(tk, hear) {
    while (!hear(tk.waitkeySync()));
  },
  async getkey(tk, hear) {
    for (let readAt = 0; ; await sleep(1)) {
      if (tk.advisereadable() === 'again') readAt = performance.now();
      const next = () => (performance.now() > readAt + 50 ? tk.getkeyForce() : tk.getkey());
      for (let got = next(); got.result === 'key'; got = next()) if (hear(got.key)) return;
    }
  },
};

let [heard, count] = [[], 0];
const begin = () => type(...PHRASES[count], END);

/** Returns true after the last phrase. */
function note(value, isEnd) {
  heard.push(value);
  if (!isEnd) return false;
  see(
    `${count}: ${PHRASES[count].map((part) => (part.length ? nameOf(part) : part)).join(' ')}`,
    heard,
  );
  heard = [];
  if (++count < PHRASES.length) begin();
  return count === PHRASES.length;
}

async function readWithCurses() {
  curses.keypad(curses.initscr(), dialect === 'keypad');
  curses.raw();
  curses.noecho();
  begin();
  for (let code; code === undefined || !note(code, code === END.charCodeAt(0)); ) {
    code = way === 'getch' ? curses.getch() : await curses.getchAsync();
  }
  curses.endwin();
}

function open(options) {
  if (way !== 'a stream')
    return new TermKey(way === 'no reading ahead' ? { ...options, readAhead: false } : options);
  return TermKey.fromStream(process.stdin.setRawMode(true), { ...options, output: process.stdout });
}

if (way.startsWith('getch')) {
  await readWithCurses();
} else {
  const tk = unlessRefused(() => open({ ...DIALECTS[dialect], ctrlC: 'key' }));
  if (tk) {
    begin();
    await (WAYS[way] ?? WAYS.waitkey)(tk, (key) => note(key, key.raw.at(-1) === END.charCodeAt(0)));
    tk.destroy();
  }
}
