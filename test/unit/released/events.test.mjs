import { TermKey } from 'termkey';
import { expect, test } from 'vitest';

const NAMES = ['name', 'time', 'ctrl', 'alt', 'shift', 'super', 'hyper', 'meta', 'wheel', 'clicks'];

test.each(['a', '\x1b[A', '\x1b[<0;1;1M', '\x1b[200~a\x1b[201~', '\x1b[I'])(
  'a program can give the event for %j properties of its own',
  (input) => {
    const [key, other] = TermKey.abstract(null).decode(input + input);
    const own = Object.fromEntries([...NAMES, 'plainText'].map((name) => [name, 'mine']));
    expect({ ...Object.assign(key, own) }).toEqual({ ...other, ...own });
  },
);

test('an event has a time, whatever a program has given to another', () => {
  const [key, other] = TermKey.abstract(null).decode('aa');
  Reflect.set(key, 'time', 'mine');
  expect(other.time).toBeTypeOf('number');
});
