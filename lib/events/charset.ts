// Charsets other than UTF-8. TextDecoder has the tables; the core needs only the shape.
import type { ByteString } from '../addon/addon';
import { outOfRange } from '../base/checks';
import { Lead } from '../generated/native';

export interface Charset {
  /** A `Lead` for each byte from 0x80 on. */
  readonly leads: ByteString;
  decode(bytes: Uint8Array): string;
  /** For one character, whose bytes are packed into a number with the first highest. */
  character(packed: number): string;
}

type Batches = InstanceType<typeof TextDecoder>;

const NOT_ASCII_COMPATIBLE = /^(utf-16|iso-2022|replacement)/;
const MAX_REMEMBERED = 1 << 16;
const known = new Map<string, Charset>();

function leadsOf(decoder: Batches): ByteString {
  /** What the bytes give so far: '' if more must follow. */
  const probe = (...bytes: number[]): string => {
    const text = decoder.decode(Uint8Array.from(bytes), { stream: true });
    decoder.decode();
    return text;
  };
  const bytes = Array.from({ length: 0x80 }, (_, index) => 0x80 + index);
  const starts = bytes.filter((byte) => probe(byte) === '');
  const asciiFollows = starts.some((byte) => /^[^A\ufffd]$/u.test(probe(byte, 0x41)));
  const leadOf = (byte: number): number => {
    if (!starts.includes(byte)) return starts.length === 0 && probe(byte) < '\xa0' ? 0 : 1;
    const digitFollows = probe(byte, 0x30) === '' ? Lead.DIGIT_FOLLOWS : 0;
    return (
      (probe(byte, 0xb0) === '' ? 3 : 2) | digitFollows | (asciiFollows ? Lead.ASCII_FOLLOWS : 0)
    );
  };
  return String.fromCharCode(...bytes.map(leadOf));
}

function describe(decoder: Batches): Charset {
  const characters = new Map<number, string>();
  // As a stream, since some versions of Node otherwise take windows-1252 for Latin-1.
  const decode = (bytes: Uint8Array): string =>
    decoder.decode(bytes, { stream: true }) + decoder.decode();
  return {
    leads: leadsOf(decoder),
    decode,
    character(packed) {
      let text = characters.get(packed);
      if (text !== undefined) return text;
      text = decode(Buffer.from((packed >>> 0).toString(16), 'hex')) || '\ufffd';
      if (characters.size < MAX_REMEMBERED) characters.set(packed, text);
      return text;
    },
  };
}

function find(label: string): Charset | 'utf-8' | undefined {
  let decoder: Batches;
  try {
    decoder = new TextDecoder(label);
  } catch {
    return undefined;
  }
  const { encoding } = decoder;
  if (encoding === 'utf-8') return encoding;
  if (NOT_ASCII_COMPATIBLE.test(encoding)) return undefined;
  if (!known.has(encoding)) known.set(encoding, describe(decoder));
  return known.get(encoding);
}

export function charsetForLabel(label: string): Charset | 'utf-8' {
  const found = find(label);
  if (found) return found;
  throw outOfRange('encoding', 'an ASCII-compatible label that TextDecoder knows', label);
}

/** For a name such as `ja_JP.eucJP`. Undefined if its bytes are best left as they are. */
export function charsetForLocale(locale: string): Charset | undefined {
  const name = (/\.([^@]*)/.exec(locale)?.[1] ?? '').toLowerCase();
  const label = name
    .replace(/^iso[-_]?8859[-_]?/, 'iso-8859-')
    .replace(/^(euc|koi8|big5|tis)-?(?=.)/, '$1-')
    .replace(/^(cp932|pck|shift-?jis)$/, 'shift_jis')
    .replace(/^cp(949|874)$/, 'windows-$1')
    .replace(/^(cp936|euc-cn)$/, 'gbk');
  // Bytes are Latin-1 already, which TextDecoder would take for windows-1252.
  const found = label === 'iso-8859-1' ? undefined : find(label);
  return found === 'utf-8' ? undefined : found;
}
