// The life of one TermKey: starting, stopping, lending the terminal, and being destroyed.
import { addon, type Session } from '../addon/addon';
import { openSession } from '../addon/opening';
import { nextTurn } from '../addon/turns';
import {
  noDescriptorError,
  stateError,
  stoppedError,
  systemError,
  throwLater,
} from '../base/errors';
import { Flag } from '../generated/native';
import type { Emitter } from '../input/listeners';
import { NO_SOURCE } from '../input/source';
import type { KeyboardSupport } from '../query/methods';
import type { Question } from '../query/queries';
import type { Patience } from '../query/sender';
import { Reader } from '../sharing/client';
import type { CheckedOptions } from './checked-options';
import type { Settings } from './settings';
import { TerminalSetup } from './setup';
import type { Output } from './stream-output';
import { isOwnTerminal, userChoices } from './user-choices';

/** `lent` is stopped for `whileStopped`, with those who wait still waiting. */
type State = 'started' | 'stopped' | 'lent' | 'destroyed';

export class Instance {
  state: State = 'stopped';
  readonly fd: number;
  readonly settings: Settings;
  readonly reader: Reader;
  readonly setup: TerminalSetup;
  readonly #emitter: Emitter;
  readonly #output: Output | undefined;
  #loans = 0;
  /** `'suspend'` has been emitted, and `'resume'` has not. */
  #owesResume = false;

