import { Flag, TermKey } from 'termkey';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { decode, decodeChunks, names, take } from '../support/events.mjs';
import { openPty } from '../support/pty.mjs';

afterEach(() => vi.unstubAllEnvs());
const hex = (text) => Buffer.from(text, 'hex');
const texts = (events) => events.map((event) => event.text);

describe('other charsets', () => {
  test.each([
    ['koi8-r', 'ru_RU.koi8r', 'f0d2c99b', 'При⌡'],
    ['windows-1251', 'be_BY.CP1251', 'cff090', 'Прђ'],
    ['iso-8859-7', 'el_GR.ISO8859-7', 'e1e2', 'αβ'],
    ['gbk', 'zh_CN.GBK', 'd6d08140619b41', '中丂a汚'],
    ['gb18030', 'zh_CN.GB18030', '9439fc3631d6d0', '😀1中'],
    ['shift_jis', 'ja_JP.SJIS', '93fa835cb1955c', '日ソｱ表'],
    ['euc-jp', 'ja_JP.eucJP', 'c6fc8eb18fb0a1', '日ｱ丂'],
    ['euc-kr', 'ko_KR.euckr', 'c7d1', '한'],
    ['big5', 'zh_TW.BIG5', 'a4a4b35c', '中許'],
  ])('%s, by option and by locale', (encoding, locale, input, text) => {
    const keys = decode(hex(input), { encoding });
    expect([texts(keys), Buffer.concat(keys.map((key) => key.raw))]).toEqual([
      [...text],
      hex(input),
    ]);
    vi.stubEnv('LC_ALL', locale);
    expect(texts(decode(hex(`1b5b3230307e${input}1b5b3230317e`)))).toEqual([text]);
    const pieces = decode(hex(`1b5b3230307e${input.repeat(5)}1b5b3230317e`), { maxPayload: 5 });
    expect(texts(pieces).join('')).toBe(text.repeat(5));
  });

  test('Alt, capitals, and a first byte that nothing follows', () => {
    expect(names(decode(hex('1bc6e6'), { encoding: 'koi8-r' }))).toEqual(['alt+ф', 'shift+ф']);
    expect(names(decode(hex('930d93'), { encoding: 'sjis' }))).toEqual([
      '\ufffd',
      'enter',
      '\ufffd',
    ]);
  });

  test('RAW, compat and a charset that nobody knows give bytes', () => {
    for (const name of ['LC_ALL', 'LANG']) vi.stubEnv(name, 'ru_RU.KOI8-R');
    const first = (options) => decode(hex('f0'), options)[0].codepoint;
    expect([first({ flags: Flag.RAW }), first({ compat: true }), first()]).toEqual([
      0xf0, 0xf0, 0x41f,
    ]);
    vi.stubEnv('LC_ALL', 'hy_AM.ARMSCII-8');
    expect(first()).toBe(0xf0);
  });

  test('changing another flag keeps the charset', () => {
    const tk = TermKey.abstract(null, { encoding: 'koi8-r' });
    tk.flags |= Flag.CTRLC;
    expect(texts(tk.decode(hex('f0')))).toEqual(['П']);
  });

  test.each(['klingon', 'utf-16le', 'iso-2022-jp'])(
    '%s is a RangeError that names it',
    (encoding) => {
      expect(() => TermKey.abstract(null, { encoding })).toThrow(RangeError);
      expect(() => TermKey.abstract(null, { encoding })).toThrow(encoding);
    },
  );
});

describe('graphemes', () => {
  const CLUSTERS = ['a', '🇸🇪', '🇳🇴', '👍🏽', 'E\u0301', '日', '👩‍👩‍👧', 'x'];

  test('each cluster is one event, which answers to its chord', () => {
    const keys = decodeChunks([`${CLUSTERS.join('')}\r\u0301`], { graphemes: true });
    expect(texts(keys)).toEqual([...CLUSTERS, '', '\u0301']);
    expect(keys[4]).toMatchObject({ codepoint: 69, utf8: 'E\u0301', raw: Buffer.from('E\u0301') });
    expect(keys.filter((key) => !key.is(key.chord))).toEqual([]);
  });

  test('no batch cuts one', () => {
    const keys = decodeChunks([`x${'🇸🇪'.repeat(20_000)}`], { graphemes: true });
    expect([keys.length, new Set(texts(keys))]).toEqual([20_001, new Set(['x', '🇸🇪'])]);
  });

  test('what arrives apart stays apart, and nothing waits', async () => {
    const terminal = openPty();
    const tk = terminal.open({ graphemes: true, waittime: Infinity });
    terminal.type('👍🏽e');
    const first = [tk.waitkeySync(), tk.waitkeySync()];
    terminal.type('\u0301');
    expect(texts([...first, ...(await take(tk, 1))])).toEqual(['👍🏽', 'e', '\u0301']);
  });
});
