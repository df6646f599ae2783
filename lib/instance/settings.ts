// The flags, sizes and timeouts that steer decoding.
import type { NativeClient } from '../addon/addon';
import { localeEncoding } from '../addon/opening';
import * as check from '../base/checks';
import { type Charset, charsetForLabel, charsetForLocale } from '../events/charset';
import { Canon as CANON_BITS, Flag as FLAG_BITS } from '../generated/constants';
import { Canon, Default, Dialect, Flag } from '../generated/native';

export const SETTING_OPTIONS = [
  'flags',
  'canonflags',
  'waittime',
  'bufferSize',
  'compat',
  'sequenceTimeout',
  'pasteTimeout',
  'maxPayload',
  'encoding',
  'graphemes',
  'ctrlC',
  'readAhead',
] as const;

const SEQUENCE_TIMEOUT = 500;
const PASTE_TIMEOUT = 5000;
const ENCODINGS = Flag.RAW | Flag.UTF8;
// A full buffer and a full payload together must fit one JavaScript string.
const MAX_BUFFER_SIZE = 128 * 1024 * 1024;
const MAX_PAYLOAD = 256 * 1024 * 1024;

const withBit = (bits: number, bit: number, set: number): number =>
  set ? bits | bit : bits & ~bit;

/** Timeouts are whole milliseconds, or -1 for none. */
export class Settings {
  readonly dialect: Dialect;
  flags: number;
  canonflags = 0;
  waittime: number = Default.WAITTIME;
  /** If the user sets `TERMKEY_ESCDELAY`, `waittime` is never shorter than that. */
  leastWaittime = 0;
  bufferSize: number = Default.BUFFER_SIZE;
  readonly graphemes: boolean;
  readonly readsAhead: boolean;
  /** The charset applies while `Flag.UTF8` is not set. */
  charset: Charset | undefined;
  readonly #sequenceTimeout: number | undefined;
  #appliedCharset: Charset | undefined;
  readonly #pasteTimeout: number;
  readonly #maxPayload: number;

  constructor(given: { readonly [Option in (typeof SETTING_OPTIONS)[number]]?: unknown }) {
    const { compat = false, flags = 0, canonflags = 0, waittime, bufferSize } = given;
    const {
      sequenceTimeout,
      pasteTimeout = PASTE_TIMEOUT,
      maxPayload = Default.MAX_PAYLOAD,
    } = given;
    this.dialect = check.boolean('compat', compat) ? Dialect.COMPAT : Dialect.DEFAULT;
    this.flags = localeEncoding(this.dialect);
    this.#chooseCharset(given.encoding);
    // A charset sets `RAW` too. But in the options, `RAW` is the program's own, and means plain bytes.
    if (check.integer('flags', flags) & Flag.RAW) this.charset = undefined;
    this.setFlags(flags);
    if (given.ctrlC !== undefined) {
      const isKey = check.oneOf('ctrlC', given.ctrlC, ['key', 'signal']) === 'key';
      this.flags = withBit(this.flags, Flag.CTRLC, Number(isKey));
    }
    this.graphemes = check.boolean('graphemes', given.graphemes ?? false);
    this.readsAhead = check.boolean('readAhead', given.readAhead ?? true);
    this.setCanonflags(check.integer('canonflags', canonflags) | this.canonflags);
    if (waittime !== undefined) this.setWaittime(waittime);
    if (bufferSize !== undefined) this.setBufferSize(bufferSize);
    if (sequenceTimeout !== undefined) {
      this.#sequenceTimeout = check.milliseconds('sequenceTimeout', sequenceTimeout);
    }
    this.#pasteTimeout = check.milliseconds('pasteTimeout', pasteTimeout);
    this.#maxPayload = check.integer('maxPayload', maxPayload, 1, MAX_PAYLOAD);
  }

  /** Flags that name no encoding keep the present one. */
  setFlags(value: unknown): void {
    const flags = check.bits('flags', value, 'Flag', FLAG_BITS);
    if (flags & ~this.flags & Flag.RAW) this.charset = undefined;
    this.flags = flags & ENCODINGS ? flags : flags | (this.flags & ENCODINGS);
    this.canonflags = withBit(this.canonflags, Canon.SPACESYMBOL, flags & Flag.SPACESYMBOL);
  }

  setCanonflags(value: unknown): void {
    this.canonflags = check.bits('canonflags', value, 'Canon', CANON_BITS);
    this.flags = withBit(this.flags, Flag.SPACESYMBOL, this.canonflags & Canon.SPACESYMBOL);
  }

  setWaittime(value: unknown): void {
    this.waittime = check.milliseconds('waittime', value);
  }

  setBufferSize(value: unknown): void {
    this.bufferSize = check.integer('bufferSize', value, 1, MAX_BUFFER_SIZE);
  }

  #chooseCharset(label: unknown): void {
    if (label === undefined && (this.flags & Flag.UTF8 || this.dialect === Dialect.COMPAT)) return;
    const { LC_ALL, LC_CTYPE, LANG } = process.env;
    const charset =
      label === undefined
        ? charsetForLocale(LC_ALL || LC_CTYPE || LANG || '')
        : charsetForLabel(check.string('encoding', label));
    this.flags = charset === 'utf-8' ? Flag.UTF8 : Flag.RAW;
    this.charset = charset === 'utf-8' ? undefined : charset;
  }

  get waittimeInForce(): number {
    return this.waittime < 0 ? this.waittime : Math.max(this.waittime, this.leastWaittime);
  }

  get #timeoutInSequence(): number {
    const waittime = this.waittimeInForce;
    const likeAKey = this.dialect === Dialect.COMPAT || waittime < 0;
    return this.#sequenceTimeout ?? (likeAKey ? waittime : Math.max(waittime, SEQUENCE_TIMEOUT));
  }

  applyTo(native: NativeClient): void {
    if (this.charset !== this.#appliedCharset) native.setCharset(this.charset?.leads ?? '');
    this.#appliedCharset = this.charset;
    native.configure(
      this.flags,
      this.canonflags,
      this.bufferSize,
      this.#maxPayload,
      this.waittimeInForce,
      this.#timeoutInSequence,
      this.#pasteTimeout,
    );
  }
}
