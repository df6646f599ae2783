// Input that the native reader thread reads.
import type { Session } from '../addon/addon';
import { systemError } from '../base/errors';
import type { Source } from './source';

export class DescriptorSource implements Source {
  error: unknown;
  hasFailed = false;
  readonly #session: Session;
  readonly #ready: () => void;
  #immediate: NodeJS.Immediate | undefined;
  #demand = 0;

  constructor(session: Session, ready: () => void) {
    this.#session = session;
    this.#ready = ready;
    session.onready = ready;
  }

  start(): void {
    // The thread starts when it is first needed.
  }

  stop(): void {
    this.#demand = 0;
  }

  request(demand: number): void {
    if ((demand | this.#demand) === 0) return;
    this.#demand = demand;
    const result = this.#session.request(demand);
    if (result === 0) return;
    if (result < 0) [this.hasFailed, this.error] = [true, systemError(result, 'pthread_create')];
    // By way of the event loop, so that a flood does not starve timers and I/O.
    this.#immediate ??= setImmediate(() => {
      this.#immediate = undefined;
      this.#ready();
    });
  }

  disturbed(): void {
    // The native side has already woken the thread.
  }
}
