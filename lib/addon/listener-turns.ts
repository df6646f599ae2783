// A client that listens has the turn of its latest listener. So when a short-lived listener goes,
// the client that it interrupted continues, even though older listeners stay.
import { NO_TURN, nextTurn } from './turns';

export class ListenerTurns {
  /** A function that has been added several times has several turns, the oldest first. */
  #turns = new Map<object, number[]>();

  /** Call when `listener` has been added. Returns its turn. */
  add(listener: object): number {
    const turn = nextTurn();
    const own = this.#turns.get(listener) ?? [];
    own.push(turn);
    this.#turns.set(listener, own);
    return turn;
  }

  /** Forgets all but `listeners`, and returns the latest of their turns. */
  keepOnly(listeners: readonly object[]): number {
    const kept = new Map<object, number[]>();
    let latest = NO_TURN;
    for (const listener of listeners) {
      const own = kept.get(listener) ?? [];
      // An emitter removes the latest of a function's entries, so the oldest turns are those left.
      const turn = this.#turns.get(listener)?.[own.length];
      if (turn === undefined) continue;
      own.push(turn);
      kept.set(listener, own);
      latest = Math.max(latest, turn);
    }
    this.#turns = kept;
    return latest;
  }
}
