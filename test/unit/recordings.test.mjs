import { describe, expect, test } from 'vitest';
import { decode, pressedChords } from '../support/events.mjs';
import { recordings } from '../support/files.mjs';

// macOS's entry for xterm says that Backspace sends 0x08, which these terminals send for Ctrl+H.
const terminfo = process.platform === 'darwin' ? { kbs: '\x7f' } : undefined;

// Over SSH, TERM is often wrong or has no entry.
describe.each([undefined, 'xterm-256color', null])(
  'with TERM %s (undefined: as recorded)',
  (claim) => {
    test.each(recordings)('every key press of $file is right', ({ rows }) => {
      const wrong = rows.flatMap(({ term, hex, accept }) => {
        const options = { term: claim === undefined ? term : claim, terminfo };
        const chords = pressedChords(decode(Buffer.from(hex, 'hex'), options));
        return chords.length === 1 && accept.includes(chords[0]) ? [] : [{ hex, accept, chords }];
      });
      expect(rows.length).toBeGreaterThan(100);
      expect(wrong).toEqual([]);
    });
  },
);
