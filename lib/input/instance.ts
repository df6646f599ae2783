// Joins the parts of one TermKey, and moves them together between started, stopped and destroyed.
import { addon, type Session } from '../core/addon';
import { noDescriptorError, stateError, stoppedError, systemError } from '../core/errors';
import { openSession } from '../core/session';
import type { ResizeKey } from '../events/types';
import { Flag } from '../generated/native';
import { Conversation, QUERY_TIMEOUT } from '../terminal/conversation';
import { type CurrentModes, modeBits } from '../terminal/modes';
import { kittyFlags, type Question } from '../terminal/questions';
import { Backlog } from './backlog';
import type { Blueprint } from './blueprint';
import { Decoder, SLICE } from './decoder';
import { Delivery } from './delivery';
import { DescriptorPort } from './descriptor-port';
import type { Emitter } from './emitter';
import type { Inbox, Port } from './port';
import type { Settings } from './settings';
import { StreamOutput } from './stream-output';
import { StreamPort } from './stream-port';

/** `lent` is stopped for `whileStopped`, with those who wait still waiting. */
type State = 'started' | 'stopped' | 'lent' | 'destroyed';

// Few enough that the objects are still in the processor's cache when they are read.
const BATCH = 1024;
// To reach a reply we read past unread events, up to this many.
const MAX_BACKLOG_FOR_REPLY = 65_536;

export class Instance implements Inbox {
  state: State = 'stopped';
  modes: CurrentModes;
  readonly fd: number;
  readonly isTerminal: boolean;
  readonly hasInput: boolean;
  readonly settings: Settings;
  readonly decoder: Decoder;
  readonly backlog = new Backlog();
  readonly delivery: Delivery;
  readonly port: Port;
  readonly #session: Session;
  readonly #conversation: Conversation;
  #hasKitty: boolean | undefined;
  #askingForKitty = false;
  #loans = 0;
  #lastSize: ResizeKey | undefined;

