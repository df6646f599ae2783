import type { Key } from '../events/types';

// Fewer taken events than this are not worth a copy of the rest.
const MIN_TO_TRIM = 4096;

/**
 * Events that have crossed into JavaScript and wait for a reader. Listeners may run ahead of an
 * iterator, so there are two places in it.
 */
export class EventQueue {
  /** About how much input lies behind the events. */
  byteCount = 0;
  #events: Key[] = [];
  #taken = 0;
  #announced = 0;

  get size(): number {
    return this.#events.length - this.#taken;
  }

  /** How many of the events listeners have seen. Those come first. */
  get announcedCount(): number {
    return Math.max(0, this.#announced - this.#taken);
  }

  /** It may keep the array. */
  add(events: Key[], byteCount = 0): void {
    if (events.length === 0) return;
    this.trim();
    this.byteCount += byteCount;
    if (this.size === 0) this.#events = events;
    else if (events.length >= this.#events.length) this.#events = this.#events.concat(events);
    else for (const event of events) this.#events.push(event);
  }

  take(): Key | undefined {
    return this.#taken < this.#events.length ? this.#events[this.#taken++] : undefined;
  }

  takeAll(): Key[] {
    const events = this.#taken === 0 ? this.#events : this.#events.slice(this.#taken);
    this.#events = [];
    this.#taken = this.#announced = this.byteCount = 0;
    return events;
  }

  /** Removes the events that nobody has seen, and that `wanted` accepts. */
  takeUnseen(wanted: (event: Key) => boolean): Key[] {
    const unseen = this.#events.splice(Math.max(this.#taken, this.#announced));
    for (const event of unseen) if (!wanted(event)) this.#events.push(event);
    return unseen.filter(wanted);
  }

  /** The next event that listeners have not seen. It stays, to be taken. */
  announce(): Key | undefined {
    this.#announced = Math.max(this.#announced, this.#taken);
    return this.#announced < this.#events.length ? this.#events[this.#announced++] : undefined;
  }

  dropAnnounced(): void {
    this.#taken = Math.max(this.#taken, this.#announced);
  }

  /** Lets go of the events that have been taken. */
  trim(): void {
    const { size } = this;
    if (this.#taken === 0 || (size > 0 && this.#taken < Math.max(size, MIN_TO_TRIM))) return;
    this.byteCount *= size / this.#events.length;
    this.#events = size > 0 ? this.#events.slice(this.#taken) : [];
    this.#announced = this.announcedCount;
    this.#taken = 0;
  }
}
