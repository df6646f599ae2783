// Gives each of a table of keys, pastes and bursts to one library, or to a program's own listener.
import { createInterface } from 'node:readline';
import { createStdin } from 'termkey/ink';
import { createInput } from 'termkey/readline';
import { BURSTS, KEYS, nameOf, PASTES, REPORTS } from './inputs.mjs';
import { args, see, sleep, type, unlessHung } from './observer.mjs';

const END = '§';
// This is Ctrl+C under Zhuyin, which would end a prompt.
const INTERRUPT = '\x1b[12559;5u';
const INPUTS = [...KEYS, '\x1b', ...REPORTS, ...PASTES, ...BURSTS].filter(
  (input) => input !== INTERRUPT,
);
const output = process.stdout;

let [heard, ended] = [[], () => {}];

/** `text` tells whether the input has ended. */
function hear(text, value) {
  heard.push(value);
  if (text?.includes(END)) ended();
}

const onKeypress = (text, key) => hear(text, [text, key]);
const listening = (event, listener, input = createInput()) => {
  input.setRawMode(true).on(event, listener).resume();
  return { close: () => input.destroy() };
};

class Editor {
  onKeypress(text, key) {
    onKeypress(text, key);
  }
}

/** A prompt is asked anew for each input, and Enter is pressed after it. */
function prompting(ask) {
  return {
    async answer(input) {
      const answer = ask();
      await sleep(5);
      type('one two', 5, '\x1b[D\x1b[D', 5, input, input === '\x1b' ? 80 : 10, END);
      const first = await Promise.race([answer, sleep(input === '\x1b' ? 130 : 50, undefined)]);
      if (first === undefined) type('\r');
      const value = await unlessHung(answer);
      // What an early answer has left unread must not reach the next prompt.
      const rest = listening('data', () => {});
      await sleep(first === undefined ? 0 : 40);
      rest.close();
      return typeof value === 'symbol' ? 'cancelled' : value;
    },
  };
}

const CONSUMERS = {
  "a 'keypress' listener": () => listening('keypress', onKeypress),
  'a bound method': () => listening('keypress', Editor.prototype.onKeypress.bind(new Editor())),
  "a 'data' listener": () => listening('data', (data) => hear(String(data), String(data))),
  "a 'data' listener on Ink's stdin": () =>
    listening('data', (data) => hear(String(data), String(data)), createStdin()),
  "a 'readable' listener"() {
    const input = createInput().setEncoding('utf8');
    const read = (data = input.read()) => data !== null && hear(data, data);
    return listening('readable', () => read(), input);
  },
  readline() {
    const input = createInput();
    const completer = (line) => [[`${line}completed`], line];
    const rl = createInterface({ input, output, completer, historySize: 0 });
    rl.on('line', (line) => hear('', { line }));
    input.on('keypress', (text) => text?.includes(END) && hear(text, [rl.line, rl.cursor]));
    return {
      prepare() {
        rl.write(null, { ctrl: true, name: 'e' });
        rl.write(null, { ctrl: true, name: 'u' });
        rl.write('one two');
      },
      close: () => rl.close(),
    };
  },
  async inquirer() {
    const { input } = await import('@inquirer/prompts');
    return prompting(() => input({ message: 'Name' }, { input: createInput() }));
  },
  async clack() {
    const { text } = await import('@clack/prompts');
    return prompting(() => text({ message: 'Name', input: createInput() }));
  },
  async Ink() {
    const [{ render, useInput }, { createElement }] = [await import('ink'), await import('react')];
    function App() {
      useInput((text, key) =>
        hear(text, [text, ...Object.keys(key).filter((name) => key[name] === true)]),
      );
      return null;
    }
    const app = render(createElement(App), { stdin: createStdin(), patchConsole: false });
    return { close: () => app.unmount() };
  },
};

async function answerOf(consumer, input) {
  if (consumer.answer) return consumer.answer(input);
  consumer.prepare?.();
  heard = [];
  const ending = new Promise((done) => {
    ended = done;
  });
  type(input, input === '\x1b' ? 80 : 10, END);
  await unlessHung(ending);
  return heard;
}

const consumer = await CONSUMERS[args[0]]();
await sleep(200);
for (const input of INPUTS) see(nameOf(input), await answerOf(consumer, input));
consumer.close?.();
