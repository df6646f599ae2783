// A reader that listens has the turn of its latest listener. So when a short-lived listener goes,
// the reader that it interrupted continues, even though older listeners stay.
import { NO_TURN, nextTurn } from './turns';

export class ListenerTurns {
  readonly #turns = new WeakMap<object, number>();

  /** Call when `listener` has been added. Returns its turn. */
  add(listener: object): number {
    const turn = nextTurn();
    this.#turns.set(listener, turn);
    return turn;
  }

  latestOf(listeners: readonly object[]): number {
    let latest = NO_TURN;
    for (const listener of listeners)
      latest = Math.max(latest, this.#turns.get(listener) ?? latest);
    return latest;
  }
}
