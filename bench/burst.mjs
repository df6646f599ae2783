// Takes one line in a library: burst.mjs ink|readline|inquirer stdin|adapter.
// It says "ready" on descriptor 3, and "done" when it has the line's last character, a full stop.
import { writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { createStdin } from 'termkey/ink';
import { createInput } from 'termkey/readline';

const [library, how] = process.argv.slice(2);
const adapter = () => (library === 'ink' ? createStdin({ ink: 8 }) : createInput());
const input = how === 'stdin' ? process.stdin : adapter();
const ready = () => void setTimeout(() => writeSync(3, 'ready\n'), 200);
function done() {
  writeSync(3, 'done\n');
  process.exit();
}

if (library === 'ink') {
  /** @type {typeof import('ink')} */
  const { render, Text, useInput } = await import(new URL('peers/ink.mjs', import.meta.url).href);
  const { createElement, useEffect, useState } = await import('react');
  const App = () => {
    const [text, setText] = useState('');
    useInput((more) => setText((before) => before + more));
    useEffect(ready, []);
    useEffect(() => void (text.includes('.') && done()), [text]);
    return createElement(Text, null, text);
  };
  render(createElement(App), { stdin: input });
} else if (library === 'inquirer') {
  const prompts = await import('@inquirer/prompts');
  ready();
  await prompts.input({ message: 'Text' }, { input }).then(done);
} else {
  createInterface({ input, output: process.stdout }).on('line', done);
  ready();
}
