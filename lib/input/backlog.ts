import type { Key } from '../events/types';

// Until this many events have been taken, dropping them is not worth a copy of the rest.
const MIN_TO_TRIM = 4096;

/** Holds the events that listeners have heard, and that a loop has yet to take. */
export class Backlog {
  /** The events came from about this many bytes. */
  byteCount = 0;
  #events: Key[] = [];
  #taken = 0;

  get size(): number {
    return this.#events.length - this.#taken;
  }

  add(event: Key, byteCount: number): void {
    this.#events.push(event);
    this.byteCount += byteCount;
  }

  peek(index: number): Key | undefined {
    return this.#events[this.#taken + index];
  }

  take(): Key | undefined {
    const { size } = this;
    if (size === 0) return undefined;
    const event = this.#events[this.#taken++];
    if (size === 1 || this.#taken >= Math.max(size, MIN_TO_TRIM)) {
      this.byteCount *= (size - 1) / this.#events.length;
      this.#events = this.#events.slice(this.#taken);
      this.#taken = 0;
    }
    return event;
  }

  takeAll(): Key[] {
    const events = this.#taken === 0 ? this.#events : this.#events.slice(this.#taken);
    this.#events = [];
    this.#taken = this.byteCount = 0;
    return events;
  }
}
