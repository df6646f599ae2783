// What one instance asks of its terminal: its settings and modes, and its questions.
import { addon, type Setup, utf8Bytes } from '../core/addon';
import type { OpenSession } from '../core/session';
import { LOWEST_TURN } from '../core/turns';
import { ModeBit, Role } from '../generated/native';
import type { Reader } from '../reading/reader';
import { type Asker, QUERY_TIMEOUT } from '../terminal/conversation';
import { Keyboard } from '../terminal/keyboard';
import { type CurrentModes, modeBits, NO_MODES } from '../terminal/modes';
import type { Question } from '../terminal/questions';
import type { Output } from '../terminal/stream-output';
import type { Settings } from './settings';

interface Parts {
  readonly open: OpenSession<'smkx' | 'rmkx'>;
  readonly reader: Reader;
  /** For a stream. */
  readonly output: Output | undefined;
  readonly settings: Settings;
}

export class TerminalSetup {
  modes: CurrentModes;
  isDormant = false;
  readonly #parts: Parts;
  #withheld = 0;
  #startedAt = 0;
  readonly #keyboard = new Keyboard(
    (question, resolve, late) =>
      this.ask(question, {
        turn: LOWEST_TURN,
        timeout: QUERY_TIMEOUT,
        keepsAlive: false,
        resolve,
        reject() {},
        late,
      }),
    () => this.update(),
  );

  constructor(modes: CurrentModes, parts: Parts) {
    this.modes = modes;
    this.#parts = parts;
  }

  /** Starts the reader. With no `turn`, it counts as having started when it last did. */
  apply(turn = this.#startedAt, afresh = false): void {
    const { reader, output } = this.#parts;
    const setup = this.#setup();
    this.#startedAt = turn;
    reader.start(setup, turn, afresh);
    if (reader.isStarted) output?.setUp(setup, afresh);
    this.discoverKeyboard();
  }

  /** Brings the terminal into line with the flags and the modes, if the reader is started. */
  update(afresh = false): void {
    if (this.#parts.reader.isStarted) this.apply(undefined, afresh);
  }

  /** Keeps the modes with these `ModeBit`s off, whatever the program has asked for. */
  withhold(bits: number): void {
    if (bits === this.#withheld) return;
    this.#withheld = bits;
    this.update();
  }

  undo(): void {
    const { reader, output } = this.#parts;
    if (!reader.isStarted) return;
    this.#keyboard.interrupt();
    reader.stop();
    const drained = output?.restore();
    if (drained) reader.session.append(Buffer.from(drained, 'latin1'), false);
  }

  discoverKeyboard(): void {
    const { keyboard } = this.#modesInForce;
    // On a Windows console, Kitty bits are honoured by way of its own protocol too.
    const hasBitsForConsole = this.#isConsole && keyboard !== 'legacy' && keyboard !== 0;
    if (keyboard === 'auto' || hasBitsForConsole) this.#keyboard.discover();
  }

  /** The terminal is going to another reader, so its silence will say nothing. */
  interruptDiscovery(): void {
    this.#keyboard.interrupt();
  }

  /** Returns false, and never settles `asker`, if there is no terminal that can be asked this. */
  ask<Answer>(question: Question<Answer>, asker: Omit<Asker<Answer>, 'reader'>): boolean {
    const { open, output, reader } = this.#parts;
    const isLocal = open.terminal !== undefined || output?.isLocal;
    const shows = question.showsInAppleTerminal && process.env.TERM_PROGRAM === 'Apple_Terminal';
    if (reader.role !== Role.ACTIVE || reader.source.hasEnded || (isLocal && shows)) return false;
    return reader.conversation.ask(question, { ...asker, reader }, (bytes) =>
      (output ?? open.session).write(bytes),
    );
  }

  get #modesInForce(): CurrentModes {
    const { altScreen, hideCursor, custom } = this.modes;
    return this.isDormant
      ? { ...NO_MODES, keypad: false, altScreen, hideCursor, custom }
      : this.modes;
  }

  get #isConsole(): boolean {
    return process.platform === 'win32' && this.#parts.open.terminal !== undefined;
  }

  #setup(): Setup {
    const { open, settings } = this.#parts;
    const modes = this.#modesInForce;
    // A console may give pasted text as key records.
    const pastesKeys = this.#isConsole && modes.paste ? ModeBit.ENCODED_KEYS : 0;
    const { custom, keypad } = modes;
    return {
      style: addon.styleForFlags(settings.flags),
      modes: (modeBits(modes, this.#keyboard.protocol) | pastesKeys) & ~this.#withheld,
      keypadOn: keypad ? open.capabilities.smkx : '',
      keypadOff: keypad ? open.capabilities.rmkx : '',
      customOn: custom ? utf8Bytes(custom.set) : '',
      customOff: custom ? utf8Bytes(custom.reset) : '',
    };
  }
}
