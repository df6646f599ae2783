// The life of one TermKey: starting, stopping, lending the terminal, and being destroyed.
import { addon, type NativeClient } from '../addon/addon';
import { openClient } from '../addon/opening';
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
import type { KeyboardSupport } from '../query/methods';
import type { Query } from '../query/queries';
import type { QuerySender } from '../query/sender';
import { Client } from '../sharing/client';
import type { CheckedOptions } from './checked-options';
import type { Settings } from './settings';
import { TerminalSetup } from './setup';
import { type Output, outputFor } from './stream-output';
import { isOwnTerminal, userChoices } from './user-choices';

/** A `lent` instance is stopped for `whileStopped`, and its pending waits stay pending. */
type State = 'started' | 'stopped' | 'lent' | 'destroyed';

export class Instance {
  state: State = 'stopped';
  readonly fd: number;
  readonly settings: Settings;
  readonly client: Client;
  readonly setup: TerminalSetup;
  readonly #emitter: Emitter;
  readonly #output: Output | undefined;
  #loans = 0;
  /** `'suspend'` has been emitted, and `'resume'` has not. */
  #owesResume = false;

  constructor({ origin, settings, modes, stream, output }: CheckedOptions, emitter: Emitter) {
    const open = openClient(origin, settings.dialect, ['smkx', 'rmkx']);
    this.fd = open.fd;
    this.settings = settings;
    this.#emitter = emitter;
    const user = isOwnTerminal(open.terminal, stream) ? userChoices() : undefined;
    settings.leastWaittime = user?.escapeDelay ?? 0;
    settings.applyTo(open.native);
    this.client = new Client(open, {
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
    this.#output = output && outputFor(output, origin.restoreOnExit);
    this.setup = new TerminalSetup(modes, {
      open,
      client: this.client,
      output: this.#output,
      terminal: this.client.terminal ?? output ?? this,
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

  /** Returns the native client, or throws an error that names `method` if the instance is destroyed. */
  native(method: string): NativeClient {
    if (this.state !== 'destroyed') return this.client.native;
    throw stateError(`${method}: this TermKey has been destroyed`);
  }

  startedNative(method: string): NativeClient {
    const native = this.native(method);
    if (this.state !== 'started') throw stoppedError(method);
    return native;
  }

  requireInput(method: string): void {
    this.native(method);
    if (!this.client.source) throw noDescriptorError(method);
  }

  start(): void {
    this.native('start');
    if (this.state === 'started') {
      this.setup.update(true);
    } else {
      this.#owesResume = false;
      this.#enterStarted(nextTurn());
    }
  }

  stop(): void {
    const { delivery, matcher } = this.client;
    this.native('stop');
    this.state = 'stopped';
    this.setup.undo();
    if (delivery.polls.first) delivery.polls.release(stoppedError('poll'));
    if (delivery.someoneWaits) delivery.release(stoppedError('waitkey'));
    matcher.release(this.client, () => stoppedError('query'));
  }

  destroy(): void {
    if (this.state === 'destroyed') return;
    this.state = 'destroyed';
    try {
      this.setup.undo();
    } finally {
      this.#output?.close();
      this.client.close();
    }
  }

  async lend<Result>(borrower: () => Result): Promise<Awaited<Result>> {
    const { terminal, native } = this.client;
    if (this.#hasTerminal) this.#emitter.emit('suspend');
    if (this.state === 'started') this.state = 'lent';
    // The loan comes first, so that no other client wakes when this one stops.
    const loan = this.state === 'destroyed' ? undefined : terminal?.lend(native);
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
    this.client.delivery.restListeners(isDormant);
    if (this.state !== 'started') return;
    // Only a full stop reads the replies and reports that are on their way.
    if (isDormant) this.setup.undo();
    this.setup.apply();
  }

  suspend(): void {
    this.native('suspend');
    if (process.platform === 'win32')
      throw systemError('ENOSYS', 'suspend', 'Windows has no job control');
    if (!this.client.terminal) throw systemError('ENOTTY', 'suspend', 'no terminal is read');
    if (this.#hasTerminal) this.#emitter.emit('suspend');
    // Stopping the job reads the replies that are due too, but has no queue to keep them in.
    if (this.state === 'started') this.client.native.collectReplies();
    addon.suspend();
    this.setup.held.forget();
    // The notice that the job has continued comes with a batch, so we take an empty one.
    if (this.#hasTerminal) this.client.batches.take(0, 0);
  }

  ask<Answer>(query: Query<Answer>, timeout: number): Promise<Answer | null> {
    const sender = this.#senderForQuery();
    return sender.forProgram(timeout, (caller) => sender.send(query, caller));
  }

  async askKeyboard(timeout: number): Promise<KeyboardSupport> {
    const { setup } = this;
    if (setup.asksForKeyboard) {
      await this.#senderForQuery().forProgram(timeout, (caller) =>
        setup.keyboard.choose(caller, () => caller.resolve(null, true)),
      );
    } else {
      this.startedNative('query');
    }
    return setup.keyboardSupport;
  }

  #senderForQuery(): QuerySender {
    this.requireInput('query');
    this.startedNative('query');
    return this.setup.sender;
  }

  get #hasTerminal(): boolean {
    return this.state === 'started' && this.client.hasModes;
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
    // If another client still has the terminal, 'resume' has to wait for that one.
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
    this.setup.held.forget();
    if (!this.#hasTerminal) return;
    // From the background, the terminal could not be asked about its keyboard.
    this.setup.discoverKeyboard();
    this.#announce('resume');
  }

  /** Emits an event from our own code, where a listener's error has no caller to be thrown to. */
  #announce(event: 'suspend' | 'resume'): void {
    try {
      this.#emitter.emit(event);
    } catch (error) {
      throwLater(error);
    }
  }
}