  constructor({ origin, settings, modes, stream, output }: CheckedOptions, emitter: Emitter) {
    const open = openSession(origin, settings.dialect, ['smkx', 'rmkx']);
    this.fd = open.fd;
    this.settings = settings;
    this.#emitter = emitter;
    const user = isOwnTerminal(open.terminal, stream) ? userChoices() : undefined;
    settings.leastWaittime = user?.escapeDelay ?? 0;
    settings.applyTo(open.session);
    this.reader = new Reader(open, {
      stream,
      emitter,
      readsAhead: settings.readsAhead,
      charset: settings.charset,
      graphemes: settings.graphemes,
      willRest: () => this.#willRest(),
      hasWoken: () => this.#hasWoken(),
      wasRefreshed: () => process.nextTick(() => this.setup.refresh()),
      wasContinued: () => process.nextTick(() => this.#wasContinued()),
      // The other end has gone, so there is nothing to restore at exit.
      hasEnded: () => this.#output?.isLocal === false && this.#output.close(),
    });
    this.#output =
      output &&
      (require('./stream-output') as typeof import('./stream-output')).outputFor(
        output,
        origin.restoreOnExit,
      );
    this.setup = new TerminalSetup(modes, {
      open,
      reader: this.reader,
      output: this.#output,
      terminal: this.reader.terminal ?? output ?? this,
      term: origin.term ?? '',
      refusesAuto: user?.legacyKeyboard ?? false,
      settings,
    });
    try {
      if (!(settings.flags & Flag.NOSTART)) this.start();
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** The native session, for a call named `method`. */
  session(method: string): Session {
    if (this.state !== 'destroyed') return this.reader.session;
    throw stateError(`${method}: this TermKey has been destroyed`);
  }

  startedSession(method: string): Session {
    const session = this.session(method);
    if (this.state !== 'started') throw stoppedError(method);
    return session;
  }

  requireInput(method: string): void {
    this.session(method);
    if (this.reader.source === NO_SOURCE) throw noDescriptorError(method);
  }

  start(): void {
    this.session('start');
    if (this.state === 'started') {
      this.setup.update(true);
    } else {
      this.#owesResume = false;
      this.#enterStarted(nextTurn());
    }
  }

  stop(): void {
    const { delivery, conversation } = this.reader;
    this.session('stop');
    this.state = 'stopped';
    this.setup.undo();
    if (delivery.someoneWaits) delivery.release(stoppedError('waitkey'));
    conversation?.release(this.reader, () => stoppedError('query'));
  }

  destroy(): void {
    if (this.state === 'destroyed') return;
    this.state = 'destroyed';
    try {
      this.setup.undo();
    } finally {
      this.#output?.close();
      this.reader.close();
    }
  }

  async lend<Result>(borrower: () => Result): Promise<Awaited<Result>> {
    const { terminal, session } = this.reader;
    if (this.#hasTerminal) this.#emitter.emit('suspend');
    if (this.state === 'started') this.state = 'lent';
    // The loan comes first, so that no other reader wakes when this one stops.
    const loan = this.state === 'destroyed' ? undefined : terminal?.lend(session);
    this.#loans++;
    try {
      if (this.state === 'lent') this.setup.undo();
      return await (loan ? loan.run(borrower) : borrower());
    } finally {
      this.#takeBack(loan?.end);
    }
  }

  /** A dormant instance keeps its settings, but has no modes on, and reads for no listener. */
  setDormant(isDormant: boolean): void {
    if (isDormant === this.setup.isDormant) return;
    this.setup.isDormant = isDormant;
    this.reader.delivery.restListeners(isDormant);
    if (this.state !== 'started') return;
    // Only a full stop reads the replies and reports that are on their way.
    if (isDormant) this.setup.undo();
    this.setup.apply();
  }

  suspend(): void {
    this.session('suspend');
    if (process.platform === 'win32')
      throw systemError('ENOSYS', 'suspend', 'Windows has no job control');
    if (!this.reader.terminal) throw systemError('ENOTTY', 'suspend', 'no terminal is read');
    if (this.#hasTerminal) this.#emitter.emit('suspend');
    // Stopping would read them too, but has nowhere to keep them.
    if (this.state === 'started') this.reader.session.collectReplies();
    addon.suspend();
    this.setup.forgetHeldKeys();
    // The news that the terminal is set up again comes with a batch, even with an empty one.
    if (this.#hasTerminal) this.reader.decoder.take(0, 0);
  }

  ask<Answer>(question: Question<Answer>, timeout: number): Promise<Answer | null> {
    return this.#query(timeout, (patience, resolve) =>
      this.setup.asking.interviewer.ask(question, { ...patience, resolve }),
    );
  }

  async askKeyboard(timeout: number): Promise<KeyboardSupport> {
    if (this.setup.asksForKeyboard) {
      await this.#query(timeout, (patience, resolve) =>
        this.setup.asking.keyboard.await(patience, resolve),
      );
    } else {
      this.startedSession('query');
    }
    return this.setup.keyboardSupport;
  }

  #query<Answer>(
    timeout: number,
    ask: (patience: Patience, resolve: (answer: Answer | null) => void) => void,
  ): Promise<Answer | null> {
    this.requireInput('query');
    this.startedSession('query');
    const { reader } = this;
    return new Promise((resolve, reject) => {
      const patience = { turn: nextTurn(), timeout, keepsAlive: true, reject };
      if (reader.delivery.ending) resolve(null);
      else reader.withTurn(patience.turn, () => ask(patience, resolve), 'asks');
    });
  }

  get #hasTerminal(): boolean {
    return this.state === 'started' && this.reader.hasModes;
  }

  #enterStarted(turn?: number): void {
    this.state = 'started';
    try {
      this.setup.apply(turn);
    } catch (error) {
      if (this.state === 'started') this.stop();
      throw error;
    }
  }

  #takeBack(endLoan: (() => void) | undefined): void {
    const returns = --this.#loans === 0 && this.state === 'lent';
    try {
      if (returns) this.#enterStarted();
    } finally {
      endLoan?.();
    }
    if (!returns) return;
    // If another reader still has the terminal, 'resume' has to wait for that one.
    this.#owesResume = !this.#hasTerminal;
    if (this.#hasTerminal) this.#emitter.emit('resume');
  }

  #willRest(): void {
    this.setup.loseTerminal();
    if (this.state !== 'started' || this.#owesResume) return;
    this.#owesResume = true;
    this.#announce('suspend');
  }

  #hasWoken(): void {
    this.setup.discoverKeyboard();
    if (!this.#owesResume) return;
    process.nextTick(() => {
      if (!this.#owesResume || !this.#hasTerminal) return;
      this.#owesResume = false;
      this.#announce('resume');
    });
  }

  #wasContinued(): void {
    this.setup.forgetHeldKeys();
    if (!this.#hasTerminal) return;
    // From the background, the terminal could not be asked about its keyboard.
    this.setup.discoverKeyboard();
    this.#announce('resume');
  }

  /** For where a listener's error has no caller of its own to go to. */
  #announce(event: 'suspend' | 'resume'): void {
    try {
      this.#emitter.emit(event);
    } catch (error) {
      throwLater(error);
    }
  }
}
