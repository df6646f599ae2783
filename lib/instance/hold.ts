// One instance's hold on its terminal: the settings and modes that it wants, and its questions.
import { addon, utf8Bytes } from '../core/addon';
import { type OpenSession, startSession, stopSession } from '../core/session';
import { HUMBLE_TURN } from '../core/turns';
import { ModeBit } from '../generated/native';
import type { Settings } from '../sources/settings';
import { type Asker, type Conversation, type Party, QUERY_TIMEOUT } from '../terminal/conversation';
import { Keyboard } from '../terminal/keyboard';
import { type CurrentModes, modeBits } from '../terminal/modes';
import { kittyFlags, type Question } from '../terminal/questions';
import type { Output } from '../terminal/stream-output';

interface Parts {
  readonly open: OpenSession<'smkx' | 'rmkx'>;
  /** For a stream. */
  readonly output: Output | undefined;
  readonly settings: Settings;
  readonly conversation: Conversation;
  readonly party: Party;
}

export class Hold {
  modes: CurrentModes;
  isHeld = false;
  readonly #parts: Parts;
  readonly #keyboard = new Keyboard(
    (question, resolve, late) =>
      this.ask(question, {
        turn: HUMBLE_TURN,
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

  take(): void {
    this.isHeld = true;
    this.update();
  }

  /** Brings the terminal into line with the flags and the modes, if it is held. */
  update(afresh = false): void {
    if (!this.isHeld) return;
    const { open, output, settings } = this.#parts;
    const isConsole = process.platform === 'win32' && open.terminal !== undefined;
    // A console may give pasted text as key records.
    const pastesKeys = isConsole && this.modes.paste ? ModeBit.ENCODED_KEYS : 0;
    const { custom } = this.modes;
    const setup = {
      style: addon.styleForFlags(settings.flags),
      modes: modeBits(this.modes, this.#keyboard.protocol) | pastesKeys,
      keypadOn: open.capabilities.smkx,
      keypadOff: open.capabilities.rmkx,
      customOn: custom ? utf8Bytes(custom.set) : '',
      customOff: custom ? utf8Bytes(custom.reset) : '',
    };
    startSession(open, setup, afresh);
    output?.setUp(setup, afresh);
    // On a Windows console, Kitty bits are honoured by way of its own protocol too.
    const hasBitsForConsole = isConsole && this.modes.keyboard !== 'legacy' && this.modes.keyboard;
    if (this.modes.keyboard === 'auto' || hasBitsForConsole) this.#keyboard.discover();
  }

  letGo(): void {
    if (!this.isHeld) return;
    const { open, output, conversation, party } = this.#parts;
    this.isHeld = false;
    if (stopSession(open)) conversation.expectLate(kittyFlags);
    const drained = output?.restore();
    if (drained) open.session.append(Buffer.from(drained, 'latin1'), false);
    // Restoring has read the replies that were on their way.
    if (open.terminal && conversation.askers(party).length > 0) party.catchUp();
    this.#keyboard.interrupt();
  }

  write(bytes: string): boolean {
    const { open, output } = this.#parts;
    return (output ?? open.session).write(bytes);
  }

  /** Returns false, and never settles `asker`, if there is no terminal that can be asked this. */
  ask<Answer>(question: Question<Answer>, asker: Omit<Asker<Answer>, 'party'>): boolean {
    const { open, output, conversation, party } = this.#parts;
    const isLocal = open.terminal !== undefined || output?.isLocal;
    const shows = question.showsInAppleTerminal && process.env.TERM_PROGRAM === 'Apple_Terminal';
    return this.isHeld && !(isLocal && shows) && conversation.ask(question, { ...asker, party });
  }
}
