import { describe, expect, test } from 'vitest';
import { bytes, decode, decodeChunks, names, pressedChords } from '../support/events.mjs';
import { recordings } from '../support/files.mjs';
import { keyCapabilities, run } from '../support/system.mjs';

test("every entry of Debian's ncurses-term loads, and its up arrow is read", async () => {
  const terms = (await run('toe', ['-a'])).match(/^\S+/gm);
  const misread = [];
  let checked = 0;
  for (const term of terms) {
    const keys = await keyCapabilities(term);
    const up = keys.find(([name]) => name === 'kcuu1')?.[1];
    const today = names(decodeChunks([bytes(up ?? 'a')], { term }));
    expect(decodeChunks(['a'], { term, compat: true })).toHaveLength(1);
    // Some entries give one sequence to several keys, or use plain typing for a key.
    if (!up || /^[ -~]/.test(up) || keys.filter(([, other]) => other === up).length > 1) continue;
    checked++;
    if (today.join() !== 'up') misread.push([term, up, today]);
  }
  expect(misread).toEqual([]);
  expect(checked).toBeGreaterThan(1000);
});

describe.each(recordings)('$file', ({ rows }) => {
  test('is right with its own entry installed', async () => {
    const { term } = rows[0];
    expect(await keyCapabilities(term)).not.toEqual([]);
    const isRight = ({ hex, accept }) =>
      accept.includes(pressedChords(decode(Buffer.from(hex, 'hex'), { term })).join(' '));
    expect(rows.filter((row) => !isRight(row))).toEqual([]);
  });
});
