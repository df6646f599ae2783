import type { Key } from '../events/types';

/**
 * Events that have crossed into JavaScript and wait for a reader. Listeners may run ahead of an
 * iterator, so there are two places in it.
 */
export class Backlog {
  /** The input behind the events that were added since it was last empty. */
  byteCount = 0;
  #events: Key[] = [];
  #taken = 0;
  #announced = 0;

  get size(): number {
    return this.#events.length - this.#taken;
  }

  /** Whether listeners have seen the event that `take` would give. */
  get nextIsAnnounced(): boolean {
    return this.#announced > this.#taken;
  }

  add(events: Key[], byteCount: number): void {
    if (events.length === 0) return;
    this.trim();
    this.byteCount += byteCount;
    if (this.size === 0) this.#events = events;
    else for (const event of events) this.#events.push(event);
  }

  take(): Key | undefined {
    return this.#taken < this.#events.length ? this.#events[this.#taken++] : undefined;
  }

  takeAll(): Key[] {
    const events = this.#events.slice(this.#taken);
    this.#taken = this.#events.length;
    this.trim();
    return events;
  }

  /** The next event that listeners have not seen. It stays, to be taken. */
  announce(): Key | undefined {
    this.#announced = Math.max(this.#announced, this.#taken);
    return this.#announced < this.#events.length ? this.#events[this.#announced++] : undefined;
  }

  dropAnnounced(): void {
    this.#taken = Math.max(this.#taken, this.#announced);
  }

  /** Lets go of the events once all are taken. */
  trim(): void {
    if (this.size > 0 || this.#taken === 0) return;
    this.#events = [];
    this.#taken = this.#announced = this.byteCount = 0;
  }
}
