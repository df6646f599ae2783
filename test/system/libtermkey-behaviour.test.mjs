// Our C library and `compat: true` against Debian's libtermkey 0.22, as a black box.
import { join } from 'node:path';
import fc from 'fast-check';
import { Canon, Flag, Format } from 'termkey';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { recordings, root, temporaryFolder } from '../support/files.mjs';
import { installLibrary, run } from '../support/system.mjs';
import { answerInTypeScript } from './libtermkey-probe.mjs';

const folder = temporaryFolder(afterAll);
const probe = join(folder, 'probe');
let ours;

beforeAll(async () => {
  ours = await installLibrary(folder);
  await run('cc', [join(root, 'test/system/libtermkey_probe.c'), '-ltermkey', '-o', probe]);
});

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

function ask(
  verb,
  { input = '', numbers = [], term = 'screen', flags = Flag.UTF8, canonflags = 0 },
) {
  return { verb, term, flags, canonflags, bytes: Buffer.from(input), numbers };
}

const asLine = ({ verb, term, flags, canonflags, bytes, numbers }) =>
  `${verb} ${term} ${flags} ${canonflags} x${bytes.toString('hex')} ${numbers.join(' ')}\n`;

async function answerInC(questions, env) {
  const output = await run(probe, [], { input: questions.map(asLine).join(''), env });
  return output.split('\n').slice(0, -1);
}

const withoutC = (answer) => answer.replace(/\{\d[^}]*\}/g, '');

async function expectAgreement(questions) {
  const [debian, library] = await Promise.all([answerInC(questions), answerInC(questions, ours)]);
  const typescript = answerInTypeScript(questions);
  const differences = questions.flatMap((question, at) =>
    library[at] === debian[at] && typescript[at] === withoutC(debian[at])
      ? []
      : [[asLine(question), debian[at], library[at], typescript[at]].join(' | ')],
  );
  expect(debian).toHaveLength(questions.length);
  expect([differences.length, ...differences.slice(0, 10)]).toEqual([0]);
}

const TERMS = [
  'xterm-256color',
  'screen',
  'tmux-256color',
  'rxvt-unicode-256color',
  'linux',
  'vt100',
  'xterm-kitty',
  'unknown-terminal',
];
const SETTINGS = [
  ...[
    0,
    Flag.NOINTERPRET,
    Flag.CONVERTKP,
    Flag.SPACESYMBOL,
    Flag.RAW,
    Flag.NOTERMIOS | Flag.CTRLC | Flag.EINTR,
  ].map((flag) => ({ flags: flag | Flag.UTF8 })),
  { flags: Flag.RAW },
  { canonflags: Canon.DELBS },
  { canonflags: Canon.SPACESYMBOL | Canon.DELBS },
];

function wellFormed(term) {
  const { constantFrom: oneOf, integer, tuple } = fc;
  const number = (min, max) => integer({ min, max });
  const join = (...parts) =>
    tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map(
      (all) => all.join(''),
    );
  const modifier = fc.oneof(fc.constant(''), join(';', number(1, 16)));
  const text = fc.string({ unit: oneOf(...'az AZ09;:=/é'), maxLength: 20 });
  const key = fc.oneof(
    number(0, 127)
      .filter((code) => code !== 27)
      .map((code) => String.fromCharCode(code))
      .filter((character) => !'[]OP'.includes(character)),
    oneOf(...'éß€あ😀'),
    join('\x1b[1', modifier, oneOf(...'ABCDEFHPQRSZ')),
    join('\x1b[', oneOf(...'ABCDEFHZ')),
    join('\x1bO', oneOf(...'ABCDEFHPQRSMXjklmnopqrstuvwxy')),
    join(
      '\x1b[',
      number(1, 36).filter((code) => code !== 27),
      modifier,
      '~',
    ),
    join('\x1b[', fc.oneof(number(1, 200), number(0x2000, 0x2100)), modifier, 'u'),
    join('\x1b[27;', number(1, 16), ';', number(1, 200), '~'),
  );
  const place = join(';', number(1, 255), ';', number(1, 255));
  const reports = [
    join('\x1b[?', number(1, 255), ';', number(1, 255), 'R'),
    join('\x1b[', oneOf('', '?'), number(1, 127), ';', number(0, 4), '$y'),
    join('\x1b', oneOf('P', ']'), text, '\x1b\\'),
    join('\x1b[', oneOf('', '?', '>'), number(0, 9999), modifier, oneOf('c', 'n', 't', '$z', ' q')),
  ];
  // Where terminfo's mouse prefix is SGR's, 0.22 misreads those reports.
  if (!/^xterm-256/.test(term))
    reports.push(join('\x1b[<', number(0, 127), place, oneOf('M', 'm')));
  const x10 = (min, max) => number(min + 32, max + 32).map((code) => String.fromCharCode(code));
  reports.push(join('\x1b[M', x10(0, 95), x10(1, 95), x10(1, 95)));
  const event = fc.oneof(key, join('\x1b', key), ...reports);
  const ending = oneOf('', '', '\x1b', '\x1b[', '\x1bO', '\x1b[1;', '\x1b\x1b');
  return join(
    fc.array(event, { maxLength: 6 }).map((events) => events.join('')),
    ending,
  );
}

