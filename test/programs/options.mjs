// Turns options on and asks queries, and writes down the bytes sent and the answers given.
import { TermKey } from 'termkey';
import { createStdin } from 'termkey/ink';
import { createInput } from 'termkey/readline';
import { args, resize, see, seeModes, seeSent, sleep, type, unlessRefused } from './observer.mjs';

const OPTIONS = [
  {},
  ...[true, 'drag', 'move'].map((mouse) => ({ mouse })),
  ...['paste', 'focus', 'resize', 'colorScheme', 'altScreen', 'hideCursor'].map((mode) => ({
    [mode]: true,
  })),
  ...[{ mouse: true, mousePixels: true }, { keypad: false }, { custom: { set: '<', reset: '>' } }],
  ...['auto', 1, 31].map((keyboard) => ({ keyboard })),
  ...[{ releases: true }, { keyboard: 'auto', altScreen: true, hideCursor: true, paste: true }],
];

const QUERIES = [
  ...[['mode', 2004], ['mode', 4, { ansi: true }], ['kittyFlags'], ['capability', 'TN']],
  ...[['cursorPosition'], ['deviceAttributes'], ['secondaryAttributes'], ['version']],
  ...[['color', 'foreground'], ['color', 'background'], ['color', 1], ['colorScheme']],
  ...[['cellSize'], ['windowSize'], ['clipboard'], ['send', '\x1b[6n', (event) => event.line]],
];

/** The terminal types a key once it has answered, so this waits for each question in a chain. */
async function settle(tk) {
  await tk.query.keyboard?.();
  for (let round = 0; round < 4; round++) {
    type('.');
    await tk.waitkey();
  }
}

async function tryOption(options) {
  const [name, tk] = [JSON.stringify(options), unlessRefused(() => new TermKey(options))];
  if (!tk) return;
  await settle(tk);
  if (tk.query.keyboard) see(`${name}: the keyboard`, await tk.query.keyboard());
  see(`${name}: the modes`, tk.modes);
  seeSent(`${name}: sent to start`);
  await tk.whileStopped(() => seeModes(`${name}: on while stopped`));
  await settle(tk);
  seeModes(`${name}: on afterwards`);
  seeSent(`${name}: sent to stop and start`);
  tk.destroy();
  seeSent(`${name}: sent to end`);
}

const PARTS = {
  async 'each option'() {
    for (const options of OPTIONS) await tryOption(options);
  },
  // What a terminal has said is remembered, so these two have to be the first to ask it.
  "'auto' first": () => tryOption({ keyboard: 'auto' }),
  'kitty bits first': () => tryOption({ keyboard: 1 }),
  async 'each query'() {
    const tk = new TermKey();
    const ask = ([name, ...values]) => tk.query[name](...values);
    for (const query of QUERIES) {
      const name = query
        .filter((part) => typeof part !== 'function')
        .map((part) => JSON.stringify(part))
        .join(' ');
      see(`${name}: the answer`, await ask(query));
      seeSent(`${name}: sent`);
    }
    see('all at once', await Promise.all(QUERIES.map(ask)));
    tk.destroy();
  },
  async 'a resize, and the adapters'() {
    const tk = new TermKey({ keyboard: 'auto', mouse: true, paste: true, resize: true });
    await settle(tk);
    seeSent('sent to start');
    resize(100, 30);
    see('the event', await tk.waitkey());
    await sleep(100);
    await settle(tk);
    seeSent('sent after the resize');
    tk.destroy();
    for (const create of [createInput, createStdin]) {
      const input = create().setRawMode(true);
      await new Promise((done) => type(100, '.') ?? input.once('data', done).resume());
      input.destroy();
      seeSent(`sent by ${create.name}`);
    }
  },
};

await PARTS[args[0]]();
