import { Canon, Flag, KeyType, Result, TermKey } from 'termkey';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { names } from '../support/events.mjs';

afterEach(() => vi.unstubAllEnvs());

test('getkey gives a key, a preview, or nothing', () => {
  const tk = TermKey.abstract(null);
  expect(tk.getkey()).toEqual({ result: Result.NONE, key: null });
  expect(tk.pushBytes('a\x1b')).toBe(2);
  expect(tk.getkey()).toMatchObject({ result: 'key', key: { type: KeyType.UNICODE, chord: 'a' } });
  expect(tk.getkey()).toMatchObject({
    result: 'again',
    key: { chord: 'escape', raw: Buffer.of(27) },
  });
  tk.pushBytes('[');
  expect(tk.getkey()).toMatchObject({ result: 'again', key: { chord: 'alt+[' } });
  expect(tk.getkeyForce()).toMatchObject({ result: 'key', key: { chord: 'alt+[' } });
  expect(tk.getkeyForce().result).toBe('none');
});

test('a preview of a paste keeps what it held then', () => {
  const tk = TermKey.abstract(null);
  tk.pushBytes('\x1b[200~é');
  const first = tk.getkey().key;
  tk.pushBytes('!');
  expect([tk.getkey().key.text, first.text, first.complete]).toEqual(['é!', 'é', false]);
});

test('the buffer holds 256 bytes until it is resized', () => {
  const tk = TermKey.abstract(null);
  expect([tk.bufferSize, tk.pushBytes('x'.repeat(300)), tk.bufferRemaining]).toEqual([256, 256, 0]);
  expect(tk.pushBytes('y')).toBe(0);
  tk.getkey();
  expect(tk.bufferRemaining).toBe(1);
  tk.bufferSize = 1000;
  expect([tk.bufferRemaining, tk.flush().length]).toEqual([745, 255]);
});

test('decode keeps an unfinished sequence, and flush forces it', () => {
  const tk = TermKey.abstract(null);
  expect(names(tk.decode('a\x1b[1;'))).toEqual(['a']);
  expect(names(tk.decode('5A\x1b'))).toEqual(['ctrl+up']);
  expect([names(tk.flush()), tk.flush(), tk.decode('')]).toEqual([['escape'], [], []]);
});

test('a change of flags holds at once, also after input in bulk', () => {
  const tk = TermKey.abstract(null);
  const chords = () => new Set(names(tk.decode('\r'.repeat(500))));
  expect(chords()).toEqual(new Set(['enter']));
  tk.flags = Flag.NOINTERPRET;
  expect(chords()).toEqual(new Set(['ctrl+m']));
  expect(tk.flags).toBe(Flag.NOINTERPRET | Flag.UTF8);
});

test('the two SPACESYMBOL bits mirror each other', () => {
  const tk = TermKey.abstract(null, Flag.SPACESYMBOL);
  expect(tk.canonflags).toBe(Canon.SPACESYMBOL);
  tk.canonflags = Canon.DELBS;
  expect(tk.flags & Flag.SPACESYMBOL).toBe(0);
});

test.each([
  [{}, Flag.UTF8, Flag.RAW],
  [{ LANG: 'C' }, Flag.UTF8, Flag.RAW],
  [{ LANG: 'de_DE.ISO-8859-1' }, Flag.RAW, Flag.RAW],
  [{ LANG: 'en_US.utf8' }, Flag.UTF8, Flag.UTF8],
  [{ LANG: 'en_US.UTF-8', LC_CTYPE: 'ru_RU.KOI8-R' }, Flag.RAW, Flag.UTF8],
])('the locale %j chooses the encoding', (locale, today, compat) => {
  for (const name of ['LC_ALL', 'LC_CTYPE', 'LC_MESSAGES', 'LANG']) vi.stubEnv(name, locale[name]);
  expect([new TermKey(-1).flags, new TermKey({ fd: -1, compat: true }).flags]).toEqual([
    today,
    compat,
  ]);
});

describe('misuse', () => {
  test.each([
    [() => new TermKey({ mous: 'drag' }), TypeError, /mous/],
    [() => new TermKey({ mouse: 'all' }), TypeError, /mouse/],
    [() => new TermKey({ keyboard: 32 }), RangeError, /keyboard/],
    [() => new TermKey({ waittime: -1 }), RangeError, /waittime/],
    [() => new TermKey({ maxPayload: 2 ** 40 }), RangeError, /maxPayload/],
    [() => new TermKey({ terminfo: { kbs: 8 } }), TypeError, /terminfo.kbs/],
    [() => new TermKey({ term: 'a\0b' }), TypeError, /term/],
    [() => new TermKey(1.5), RangeError, /fd/],
    [() => new TermKey('stdin'), TypeError, /fd/],
    [() => new TermKey(null), TypeError, /options/],
    [() => new TermKey(-1, 1 << 20), RangeError, /flags/],
    [() => TermKey.abstract(7), TypeError, /term/],
    [() => TermKey.abstract(null, { fd: 0 }), TypeError, /fd/],
    [() => TermKey.fromStream({}), TypeError, /stream/],
    [() => TermKey.abstract(null).decode([1]), TypeError, /bytes/],
    [() => TermKey.abstract(null).pushBytes(new Uint16Array(1)), TypeError, /bytes/],
    [() => TermKey.abstract(null).setModes({ paste: 1 }), TypeError, /paste/],
    [() => TermKey.abstract(null).strfkey({ type: 'keysym' }), TypeError, /key.sym/],
  ])('%s', (misuse, type, message) => {
    expect(misuse).toThrow(type);
    expect(misuse).toThrow(message);
  });

  test('a bad descriptor is EBADF', () => {
    expect(() => new TermKey(9999)).toThrow(expect.objectContaining({ code: 'EBADF', errno: -9 }));
  });

  test('reading with no descriptor is EBADF', async () => {
    const tk = TermKey.abstract(null);
    const error = expect.objectContaining({ code: 'EBADF', syscall: expect.any(String) });
    await expect(tk.waitkey()).rejects.toEqual(error);
    await expect(tk.query.version()).rejects.toEqual(error);
    for (const read of [
      () => tk.waitkeySync(),
      () => tk.advisereadable(),
      () => tk.on('key', () => {}),
    ]) {
      expect(read).toThrow(error);
    }
  });

  test('reading while stopped is EINVAL, and loses nothing', () => {
    const tk = TermKey.abstract(null, Flag.NOSTART);
    tk.pushBytes('a');
    expect(() => tk.getkey()).toThrow(expect.objectContaining({ code: 'EINVAL' }));
    tk.start();
    expect(tk.getkey().key.chord).toBe('a');
  });

  test('use after destroy says so', async () => {
    const tk = TermKey.abstract(null);
    tk[Symbol.dispose]();
    tk.destroy();
    await expect(tk.waitkey()).rejects.toThrow(/destroyed/);
    for (const method of ['start', 'stop', 'getkey', 'flush', 'waitkeySync', 'suspend']) {
      expect(() => tk[method]()).toThrow(/destroyed/);
    }
    expect(() => tk.decode('a')).toThrow(/destroyed/);
  });

  test('destroying from inside an argument is an error and no crash', () => {
    const tk = TermKey.abstract(null);
    const key = {
      type: 'keysym',
      get sym() {
        tk.destroy();
        return 1;
      },
    };
    expect(() => tk.strfkey(key)).toThrow(/closed/);
  });
});
