// An Ink app: ink.mjs APP [OPTIONS FOR RENDER, AS JSON].
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import * as ink from 'ink';
import TextInput from 'ink-text-input';
import { createElement, useEffect, useRef, useState } from 'react';
import { createStdin } from 'termkey/ink';
import { announce, report, usesAdapter } from './report.mjs';

const { render, Text, useApp, useInput, useStdin } = ink;
const flagsOf = (key) => Object.keys(key).filter((name) => key[name] === true);
let count = 0;

function edit() {
  const file = `${process.env.RESULTS}.edited`;
  spawnSync('sh', ['programs/editor.sh', file], { stdio: 'inherit' });
  report('edited', readFileSync(file, 'utf8'));
}

const apps = {
  /** Each # reports the text box, and begins a new one. */
  Box() {
    const { exit } = useApp();
    const [[round, value], setState] = useState([0, 'one two']);
    const submits = useRef(0);
    const onChange = (text) => {
      if (text.includes('$')) return exit();
      if (!text.includes('#')) return setState([round, text]);
      report(round, [text, submits.current]);
      submits.current = 0;
      announce();
      return setState([round + 1, 'one two']);
    };
    const onSubmit = () => submits.current++;
    useInput(() => {});
    return createElement(TextInput, { key: round, value, onChange, onSubmit });
  },
  /** Reports each input. `e` runs an editor, `s` does that suspended, and `q` quits. */
  Log() {
    const { exit, suspendTerminal } = useApp();
    const { setRawMode } = useStdin();
    useInput(async (input, key) => {
      if (input === 'q') return exit();
      if (!'es'.includes(input || '.')) {
        const event = key.eventType === 'release' ? ['release'] : [];
        return report(count++, [input, ...flagsOf(key), ...event].join(' '));
      }
      if (key.eventType === 'release') return undefined;
      if (input === 's') await suspendTerminal(edit);
      else [() => setRawMode(false), edit, () => setRawMode(true)].map((step) => step());
      return announce();
    });
    return createElement(Text, null, '.');
  },
  Pastes() {
    ink.usePaste((text) => report(count++, `paste ${text}`));
    return apps.Log();
  },
};

function App() {
  useEffect(() => announce(), []);
  return createElement(apps[process.argv[2]]);
}

const stdin = usesAdapter ? createStdin() : process.stdin;
render(createElement(App), { stdin, patchConsole: false, ...JSON.parse(process.argv[3] ?? '{}') });
