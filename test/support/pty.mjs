// A pseudo-terminal whose two ends are both in this process.
import { execFileSync } from 'node:child_process';
import { closeSync, readSync, writeSync } from 'node:fs';
import { setImmediate as turn } from 'node:timers/promises';
import pty from 'node-pty';
import { TermKey } from 'termkey';
import { openTerminal } from 'termkey/termios';
import { onTestFinished } from 'vitest';
import { emulator } from './emulator.mjs';

export const DA1 = '\x1b[c';
export const DA1_REPLY = '\x1b[?62;22c';

/** The replies of a terminal that has kitty's protocol, and so knows which flags it has been sent. */
export const KITTY = {
  '\x1b[?u'(sent) {
    const terminal = emulator();
    terminal.receive(sent, () => {});
    return `\x1b[?${terminal.keyboard().kitty}u`;
  },
};

/** A reply may be a function of all that the terminal has been sent. */
export const replyAfter = (reply, sent) => (typeof reply === 'function' ? reply(sent) : reply);

const PENDIN = 0x20000000;

/** `stty -g`, without the bit that macOS raises by itself on each return to whole lines. */
export const settingsOf = (text) =>
  text.replace(/(?<=lflag=)\w+/, (flags) => (Number.parseInt(flags, 16) & ~PENDIN).toString(16));

export function openPty() {
  const { master, slave, pty: path } = pty.native.open(80, 24);
  // A blocking descriptor, as a shell would give.
  const fd = openTerminal(path);
  closeSync(slave);
  const instances = [];
  let isOpen = true;
  let output = '';
  let timer;

  const read = () => {
    const buffer = Buffer.alloc(65536);
    try {
      return buffer.toString('latin1', 0, readSync(master, buffer));
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
      return '';
    }
  };
  const terminal = {
    fd,
    master,
    path,
    type: (input) => writeSync(master, input),
    /** All that has been written to the terminal. */
    output() {
      for (let more = read(); more; more = read()) output += more;
      return output;
    },
    /** Answers each request that is a key of `replies`, in order, as a terminal would. */
    answer(replies) {
      const requests = Object.entries({ [DA1]: DA1_REPLY, ...replies });
      let at = terminal.output().length;
      timer = setInterval(() => {
        for (const text = terminal.output(); at < text.length; at++) {
          const found = requests.find(([request]) => text.startsWith(request, at));
          if (found) terminal.type(replyAfter(found[1], text.slice(0, at)));
        }
      }, 2);
    },
    stty: (...args) =>
      settingsOf(String(execFileSync('stty', args, { stdio: [fd, 'pipe', 'pipe'] }))),
    hangUp() {
      clearInterval(timer);
      if (isOpen) closeSync(master);
      isOpen = false;
    },
    /** An instance that is destroyed after the test. It has no terminfo entry unless given one. */
    open(options) {
      instances.push(new TermKey({ fd, term: '', ...options }));
      return instances.at(-1);
    },
  };
  onTestFinished(() => {
    terminal.hangUp();
    for (const tk of instances) tk.destroy();
    closeSync(fd);
  });
  return terminal;
}

/** Types all of `input`, as fast as the terminal takes it. */
export async function typeAll(terminal, input) {
  const bytes = Buffer.from(input);
  for (let at = 0; at < bytes.length; await turn()) at = offer(terminal, bytes, at);
}

/** Writes what the terminal will take of `input` from `at` on, and returns how far that is. */
export function offer(terminal, input, at) {
  try {
    return at + terminal.type(input.subarray(at, at + 65_536));
  } catch (error) {
    if (error.code !== 'EAGAIN') throw error;
    return at;
  }
}
