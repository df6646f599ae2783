import type { OutputStream } from '../input/stream-types';
import type { Modes } from './modes';

/**
 * `TermKey.abstract` takes these options, and so does every other instance. Times are in
 * milliseconds, and may be `Infinity`.
 */
export interface AbstractOptions extends Modes {
  /** Sets the `Flag` bits. The default is 0. */
  readonly flags?: number | undefined;
  /** Sets the `Canon` bits. The default is 0. */
  readonly canonflags?: number | undefined;
  /**
   * With `'signal'`, the default, Ctrl+C raises SIGINT. With `'key'`, it arrives as a key, as with
   * `Flag.CTRLC`.
   */
  readonly ctrlC?: 'key' | 'signal' | undefined;
  /**
   * Names the input's charset, by any ASCII-compatible label that `TextDecoder` accepts. The
   * default is the locale's charset.
   */
  readonly encoding?: string | undefined;
  /**
   * Delivers code points that arrive together and form one grapheme cluster, such as a flag emoji,
   * as one event.
   */
  readonly graphemes?: boolean | undefined;
  /**
   * Gives the same events as libtermkey 0.22, even where they differ from what the user pressed.
   */
  readonly compat?: boolean | undefined;
  /** Overrides terminfo capabilities, by short or long name. `null` removes one. */
  readonly terminfo?: Readonly<Record<string, string | Uint8Array | null>> | undefined;
  /**
   * Sets how long a lone ESC, or the start of a sequence such as `ESC [`, waits for more bytes. The
   * default is 50.
   */
  readonly waittime?: number | undefined;
  /**
   * Sets how long to wait for the rest of a partly received sequence or character. The default is
   * 500. It becomes `waittime` if that is longer, or if `compat` is on.
   */
  readonly sequenceTimeout?: number | undefined;
  /** Sets how long an unfinished paste waits for more bytes. The default is 5000. */
  readonly pasteTimeout?: number | undefined;
  /** Sets how many bytes `pushBytes` and `advisereadable` may buffer. The default is 256. */
  readonly bufferSize?: number | undefined;
  /** Limits the bytes in one paste event or control string. The default is 64 MiB. */
  readonly maxPayload?: number | undefined;
  /** Restores the terminal if the program ends or dies without `destroy()`. The default is true. */
  readonly restoreOnExit?: boolean | undefined;
}

/** `new TermKey` takes these options. */
export interface TermKeyOptions extends AbstractOptions {
  /**
   * Names the descriptor to read. The default is 0. `'tty'` opens the controlling terminal, and -1
   * means no descriptor.
   */
  readonly fd?: number | 'tty' | undefined;
  /** Names the terminal's terminfo entry. The default is `process.env.TERM`. */
  readonly term?: string | undefined;
  /**
   * With `false`, termkey takes input only while a call is waiting and JavaScript is free to
   * receive it. A child process then gets its keys even without `whileStopped`. The default is
   * true.
   */
  readonly readAhead?: boolean | undefined;
}

/** `TermKey.fromStream` takes these options. */
export interface StreamOptions extends AbstractOptions {
  /** Names the type of the terminal at the other end. The default is `process.env.TERM`. */
  readonly term?: string | undefined;
  /** Modes and queries are written to this stream. */
  readonly output?: OutputStream | undefined;
}