describe('decoding', () => {
  test.each(recordings)('the recordings of $file', ({ rows }) => {
    // 0.22 runs the numbers around a colon together.
    const inputs = rows
      .map(({ term, hex }) => ({ term, input: Buffer.from(hex, 'hex') }))
      .filter(({ input }) => !/\x1b\[[\d;]*:/.test(input));
    return expectAgreement(
      SETTINGS.flatMap((setting) => inputs.map((each) => ask('decode', { ...setting, ...each }))),
    );
  });

  test.each(TERMS)('generated input under %s, with each flag', (term) => {
    const inputs = fc.sample(wellFormed(term), { seed: 22, numRuns: 2000, unbiased: true });
    // Strings are bytes in C, and text in TypeScript.
    const comparable = ({ flags }, input) =>
      flags !== Flag.RAW || !/\x1b[P\]][^\x1b]*é/.test(input);
    return expectAgreement(
      SETTINGS.flatMap((setting) =>
        inputs
          .filter((input) => comparable(setting, input))
          .map((input) => ask('decode', { term, input, ...setting })),
      ),
    );
  });
});

describe('notation', () => {
  const keys = [
    ...[...range(32, 126), 0xe9, 0x20ac, 0x1f600].map((code) => [0, code]),
    ...[1, 5, 12, 63].map((number) => [1, number]),
    ...range(1, 59).map((sym) => [2, sym]),
  ];
  const formats = range(0, 127);
  const written = () =>
    formats.flatMap((format) =>
      keys.flatMap((key) =>
        range(0, 7).map((modifiers) => ask('format', { numbers: [...key, modifiers, format] })),
      ),
    );

  test('strfkey, for all symbols, modifiers and formats', () => expectAgreement(written()));

  test('strfkey of the events that are no keys', () => {
    const inputs = [
      '\x1b[<20;5;3M',
      '\x1b[<33;5;3M',
      '\x1b[<0;5;3m',
      '\x1b[<66;1;1M',
      '\x1b[?3;5R',
      '\x1bPx\x1b\\',
      '\x1b]x\x1b\\',
      '\x1b[5z',
    ];
    const all = formats.flatMap((format) => [format, format | Format.MOUSE_POS]);
    return expectAgreement(
      all.flatMap((format) => inputs.map((input) => ask('show', { input, numbers: [format] }))),
    );
  });

  test('strpkey, for all that strfkey writes', async () => {
    const questions = written();
    const texts = await answerInC(questions);
    const parsing = questions.map(({ numbers }, at) =>
      ask('parse', { input: texts[at].replace(/\{\d+\}$/, ''), numbers: [numbers[3]] }),
    );
    // With LOWERSPACE, 0.22 takes a capital for a key's name, and does not read `f1`.
    const misread = ({ bytes, numbers }) =>
      numbers[0] & Format.LOWERSPACE && /([A-Z]|f\d+)>?$/.test(bytes);
    await expectAgreement(parsing.filter((question) => !misread(question)));
  });

  test('strpkey, with white space and signs', () => {
    const places = [' @ (3, 5)', '@(3,5)', '  @  ( 3,  5)x', '\t@\t(+3,\t+5)', ' @ (03,005)', ' '];
    const mice = places.flatMap((place) =>
      ['2', ' 2', '+2'].map((n) => `MousePress(${n})${place}`),
    );
    return expectAgreement(
      [...mice, 'F 1', 'F+1', 'F01', 'C-F\t3'].map((input) =>
        ask('parse', { input, numbers: [Format.MOUSE_POS] }),
      ),
    );
  });

  test('keycmp', () => {
    const some = [
      [0, 32],
      [0, 97],
      [0, 65],
      [1, 1],
      [1, 2],
      [2, 1],
      [2, 5],
      [2, 6],
      [2, 7],
    ].flatMap((key) => [0, 1, 4].map((modifiers) => [...key, modifiers]));
    const pairs = some.flatMap((left) => some.map((right) => [...left, ...right]));
    return expectAgreement(
      range(0, 3).flatMap((canonflags) =>
        pairs.map((numbers) => ask('compare', { numbers, canonflags })),
      ),
    );
  });

  test('key names', async () => {
    const naming = [-1, ...range(1, 59), 64, 65, 999].map((sym) => ask('name', { numbers: [sym] }));
    const names = [...(await answerInC(naming)), 'up', 'Nothing'];
    await expectAgreement([
      ...naming,
      ...names.flatMap((name) => [name, `${name}+x`].map((input) => ask('lookup', { input }))),
    ]);
  });
});

