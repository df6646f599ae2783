// A source feeds a client's queue, and says when there is something in it.
import type { NativeClient, OrErrno } from '../addon/addon';
import { systemError } from '../base/errors';
import { Outcome } from '../generated/native';

export interface Source {
  /** The input ended with this failure, of which the native client knows nothing. */
  readonly error?: unknown;
  /** Nothing can be read at all, so the native client will never come to an end by itself. */
  readonly hasFailed?: boolean;
  /** Nothing more will arrive, though the queue may still hold events. */
  readonly hasEnded?: boolean;
  start?(): void;
  stop?(): void;
  /**
   * Call with the `Demand` bits that the client has just given to `want`, and with its result. The
   * source then calls its `ready` function once there is something, but never inside this call.
   */
  noteDemand(demand: number, outcome: OrErrno<Outcome>): void;
  /** Call when the program has added bytes, or taken events, by itself. */
  disturbed?(): void;
}

/** Input goes in by slices of this size, which bounds what an endless sequence can occupy. */
export const SLICE = 64 * 1024;

/** The input's native thread reads a descriptor, and calls `ready` by itself. */
export class DescriptorSource implements Source {
  error: unknown;
  hasFailed = false;
  readonly #ready: () => void;
  #immediate: NodeJS.Immediate | undefined;

  constructor(native: NativeClient, ready: () => void) {
    this.#ready = ready;
    native.onready = ready;
  }

  noteDemand(_: number, outcome: OrErrno<Outcome>): void {
    if (outcome === Outcome.WAIT) return;
    if (outcome < 0) [this.hasFailed, this.error] = [true, systemError(outcome, 'pthread_create')];
    // The call goes by way of the event loop, so that a flood does not starve timers and I/O.
    this.#immediate ??= setImmediate(() => {
      this.#immediate = undefined;
      this.#ready();
    });
  }
}