  constructor({ source, settings, modes, stream, output }: Blueprint, emitter: Emitter) {
    const open = openSession(source, settings.dialect, ['smkx', 'rmkx']);
    const { session } = open;
    this.#session = session;
    this.fd = open.fd;
    this.isTerminal = open.isTerminal;
    this.hasInput = open.fd >= 0 || stream !== undefined;
    this.settings = settings;
    this.modes = modes;
    settings.applyTo(session);
    this.delivery = new Delivery(this.backlog, emitter, (waits) => this.#demand(waits));
    this.#conversation = new Conversation(
      session,
      (bytes) => this.port.write(bytes),
      () => this.delivery.schedule(),
    );
    this.decoder = new Decoder(session, {
      withoutReplies: (events) => this.#conversation.withoutReplies(events),
      resumed: () => process.nextTick(() => this.#resumed(emitter)),
      cellSize: () => this.#cellSize(),
      resized: (event) => {
        this.#lastSize = event;
      },
    });
    this.port = stream
      ? new StreamPort({
          stream,
          output: output && new StreamOutput(output, open.capabilities, source.restoreOnExit),
          session,
          decoder: this.decoder,
          settings,
          inbox: this,
        })
      : new DescriptorPort(open, this);
    try {
      if (!(settings.flags & Flag.NOSTART)) this.start();
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** The native session, for a call named `method`. */
  session(method: string): Session {
    if (this.state !== 'destroyed') return this.#session;
    throw stateError(`${method}: this TermKey has been destroyed`);
  }

  startedSession(method: string): Session {
    const session = this.session(method);
    if (this.state !== 'started') throw stoppedError(method);
    return session;
  }

  requireInput(method: string): void {
    this.session(method);
    if (!this.hasInput) throw noDescriptorError(method);
  }

  start(): void {
    this.session('start');
    if (this.state === 'started') return;
    this.state = 'started';
    try {
      this.setUp();
    } catch (error) {
      this.stop();
      throw error;
    }
    if (this.hasInput) this.delivery.setRunning(true);
  }

  stop(): void {
    this.session('stop');
    this.#halt('stopped');
    if (this.delivery.someoneWaits) this.delivery.release(stoppedError('waitkey'));
    if (this.#conversation.isWaiting) this.#conversation.release(stoppedError('query'));
  }

  destroy(): void {
    if (this.state === 'destroyed') return;
    try {
      this.#halt('destroyed');
    } finally {
      this.delivery.release();
      this.#conversation.release();
      this.backlog.takeAll();
      this.#session.close();
    }
  }

  async lend<Result>(borrower: () => Result): Promise<Awaited<Result>> {
    if (this.state === 'started') this.#halt('lent');
    this.#loans++;
    try {
      return await borrower();
    } finally {
      if (--this.#loans === 0 && this.state === 'lent') this.start();
    }
  }

  /** Brings the terminal into line with the flags and the modes. */
  setUp(): void {
    if (this.state !== 'started') return;
    const style = addon.styleForFlags(this.settings.flags);
    this.port.setUp(style, modeBits(this.modes, this.#hasKitty));
    if (this.modes.keyboard === 'auto' && this.#hasKitty === undefined) this.#askForKitty();
  }

  ask<Answer>(question: Question<Answer>, timeout: number): Promise<Answer | null> {
    this.requireInput('query');
    this.startedSession('query');
    return new Promise((resolve, reject) => {
      const asker = { timeout, keepsAlive: true, resolve, reject };
      if (this.delivery.ending || !this.#conversation.ask(question, asker)) resolve(null);
    });
  }

  /** A synchronous read ends the reader thread and may make room, so others may need it back. */
  afterSynchronousRead(): void {
    if (this.delivery.someoneWaits || this.#conversation.isWaiting || !this.hasRoom()) {
      this.delivery.schedule();
    }
  }

  hasRoom(): boolean {
    const { byteCount, size } = this.backlog;
    return byteCount < SLICE || (this.#conversation.isWaiting && size < MAX_BACKLOG_FOR_REPLY);
  }

  collect(force: boolean): void {
    const { decoder } = this;
    this.backlog.add(decoder.take(force, force ? 1 : BATCH), decoder.byteCount);
    if (decoder.errno) this.finish(systemError(decoder.errno, 'read'));
    else if (decoder.finished) this.finish();
  }

  finish(error?: unknown): void {
    this.delivery.ending ??= { error };
    this.#conversation.release();
  }

  deliver(): void {
    this.delivery.deliver();
  }

  #halt(state: State): void {
    const wasStarted = this.state === 'started';
    this.state = state;
    this.delivery.setRunning(false);
    if (!wasStarted) return;
    this.port.stop();
    // Stopping a terminal has read the replies that were on their way.
    if (this.isTerminal && this.#conversation.isWaiting) {
      this.backlog.add(this.decoder.takeAll(false, []), 0);
    }
  }

  #demand(someoneWaits: boolean): void {
    const interested = someoneWaits || this.#conversation.isWaiting;
    if (interested && !this.delivery.ending && this.hasRoom()) this.port.want(someoneWaits);
    else this.port.rest();
  }

  #askForKitty(): void {
    if (this.#askingForKitty) return;
    const done = (): void => {
      this.#askingForKitty = false;
    };
    const resolve = (flags: number | null): void => {
      done();
      // While we are stopped, silence says nothing.
      if (flags === null && this.state !== 'started') return;
      this.#hasKitty = flags !== null;
      if (!this.delivery.ending) this.setUp();
    };
    this.#askingForKitty = true;
    const asker = { timeout: QUERY_TIMEOUT, keepsAlive: false, resolve, reject: done };
    if (!this.#conversation.ask(kittyFlags, asker)) done();
  }

  #resumed(emitter: Emitter): void {
    if (this.state !== 'started') return;
    // From the background, the terminal could not be asked about its keyboard.
    this.setUp();
    emitter.emit('resume');
  }

  #cellSize(): { width: number; height: number } | undefined {
    const window = this.isTerminal ? addon.tcgetwinsize(this.fd) : -1;
    const size = typeof window !== 'number' && window.width ? window : this.#lastSize;
    if (!size?.width || !size.height || !size.cols || !size.rows) return undefined;
    // The window may have a margin, and cells are whole pixels.
    const width = Math.floor(size.width / size.cols) || 1;
    return { width, height: Math.floor(size.height / size.rows) || 1 };
  }
}