test.each([
  [
    'SGR mouse under xterm',
    'decode',
    { term: 'xterm-256color', input: '\x1b[<0;5;3M' },
    '[3 0 1,1,3,5]',
  ],
  ['rxvt mouse', 'decode', { input: '\x1b[32;5;7M' }, '[3 0 1,1,7,5]'],
  ['a line beyond 1023', 'decode', { input: '\x1b[<0;5;1500M' }, '[3 0 1,1,1500,5]'],
  ['a large mode', 'decode', { input: '\x1b[?2026;2$y' }, '[5 0 63,2026,2]'],
  ['colons', 'decode', { input: '\x1b[97:65;2u' }, '[0 1 97]'],
  ['an OSC that ends in BEL', 'decode', { input: '\x1b]11\x07' }, '[7 0 3131]'],
  ['0x9c within a character', 'decode', { input: '\x1b]0;✳\x1b\\' }, '[7 0 303be29cb3]'],
  ['TERM=hp2392', 'decode', { term: 'hp2392', input: '\x1bA' }, '[2 0 7]'],
  ['a private CSI with the final byte of a key', 'decode', { input: '\x1b[?A' }, '[-1 0 3f41]'],
  ['an intermediate before such a byte', 'decode', { input: '\x1b[1$A' }, '[-1 0 240041,1]'],
  ['a modifier field of 0', 'decode', { input: '\x1b[1;0A' }, '[2 0 7]'],
  ['CSI u with no key', 'decode', { input: '\x1b[u' }, '[-1 0 75]'],
  ['a surrogate', 'decode', { input: '\x1b[55296u' }, '[-1 0 75,55296]'],
  [
    'a control byte within a CSI',
    'decode',
    { input: '\x1b[1\x03a' },
    '[0 2 91][0 0 49][0 4 99][0 0 97]',
  ],
  ['strfkey of a mode report', 'show', { input: '\x1b[?1;2$y' }, 'Mode(?1=2)'],
  ['strpkey with LOWERSPACE', 'parse', { input: 'B', numbers: [Format.LOWERSPACE] }, '[0 0 66]'],
])("0.22's defect is not kept: %s", async (_, verb, question, right) => {
  const questions = [ask(verb, question)];
  const debian = await answerInC(questions).catch(() => ['it dies']);
  const answers = [...(await answerInC(questions, ours)), ...answerInTypeScript(questions)];
  expect(answers.map(withoutC)).toEqual([right, right]);
  expect(withoutC(debian[0])).not.toBe(right);
});
