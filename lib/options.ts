import type { OutputStream } from './sources/stream-types';
import type { Modes } from './terminal/modes';

/** Options of an instance with no descriptor. Times are in milliseconds, and may be `Infinity`. */
export interface AbstractOptions extends Modes {
  /** `Flag` bits. */
  readonly flags?: number | undefined;
  /** `Canon` bits. */
  readonly canonflags?: number | undefined;
  /** Whether Ctrl+C raises SIGINT, the default, or is a key as with `Flag.CTRLC`. */
  readonly ctrlC?: 'key' | 'signal' | undefined;
  /** Any ASCII-compatible label of `TextDecoder`. Default the locale's charset. */
  readonly encoding?: string | undefined;
  /** Code points that arrive together and form one cluster, such as a flag, are one event. */
  readonly graphemes?: boolean | undefined;
  /** Give the events of libtermkey 0.22, and not what the user pressed. */
  readonly compat?: boolean | undefined;
  /** Capabilities by short or long name, which replace terminfo's. `null` removes one. */
  readonly terminfo?: Readonly<Record<string, string | Uint8Array | null>> | undefined;
  /** How long a lone Escape or a bare introducer waits. Default 50. */
  readonly waittime?: number | undefined;
  /** The wait within a sequence or a character. Default 500, or `waittime` if longer or with `compat`. */
  readonly sequenceTimeout?: number | undefined;
  /** How long an open paste waits. Default 5000. */
  readonly pasteTimeout?: number | undefined;
  /** How many bytes `pushBytes` and `advisereadable` may hold. Default 256. */
  readonly bufferSize?: number | undefined;
  /** The most bytes in one paste event or control string. Default 64 MiB. */
  readonly maxPayload?: number | undefined;
  /** Restore the terminal if the program ends or dies without `destroy()`. Default true. */
  readonly restoreOnExit?: boolean | undefined;
}

/** Options of `new TermKey`. */
export interface TermKeyOptions extends AbstractOptions {
  /** A descriptor (default 0), -1 for none, or `'tty'` for the controlling terminal. */
  readonly fd?: number | 'tty' | undefined;
  /** The terminal's type. Default `process.env.TERM`. */
  readonly term?: string | undefined;
  /**
   * With `false`, input is taken only while a call waits and JavaScript is free to receive it, so a
   * child that is started without `whileStopped` gets its keys. Default true.
   */
  readonly readAhead?: boolean | undefined;
}

/** Options of `TermKey.fromStream`. */
export interface StreamOptions extends AbstractOptions {
  /** The type of the terminal at the other end. Default `process.env.TERM`. */
  readonly term?: string | undefined;
  /** Where modes and queries are written. */
  readonly output?: OutputStream | undefined;
}
