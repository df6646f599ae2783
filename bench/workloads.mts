// The bytes that every contender is given.
export interface Workload {
  readonly name: string;
  readonly bytes: Buffer;
  readonly events: number;
}

const SIZE = 1024 * 1024;
const CHUNK = 4096;
const PROSE = 'The quick brown fox, naïve as ever, left the café at 5:30 for 東京 and Москва. ';

/** A seeded choice, so that no branch predictor learns the input. */
function mix(name: string, pick: (random: (below: number) => number) => string[]): Workload {
  let state = 1;
  const random = (below: number): number => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % below;
  };
  const events: string[] = [];
  for (let size = 0; size < SIZE; ) {
    for (const event of pick(random)) {
      events.push(event);
      size += Buffer.byteLength(event);
    }
  }
  return { name, bytes: Buffer.from(events.join('')), events: events.length };
}

const WORDS = PROSE.split(/(?<= )/);
const KEYS = [
  ...['[A', '[B', '[C', '[D', '[1;5C', '[1;5D', '[1;2A', '[H', '[F', '[3~', '[5~', '[6~'],
  ...['OP', 'OQ', '[15~', '[17~', '[24~', 'b', 'f', 'd'],
]
  .map((rest) => `\x1b${rest}`)
  .concat('\x01', '\x05', '\x0b', '\x17');

export const streams: readonly Workload[] = [
  mix('typed text', (random) => [...(WORDS[random(WORDS.length)] as string)]),
  mix('arrows, F keys, Ctrl, Alt', (random) => [KEYS[random(KEYS.length)] as string]),
  mix('SGR mouse motion', (random) => [`\x1b[<35;${1 + random(200)};${1 + random(60)}M`]),
  mix('kitty chords', (random) => [`\x1b[${97 + random(26)};${[3, 5, 6, 7][random(4)]}u`]),
];

function paste(name: string, line: string): Workload {
  const text = line.repeat(Math.ceil((8 * SIZE) / Buffer.byteLength(line)));
  return { name, bytes: Buffer.from(`\x1b[200~${text}\x1b[201~`), events: 1 };
}

export const pastes: readonly Workload[] = [
  paste('one 8 MiB paste', 'for (const key of tk.decode(chunk)) count += key.chord.length;\n'),
  paste('the same, not ASCII', `${PROSE}\n`),
];

export function chunksOf({ bytes }: Workload): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, index) =>
    bytes.subarray(index * CHUNK, (index + 1) * CHUNK),
  );
}
