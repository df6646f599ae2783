import { describe, expect, test } from 'vitest';
import { names, take } from '../support/events.mjs';
import { KITTY, openPty } from '../support/pty.mjs';

const WIN32 = { '\x1b[?9001$p': '\x1b[?9001;2$y' };
const XTERM = { '\x1b[>c': '\x1b[>41;379;0c' };

async function open(replies, options = { releases: true }) {
  const terminal = openPty();
  terminal.answer(replies);
  const tk = terminal.open(options);
  const support = await tk.query.keyboard();
  /** What is held after each of the next `count` events. */
  async function heldAfter(input, count) {
    terminal.type(input);
    const held = [];
    while (held.length < count) held.push(await tk.waitkey().then(() => [...tk.held].join(' ')));
    return held;
  }
  return { terminal, tk, support, heldAfter };
}

test.each([
  ['kitty', KITTY, { releases: true }, { protocol: 'kitty', releases: true }],
  [
    'kitty, with no releases asked for',
    KITTY,
    { keyboard: 'auto' },
    { protocol: 'kitty', releases: false },
  ],
  ['Windows', WIN32, { releases: true }, { protocol: 'win32', releases: true }],
  ['xterm', XTERM, { releases: true }, { protocol: 'modifyOtherKeys', releases: false }],
  ['an unknown terminal', {}, { releases: true }, { protocol: 'legacy', releases: false }],
  ['kitty, with no protocol asked for', KITTY, {}, { protocol: 'legacy', releases: false }],
])('query.keyboard() on %s', async (_, replies, options, support) => {
  expect((await open(replies, options)).support).toEqual(support);
});

describe('held', () => {
  test('follows each delivered event, in the order pressed', async () => {
    const { heldAfter } = await open(KITTY);
    const input = '\x1b[119;;119u\x1b[13u\x1b[119;1:2;119u\x1b[119;1:3u\x1b[13;1:3u';
    expect(await heldAfter(input, 5)).toEqual(['w', 'w enter', 'w enter', 'enter', '']);
  });

  test.each([
    ['kitty', KITTY, '\x1b[47:63;2;63u\x1b[47;1:3u'],
    ['Windows', WIN32, '\x1b[191;53;63;1;16;1_\x1b[191;53;47;0;0;1_'],
  ])('is not stranded by letting Shift go first, on %s', async (_, replies, input) => {
    expect(await (await open(replies)).heldAfter(input, 2)).toEqual(['?', '']);
  });

  test('is emptied by losing the focus, of which a program hears only if it asked', async () => {
    const { terminal, tk, heldAfter } = await open(KITTY);
    expect(terminal.output()).toContain('\x1b[?1004h');
    expect(await heldAfter('\x1b[A\x1b[O\x1b[I\x1b[B', 2)).toEqual(['up', 'down']);
    tk.setModes({ focus: true });
    terminal.type('\x1b[O');
    expect([names(await take(tk, 1)), tk.held.size]).toEqual([['focus'], 0]);
  });

  test('is emptied by losing the terminal', async () => {
    const { terminal, tk, heldAfter } = await open(KITTY);
    await heldAfter('\x1b[A\x1b[B', 1);
    terminal.type('\x1b[?62c');
    expect(await tk.whileStopped(() => tk.held.size)).toBe(0);
    // The release of a key that was pressed before has gone to the child.
    expect([names(await take(tk, 1)), tk.held.size]).toEqual([['down'], 0]);
  });

  test('stays empty where no releases come', async () => {
    expect(await (await open(XTERM)).heldAfter('a\x1b[A\x1b[13;2u', 3)).toEqual(['', '', '']);
    expect(await (await open(KITTY)).heldAfter('é\x1b[0;;229u', 2)).toEqual(['', '']);
  });

  test('can be assigned, as it could before it existed', () => {
    expect(Object.assign(openPty().open(), { held: 1 }).held).toBe(1);
  });
});
