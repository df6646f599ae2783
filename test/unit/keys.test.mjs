import { Canon, Flag, Mod, Sym } from 'termkey';
import { describe, expect, test } from 'vitest';
import { bytes, decode, names } from '../support/events.mjs';

const cases = (table) =>
  Object.entries(table).map(([input, chords]) => [JSON.stringify(input), input, chords]);
const chordsOf = (input, options) => names(decode(input, options)).join(' ');

function family(name, table, options) {
  describe(name, () => {
    test.each(cases(table))('%s', (_, input, chords) =>
      expect(chordsOf(input, options)).toBe(chords),
    );
  });
}

family('text and control codes', {
  'aZ ?+': 'a shift+z space ? +',
  'éЖß日😀': 'é shift+ж ß 日 😀',
  '\r\t\n\0\x01\x1a\x1c\x1d\x1e\x1f':
    'enter tab ctrl+j ctrl+space ctrl+a ctrl+z ctrl+\\ ctrl+] ctrl+^ ctrl+_',
  '\x7f\b': 'backspace ctrl+backspace',
});

family('Escape and Alt', {
  '\x1b': 'escape',
  '\x1bj\x1bJ\x1bé\x1b\r\x1b\x01\x1b\x7f':
    'alt+j alt+shift+j alt+é alt+enter ctrl+alt+a alt+backspace',
  '\x1b\x1b': 'alt+escape',
  '\x1b\x1b\x1b': 'alt+escape escape',
  '\x1b\x1b[A': 'alt+up',
  '\x1b[': 'alt+[',
  '\x1bO': 'alt+shift+o',
  '\x1bP': 'alt+shift+p',
  '\x1b]': 'alt+]',
  '\x1b_': 'alt+_',
  '\x1b]\x03': 'alt+] ctrl+c',
  '\x1b]ab\x03': 'escape ] a b ctrl+c',
  '\x1b[1;': 'unknown-csi',
  '\x1b[1\x1b[B': 'unknown-csi down',
  '\x1b\x1b[I': 'escape focus',
  '\x1b\x1b[<0;1;1M': 'escape mouse',
  '\x1b\x1b]11;x\x07': 'escape osc',
  '\x1b\x1b[200~a\x1b[201~': 'escape paste',
});

family('CSI and SS3', {
  '\x1b[A\x1b[B\x1b[C\x1b[D\x1b[H\x1b[F\x1b[E\x1b[Z': 'up down right left home end begin shift+tab',
  '\x1bOA\x1bOH\x1bOP\x1bOS': 'up home f1 f4',
  '\x1b[1~\x1b[2~\x1b[3~\x1b[4~\x1b[5~\x1b[6~': 'home insert delete end pageup pagedown',
  '\x1b[11~\x1b[15~\x1b[17~\x1b[24~\x1b[34~': 'f1 f5 f6 f12 f20',
  '\x1b[1;2P\x1b[1;2R\x1b[1;8D\x1b[15;3~\x1b[1;9A':
    'shift+f1 shift+f3 ctrl+alt+shift+left alt+f5 super+up',
  '\x1bO5P\x1bO1;2Q\x1b[5C': 'ctrl+f1 shift+f2 ctrl+right',
  '\x1bOp\x1bOy\x1bOM\x1bOk\x1bOX': 'kp0 kp9 kpenter kpplus kpequals',
});

family('rxvt and the Linux console', {
  '\x1b[a\x1bOd': 'shift+up ctrl+left',
  '\x1b[3$a\x1b[5^\x1b[7@\x1b[11^': 'shift+delete a ctrl+pageup ctrl+shift+home ctrl+f1',
  '\x1b[[A\x1b[[E': 'f1 f5',
});

family('mintty, PuTTY and the rest of rxvt', {
  '\x1b[1;5p\x1b[1;5u\x1b[1;5y\x1b[1;7q\x1b[1;5m': 'ctrl+0 ctrl+5 ctrl+9 ctrl+alt+1 ctrl+-',
  '\x1b[[5~\x1b[[6~\x1b[[99~a': 'pageup pagedown unknown-csi a',
  '\x1b[e\x1bOe': 'shift+begin ctrl+begin',
  '\x1bOza\x1bO5ga\x1bOg\x1bOY': 'unknown-csi a unknown-csi a unknown-csi unknown-csi',
});

family('modifyOtherKeys', {
  '\x1b[27;5;13~\x1b[27;5;105~\x1b[27;2;32~': 'ctrl+enter ctrl+i shift+space',
  '\x1b[27;6;65~\x1b[27;6;63~\x1b[27;5;127~': 'ctrl+shift+a ctrl+? ctrl+backspace',
  '\x1b[27;5;65~': 'ctrl+a',
});

family('the kitty protocol', {
  '\x1b[27u\x1b[13;2u\x1b[127u\x1b[9;5u': 'escape shift+enter backspace ctrl+tab',
  '\x1b[97;64u': 'ctrl+alt+shift+super+hyper+meta+a',
  '\x1b[97;65u\x1b[97;133u\x1b[1;193A': 'a ctrl+a up',
  '\x1b[97:65;2u\x1b[47:63;2u\x1b[47:63;6u\x1b[47;2;63u': 'shift+a ? ctrl+? ?',
  '\x1b[13~\x1b[R\x1b[57376u\x1b[57398u': 'f3 f3 f13 f35',
  '\x1b[57399u\x1b[57414u\x1b[57417u\x1b[57427~': 'kp0 kpenter kpleft begin',
  '\x1b[57358u\x1b[57363u\x1b[57430u\x1b[57440u': 'capslock menu mediaplaypause mutevolume',
  '\x1b[57441;2u\x1b[57448;6u\x1b[57453u': 'leftshift shift+rightcontrol isolevel3shift',
});

