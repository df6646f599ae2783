// Input that the native reader thread reads.
import type { ByteString } from '../core/addon';
import { systemError } from '../core/errors';
import { type OpenSession, startSession } from '../core/session';
import type { Inbox, Port } from './port';

export class DescriptorPort implements Port {
  readonly #open: OpenSession<'smkx' | 'rmkx'>;
  readonly #inbox: Inbox;
  #immediate: NodeJS.Immediate | undefined;
  #wanted = false;

  constructor(open: OpenSession<'smkx' | 'rmkx'>, inbox: Inbox) {
    this.#open = open;
    this.#inbox = inbox;
    open.session.onready = this.#onready;
  }

  setUp(style: number, modes: number): void {
    const { smkx, rmkx } = this.#open.capabilities;
    startSession(this.#open, style, modes, smkx, rmkx);
  }

  stop(): void {
    this.#wanted = false;
    this.#open.session.stop();
  }

  write(bytes: ByteString): boolean {
    return this.#open.session.write(bytes);
  }

  want(keepAlive: boolean): void {
    this.#wanted = true;
    const result = this.#open.session.request(keepAlive);
    if (result < 0) this.#inbox.finish(systemError(result, 'pthread_create'));
    if (result === 0) return;
    // By way of the event loop, so that a flood does not starve timers and I/O.
    this.#immediate ??= setImmediate(() => {
      this.#immediate = undefined;
      this.#onready();
    });
  }

  rest(): void {
    if (this.#wanted) this.#open.session.rest();
    this.#wanted = false;
  }

  pushed(): void {
    // The native side has already woken the thread.
  }

  readonly #onready = (): void => {
    if (!this.#wanted) return;
    this.#inbox.collect(false);
    this.#inbox.deliver();
  };
}
