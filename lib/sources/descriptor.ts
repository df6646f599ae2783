// Input that the native reader thread reads.
import type { Session } from '../core/addon';
import { systemError } from '../core/errors';
import type { Source } from './source';

export class DescriptorSource implements Source {
  error: unknown;
  readonly #session: Session;
  readonly #ready: () => void;
  #immediate: NodeJS.Immediate | undefined;
  #requested = false;

  constructor(session: Session, ready: () => void) {
    this.#session = session;
    this.#ready = ready;
    session.onready = this.#answer;
  }

  start(): void {
    // The thread starts with the first request.
  }

  stop(): void {
    this.#requested = false;
  }

  request(keepAlive: boolean): void {
    this.#requested = true;
    const result = this.#session.request(keepAlive);
    if (result < 0) this.error = systemError(result, 'pthread_create');
    if (result === 0) return;
    // By way of the event loop, so that a flood does not starve timers and I/O.
    this.#immediate ??= setImmediate(() => {
      this.#immediate = undefined;
      this.#answer();
    });
  }

  rest(): void {
    if (this.#requested) this.#session.rest();
    this.#requested = false;
  }

  disturbed(): void {
    // The native side has already woken the thread.
  }

  readonly #answer = (): void => {
    if (this.#requested) this.#ready();
  };
}
