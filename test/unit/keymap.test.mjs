import { Keymap } from 'termkey/keymap';
import { afterEach, expect, test, vi } from 'vitest';
import { decode, names } from '../support/events.mjs';

afterEach(() => vi.useRealTimers());

function keymapFor(sequences, options) {
  const log = [];
  const bindings = sequences.map((each) => [each, (keys) => log.push(`${each}=${names(keys)}`)]);
  const keymap = new Keymap(Object.fromEntries(bindings), {
    unmatched: (event) => log.push(String(event)),
    ...options,
  });
  const feed = (input) => {
    for (const event of decode(input)) keymap.feed(event);
    return log.splice(0).join(' | ');
  };
  return { keymap, feed };
}

const BINDINGS = ['Ctrl+X ctrl+s', 'g g', 'g', 'a b c', 'b d', '5', 'kp5', 'enter'];
const [RELEASE, CTRL, MOVE] = ['\x1b[97;1:3u', '\x1b[57442;5u', '\x1b[<35;1;1M'];

test.each([
  ['\x18\x13', 'Ctrl+X ctrl+s=ctrl+x,ctrl+s'],
  ['gggx', 'g g=g,g | g=g | x'],
  ['abx', 'a | b | x'],
  ['abd', 'a | b d=b,d'],
  ['5\x1bOu\x1bOM', '5=5 | kp5=kp5 | enter=kpenter'],
  [`a${RELEASE}b${CTRL}${MOVE}c`, 'a (release) | leftcontrol | move at 1:1 | a b c=a,b,c'],
  [`a${RELEASE}x`, 'a | a (release) | x'],
  ['g\x1b[200~g\x1b[201~', 'g=g | paste "g"'],
])('%j gives %s', (input, log) => expect(keymapFor(BINDINGS).feed(input)).toBe(log));

test('the timeout counts from the last key, and then the shorter binding runs', () => {
  vi.useFakeTimers();
  const { feed } = keymapFor(BINDINGS, { timeout: 100 });
  const after = (milliseconds, input) => vi.advanceTimersByTime(milliseconds) && feed(input);
  expect([feed('g'), after(99, MOVE), after(1, '')]).toEqual(['', '', 'g=g | move at 1:1']);
  expect([feed('a'), after(99, 'b'), after(99, ''), after(1, '')]).toEqual(['', '', '', 'a | b']);
});

test('pending and next tell where a sequence stands, and bindings come and go', () => {
  const { keymap, feed } = keymapFor(['ctrl+x Ctrl+S', 'ctrl+x b', 'q'], { timeout: Infinity });
  expect(keymap.next).toEqual(['ctrl+x', 'q']);
  feed('\x18');
  keymap.add('ctrl+x K', () => {}).remove('CTRL+x b');
  expect([names(keymap.pending), keymap.next]).toEqual([['ctrl+x'], ['ctrl+s', 'shift+k']]);
  keymap.flush();
  expect([feed(''), keymap.pending]).toEqual(['ctrl+x', []]);
});

test('a handler that throws costs no later key', async () => {
  const { keymap, feed } = keymapFor(['g g']);
  keymap.add('g', () => {
    throw new Error('boom');
  });
  expect(() => feed('gx')).toThrow('boom');
  expect(feed('y')).toBe('x | y');
});

test.each([
  [() => new Keymap({ 'ctrl+x nope': () => {} }), /nope/],
  [() => new Keymap({ '': () => {} }), /chord/],
  [() => new Keymap({ a: 'save' }), /handler of "a"/],
  [() => new Keymap({}, { timout: 1 }), /timout/],
  [() => new Keymap().feed('a'), /event/],
])('%s throws', (misuse, message) => expect(misuse).toThrow(message));

test('next is in the order of the bindings that are left', () => {
  const keymap = new Keymap({ 'a x': () => {}, b: () => {}, 'a y': () => {} });
  keymap.remove('a x');
  expect(keymap.next).toEqual(['b', 'a']);
});

function modal() {
  const log = [];
  const say = (what) => () => log.push(what);
  const to = (mode) => () => Object.assign(keymap, { mode });
  const keymap = new Keymap(
    { 'Ctrl + Q': { run: say('quit'), description: 'Quit' }, j: say('common') },
    {
      modes: {
        normal: {
          i: to('insert'),
          'i w': say('word'),
          x: say('delete'),
          j: { run: say('down'), description: 'Down' },
        },
        insert: { escape: to('normal') },
      },
      unmatched: (key) => log.push(`typed ${key}`),
    },
  );
  const feed = (input) => {
    for (const event of decode(input)) keymap.feed(event);
    return log.splice(0).join(', ');
  };
  return { keymap, feed };
}

test('the key that ends a sequence is read in the mode that the sequence has entered', () => {
  const { keymap, feed } = modal();
  expect([feed('xjix'), keymap.mode]).toEqual(['delete, down, typed x', 'insert']);
  expect(feed('j\x11\x1b[27ux')).toBe('common, quit, delete');
});

test('a key that is held back is read in a mode that the program sets meanwhile', () => {
  const { keymap, feed } = modal();
  expect([feed('i'), keymap.next]).toEqual(['', ['w']]);
  keymap.mode = 'insert';
  expect(feed('w')).toBe('typed i, typed w');
  expect(() => Object.assign(keymap, { mode: 'visaul' })).toThrow(/normal.*insert.*visaul/);
});

test('list gives the bindings in force, and add and remove take a mode', () => {
  const { keymap } = modal();
  const listed = () => keymap.list().map((each) => Object.values(each).join('|'));
  expect(listed()).toEqual([
    'ctrl+q|Quit|',
    'i||normal',
    'i w||normal',
    'x||normal',
    'j|Down|normal',
  ]);
  expect([keymap.remove('escape'), keymap.remove('escape', { mode: 'insert' })]).toEqual([
    false,
    true,
  ]);
  keymap.add('<C-w>', () => {}, { mode: 'insert' }).mode = 'insert';
  expect(listed()).toEqual(['ctrl+q|Quit|', 'j||', 'ctrl+w||insert']);
});

test('a keymap with no modes keeps whatever a subclass puts in `mode`', () => {
  const { keymap, feed } = keymapFor(['g g']);
  feed('g');
  keymap.mode = 7;
  expect([keymap.mode, feed('g')]).toEqual([7, 'g g=g,g']);
});
