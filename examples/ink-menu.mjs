// A list in Ink that takes clicks, the wheel, Shift+Enter and key sequences. It needs `ink` and `react`.
import { Box, render, Text, useApp, useStdin } from 'ink';
import { createElement, useEffect, useMemo, useRef, useState } from 'react';
import { createStdin } from 'termkey/ink';
import { Keymap } from 'termkey/keymap';

const FRUITS = ['apple', 'banana', 'cherry', 'damson'];

const stdin = createStdin({ mouse: true });

/**
 * Calls `handler` with each of termkey's events while the component is mounted.
 * @param {(key: import('termkey').Key) => void} handler
 */
function useTermKey(handler) {
  const { setRawMode } = useStdin();
  const latest = useRef(handler);
  latest.current = handler;
  useEffect(() => {
    /** @type {typeof handler} */
    const listener = (key) => latest.current(key);
    setRawMode(true);
    stdin.termkey.on('key', listener);
    return () => {
      stdin.termkey.off('key', listener);
      setRawMode(false);
    };
  }, [setRawMode]);
}

function Menu() {
  const { exit } = useApp();
  const [{ at, marked }, setState] = useState({ at: 0, marked: /** @type {number[]} */ ([]) });
  const { keymap, move } = useMemo(() => {
    /** @param {(at: number) => number} to */
    const move = (to) =>
      setState((old) => ({ ...old, at: Math.max(0, Math.min(FRUITS.length - 1, to(old.at))) }));
    const keymap = new Keymap({
      up: () => move((at) => at - 1),
      down: () => move((at) => at + 1),
      'g g': () => move(() => 0),
      enter: () => setState((old) => ({ ...old, marked: [old.at] })),
      'shift+enter': () => setState((old) => ({ ...old, marked: [...old.marked, old.at] })),
      q: () => exit(),
    });
    return { keymap, move };
  }, [exit]);

  useTermKey((key) => {
    if (key.type !== 'mouse') keymap.feed(key);
    else if (key.wheel) move((at) => at + (key.wheel === 'up' ? -1 : 1));
    // The list begins on the first line, as the screen was cleared for it.
    else if (key.event === 'press') move(() => key.line - 1);
  });

  /** @type {(fruit: string, index: number) => string} */
  const row = (fruit, index) =>
    `${index === at ? '>' : ' '} [${marked.includes(index) ? 'x' : ' '}] ${fruit}`;
  const lines = [...FRUITS.map(row), 'Enter picks one, Shift+Enter adds one, and q quits.'];
  return createElement(
    Box,
    { flexDirection: 'column' },
    lines.map((line) => createElement(Text, { key: line }, line)),
  );
}

console.clear();
render(createElement(Menu), { stdin });
