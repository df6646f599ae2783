// The bytes that every contender is given.
export interface Workload {
  readonly name: string;
  readonly bytes: Buffer;
  readonly events: number;
}

type Appetite = (bytes: number, events: number) => boolean;

const SIZE = 1024 * 1024;
const CHUNK = 4096;
const PROSE = 'The quick brown fox, naïve as ever, left the café at 5:30 for 東京 and Москва. ';

/** A seeded choice, so that no branch predictor learns the input. */
function mix(
  name: string,
  wantsMore: Appetite,
  pick: (random: (below: number) => number) => string[],
): Workload {
  let state = 1;
  const random = (below: number): number => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % below;
  };
  const events: string[] = [];
  for (let size = 0; wantsMore(size, events.length); ) {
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

const mixes = (wantsMore: Appetite): Workload[] => [
  mix('typed text', wantsMore, (random) => [...(WORDS[random(WORDS.length)] as string)]),
  mix('arrows, F keys, Ctrl, Alt', wantsMore, (random) => [KEYS[random(KEYS.length)] as string]),
  mix('SGR mouse motion', wantsMore, (random) => [
    `\x1b[<35;${1 + random(200)};${1 + random(60)}M`,
  ]),
  mix('kitty chords', wantsMore, (random) => [
    `\x1b[${97 + random(26)};${[3, 5, 6, 7][random(4)]}u`,
  ]),
];

export const streams: readonly Workload[] = mixes((bytes) => bytes < SIZE);
export const shortStreams: readonly Workload[] = mixes((_, events) => events < 100_000);

export const PASTED_LINES: Readonly<Record<string, string>> = {
  'a paste of ASCII': 'for (const key of tk.decode(chunk)) count += key.chord.length;\n',
  'a paste, not ASCII': `${PROSE}\n`,
};

export function paste(name: string, line: string, mebibytes = 8): Workload {
  const size = Buffer.byteLength(line);
  const bytes = Buffer.alloc(Math.floor((mebibytes * SIZE) / size) * size + 12);
  bytes.fill(line, 6).write('\x1b[200~');
  bytes.write('\x1b[201~', bytes.length - 6);
  return { name, bytes, events: 1 };
}

export const pastes: readonly Workload[] = Object.entries(PASTED_LINES).map(([name, line]) =>
  paste(name, line),
);

export function chunksOf({ bytes }: Workload): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, index) =>
    bytes.subarray(index * CHUNK, (index + 1) * CHUNK),
  );
}
