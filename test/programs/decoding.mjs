// Decodes a table of inputs, and seeded mixtures of them, and uses all that an event has.
import { encode, Format, parseChord, TermKey } from 'termkey';
import { DIALECTS, KEYS, nameOf, PASTES, REPORTS } from './inputs.mjs';
import { args, see, seeded } from './observer.mjs';

const INPUTS = [...KEYS, ...REPORTS, ...PASTES];
const GETTERS = ['name', 'ctrl', 'alt', 'shift', 'super', 'wheel', 'clicks', 'plainText'];
const { term = 'xterm-256color', ...options } = DIALECTS[args[0]];

function decoded(chunks, describe) {
  const tk = TermKey.abstract(term, options);
  const events = chunks.flatMap((chunk) => (chunk === null ? tk.flush() : tk.decode(chunk)));
  const described = events.map((event) => describe(event, tk));
  tk.destroy();
  return described;
}

const attempt = (call) => {
  try {
    return call();
  } catch (error) {
    return error.code;
  }
};

const chords = INPUTS.flatMap((input) => decoded([input, null], ({ chord }) => chord ?? []).flat());
const valid = [...new Set(chords)].filter((chord) => attempt(() => parseChord(chord)).chord);

for (const input of INPUTS) {
  const seeAll = (what, describe) =>
    see(`${what} of ${nameOf(input)}`, decoded([input, null], describe));
  seeAll('the fields', (event) => [event, String(event)]);
  seeAll('the getters', (event) => GETTERS.map((getter) => event[getter]));
  seeAll('the matches', (event) => valid.filter((chord) => event.is(chord)).sort());
  seeAll('the notation', (event, tk) =>
    [0, Format.VIM, Format.URWID].map((format) => tk.strfkey(event, format)),
  );
  seeAll('the encoding', (event) =>
    ['legacy', 1, 31].map((keyboard) => encode(event, { keyboard })?.toString()),
  );
}

const SPELLINGS = [
  'Ctrl+C',
  'ctrl+shift+A',
  'A',
  'Alt+X',
  'cmd+PgUp',
  'ctrl++',
  '+',
  ' ',
  '-',
  '^',
  '<',
];
for (const chord of [
  ...SPELLINGS,
  'ctrl+ ',
  'ctrl+-',
  'alt+<',
  'ctrl+^',
  'F13',
  'kpenter',
  'minus',
]) {
  see(
    `the chord ${nameOf(chord)}`,
    attempt(() => [parseChord(chord), encode(chord)?.toString()]),
  );
}

const below = seeded(1);
for (let round = 0; round < 400; round++) {
  const bytes = Buffer.from(Array.from({ length: 6 }, () => INPUTS[below(INPUTS.length)]).join(''));
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.findLast(Boolean).length) {
    chunks.push(bytes.subarray(at, at + 1 + below(12)));
    // A flush stands for a timeout, which cuts a sequence in two.
    if (!below(5)) chunks.push(null);
  }
  see(
    `mixture ${round}`,
    decoded([...chunks, null], (event) => event),
  );
}