describe('the fields of a key', () => {
  const fields = (input, options) => ({ ...decode(input, options)[0] });

  test('a character, a function key and a symbol', () => {
    const common = { action: 'press', modifiers: 0 };
    expect(fields('É')).toEqual({
      ...common,
      type: 'unicode',
      chord: 'shift+é',
      codepoint: 0xc9,
      utf8: 'É',
      text: 'É',
    });
    expect(fields('\x1b[15~')).toEqual({
      ...common,
      type: 'function',
      chord: 'f5',
      number: 5,
      text: '',
    });
    expect(fields('\x7f')).toEqual({
      ...common,
      type: 'keysym',
      chord: 'backspace',
      sym: Sym.DEL,
      text: '',
    });
  });

  test('kitty: alternates, actions and locks', () => {
    expect(fields('\x1b[1089:1057:99;194:2u')).toMatchObject({
      codepoint: 1089,
      shifted: 1057,
      baseLayout: 99,
      action: 'repeat',
      modifiers: Mod.SHIFT | Mod.CAPSLOCK | Mod.NUMLOCK,
    });
    expect(fields('\x1b[3;1:3~')).toMatchObject({ chord: 'delete', action: 'release' });
  });

  test.each(
    cases({
      '\x1b[97;2u': 'A',
      '\x1b[97;65u': 'A',
      '\x1b[97;1:3u': '',
      '\x1b[97;5u': '',
      '\x1ba': '',
      '\r': '',
      '\x1bOu': '5',
      '\x1b[0;;229u': 'å',
      '\x1b[101;;101:769:128512u': 'e\u0301😀',
      '\x1b[97;;97:27:55296u': 'a',
    }),
  )('%s types its text', (_, input, text) => expect(fields(input).text).toBe(text));

  test('every functional key of kitty has a name of its own', () => {
    const codes = Array.from({ length: 57454 - 57358 + 1 }, (_, index) => 57358 + index);
    const chords = codes.map((code) => chordsOf(`\x1b[${code}u`));
    expect(
      chords.filter((chord) => !/^[a-z][a-z0-9]+$/.test(chord) || chord === 'unknown'),
    ).toEqual([]);
    expect(new Set(chords).size).toBe(codes.length);
  });
});

describe('flags', () => {
  test('NOINTERPRET gives Ctrl with a letter', () => {
    expect(chordsOf('\r\t\b\x1b', { flags: Flag.NOINTERPRET })).toBe('ctrl+m ctrl+i ctrl+h ctrl+[');
  });

  test('CONVERTKP gives what the keypad types, and keeps its bytes', () => {
    const keys = decode('\x1bOu\x1bOk\x1b[57419u', { flags: Flag.CONVERTKP });
    expect(names(keys)).toEqual(['5', '+', 'up']);
    expect(String(keys[0].raw)).toBe('\x1bOu');
  });

  test('RAW makes each byte a character, unless UTF8 is set too', () => {
    const keys = decode('é', { flags: Flag.RAW });
    expect(keys.map((key) => [key.codepoint, ...key.raw])).toEqual([
      [0xc3, 0xc3],
      [0xa9, 0xa9],
    ]);
    expect(chordsOf('é', { flags: Flag.RAW | Flag.UTF8 })).toBe('é');
    expect(chordsOf(bytes('\x9bA'), { flags: Flag.RAW })).toBe('up');
  });

  test('SPACESYMBOL and DELBS choose the canonical form', () => {
    expect(decode(' ', { flags: Flag.SPACESYMBOL })[0]).toMatchObject({
      sym: Sym.SPACE,
      text: ' ',
    });
    expect(decode('\x7f', { canonflags: Canon.DELBS })[0].sym).toBe(Sym.BACKSPACE);
  });
});

test.each(['\x80', '\x9b', '\xc3', '\xc0\xaf', '\xed\xa0\x80', '\xf4\x90\x80\x80', '\xff'])(
  'malformed UTF-8 %j is one U+FFFD, and costs no other key',
  (input) => {
    const [bad, next] = decode(bytes(`${input}a`));
    expect([bad.codepoint, bad.raw, next.chord]).toEqual([0xfffd, bytes(input), 'a']);
  },
);

describe('compat', () => {
  // libtermkey reads function keys only as far as the first that is missing.
  const terminfo = {
    kf13: '\x1b[1;2P',
    ...Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`kf${n + 1}`, `\x1bf${n}.`])),
  };

  test.each([
    ['\x1b[1;2P', 'shift+f1', 'f13'],
    ['\x1b[1~\x1b[4~', 'home end', 'find select'],
    ['\b', 'ctrl+backspace', 'ctrl+h'],
    ['\x1b[200~a\x1b[201~\x1b[I', 'paste focus', 'unknown-csi a unknown-csi unknown-csi'],
    ['\x1b_a\x1b\\', 'apc', 'alt+_ a alt+\\'],
    ['\x81', '\ufffd', 'ctrl+alt+shift+a'],
    ['\x1b[1;', 'unknown-csi', 'alt+[ 1 ;'],
  ])('%j', (input, today, compat) => {
    expect(chordsOf(bytes(input))).toBe(today);
    expect(chordsOf(bytes(input), { terminfo, compat: true })).toBe(compat);
  });
});
