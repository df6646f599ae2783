// What terminals send, in every protocol. Nothing here comes from termkey's own encoder.
const csi = (...bodies) => bodies.map((body) => `\x1b[${body}`);
const escaped = (...keys) => keys.map((key) => `\x1b${key}`);
const pasted = (...texts) => texts.map((text) => `\x1b[200~${text}\x1b[201~`);

export const TEXT = [...'aZ5 ?[Oé€😀', 'é', '🇫🇷', 'hello', 'Open', '[Draft]', '[INFO] up', ']c'];

export const CONTROLS = [...'\0\x01\x02\x05\x06\b\t\n\v\r\x0e\x10\x14\x15\x17\x19\x1d\x1f\x7f'];

export const LEGACY_KEYS = [
  ...escaped(...'bdfB.,5é\r\x7f\x01', 'OA', 'OD', 'OH', 'OF', 'OP', 'OS', 'OM', 'Op', '\x1b[A'),
  ...csi(...'ABCDEFHZ', '1~', '2~', '3~', '4~', '5~', '6~', '7~', '8~', '11~', '15~', '24~'),
  ...csi('1;2A', '1;3D', '1;5C', '1;6H', '1;9D', '3;5~', '1;2P', '1;5S', '29~', 'a', '3^', '[A'),
];

export const ENCODED_KEYS = [
  ...csi('27u', '13;2u', '13;3u', '13;5u', '9;2u', '9;5u', '127;2u', '127;3u', '127;5u', '32;2u'),
  ...csi('32;5u', '97;5u', '97;6u', '97;3u', '97;9u', '104;5u', '105;5u', '106;5u', '109;5u'),
  ...csi('111:79;4u', '47:63;2u', '49;5u', '91;5u', '93;5u', '1092::97;5u', '1092;5u', '97;65;65u'),
  ...csi('56:123;3;123u', '97;1:2u', '97;1:3u', '1;1:3A', '57399u', '57414u', '57417u', '57441;2u'),
  ...csi('57430u', '57376u', '0;;229u', '224::48;3u', '12559;5u', '57:93;5u'),
  ...csi('27;2;13~', '27;5;9~', '27;5;97~', '27;6;65~', '27;3;127~', '27;2;32~', '27;5;49~'),
  ...csi('65;30;97;1;0;1_', '65;30;97;0;0;1_', '13;28;13;1;16;1_', '38;72;0;1;264;1_'),
];

export const REPORTS = [
  ...csi('<0;12;3M', '<0;12;3m', '<32;13;3M', '<35;9;9M', '<64;1;1M', '<16;200;50M', 'M !!'),
  ...csi('32;5;5M', 'I', 'O', '48;30;100;600;800t', '?997;1n', '12;40R', '?2004;1$y', '?62;22c'),
  ...csi('>41;379;0c', '?5u', '5;6z'),
  ...escaped(']11;rgb:1e/1e/1e\x07', 'P>|tmux 3.3a\x1b\\', '_Gi=1;OK\x1b\\'),
];

export const PASTES = pasted(
  ...['', 'x', 'hello', 'one\rtwo', 'one\r\ntwo\n', '\r', '\t', 'a\tb', 'é😀', 'a\x03b\x7f'],
  ...['\x1b[31mno \x1b[0m', 'word '.repeat(40)],
);

/** Each of these comes in one read, as a paste with no brackets or keys that have piled up do. */
export const BURSTS = [
  ...['ab\x7fc', 'abc\r', 'a\rb\r', '\x1b[D\x1b[Dx', 'j'.repeat(5), 'j'.repeat(40)],
  ...[`${'j'.repeat(20)}${'k'.repeat(20)}q`, 'some text '.repeat(4), `${'some text '.repeat(4)}\t`],
  ...[
    `${'some text '.repeat(4)}\r`,
    'a line\twith a tab\r'.repeat(3),
    'a line of text\r'.repeat(20),
  ],
  'x'.repeat(1500),
  `${' '.repeat(32)}a\tb`,
];

export const KEYS = [...TEXT, ...CONTROLS, ...LEGACY_KEYS, ...ENCODED_KEYS];

/** A short name for an input. */
export const nameOf = (input) =>
  JSON.stringify(
    input.length > 36 ? `${input.slice(0, 14)}…${input.length}…${input.slice(-6)}` : input,
  );

export const DIALECTS = {
  default: {},
  compat: { compat: true },
  'every mode': { keyboard: 31, mouse: 'move', paste: true, focus: true, colorScheme: true },
  graphemes: { graphemes: true },
  'bytes, with every flag': { flags: 0b10_0111, canonflags: 3 },
  'Latin-9': { encoding: 'iso-8859-15' },
  vt220: { term: 'vt220' },
};
