// The keyboard protocol of one instance, for `keyboard: 'auto'`.
import { LOWEST_TURN } from '../addon/turns';
import { findProtocol, knownProtocol, type Protocol } from './keyboard';
import { QUERY_TIMEOUT } from './queries';
import type { Interviewer, Patience } from './sender';

/** For questions that the program did not ask, and does not wait for. */
export const QUIETLY: Patience = {
  turn: LOWEST_TURN,
  timeout: QUERY_TIMEOUT,
  keepsAlive: false,
  reject() {},
};

export class KeyboardChoice {
  /** Undefined until the terminal has said, or has been silent for long. */
  protocol: Protocol | undefined;
  readonly #interviewer: Interviewer;
  readonly #changed: () => void;
  /** It stands for the search that is under way. */
  #search: object | undefined;

  constructor(interviewer: Interviewer, changed: () => void) {
    this.#interviewer = interviewer;
    this.#changed = changed;
    this.protocol = knownProtocol(interviewer);
  }

  /** Asks, unless that is done or under way. */
  discover(): void {
    if (!this.protocol && !this.#search) this.#find();
  }

  /** The terminal is no longer ours, so its silence says nothing. */
  interrupt(): void {
    this.#search = undefined;
  }

  /** Like `discover`, for a program that waits. `then` gets undefined if the terminal is silent. */
  await(patience: Patience, then: (protocol: Protocol | undefined) => void): void {
    findProtocol(this.#interviewer, patience, (protocol) => {
      if (protocol) this.#choose(protocol);
      then(protocol);
    });
  }

  /** Chooses again if another terminal has taken the place of ours, and then calls `then`. */
  reconsider(then: () => void): void {
    if (this.protocol) this.await(QUIETLY, then);
    else then();
  }

  #find(): void {
    const search = {};
    this.#search = search;
    const end = (): void => {
      if (this.#search === search) this.#search = undefined;
    };
    const found = (protocol: Protocol | undefined): void => {
      const isSilent = this.#search === search;
      end();
      if (protocol || isSilent) this.#choose(protocol ?? this.protocol ?? 'doubtful');
    };
    const again = KeyboardChoice.#again(new WeakRef(this));
    findProtocol(this.#interviewer, { ...QUIETLY, unasked: end }, found, again);
  }

  /** Weak, as it is kept for long and must not keep a forgotten instance from being collected. */
  static #again(choice: WeakRef<KeyboardChoice>): () => void {
    return () => {
      const alive = choice.deref();
      if (alive && !alive.#search) alive.#find();
    };
  }

  #choose(protocol: Protocol): void {
    if (protocol === this.protocol) return;
    this.protocol = protocol;
    this.#changed();
  }
}
