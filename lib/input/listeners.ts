// Node's EventEmitter, typed so that a program needs no @types/node to compile against it.
import { EventEmitter } from 'node:events';
import type { Key } from '../events/types';

/** The events of a `TermKey`, and the arguments of their listeners. */
export interface TermKeyEvents {
  /** Each event of the input. A listener starts reading, and keeps the process alive. */
  key: [key: Key];
  /** The input has ended. */
  end: [];
  /** Reading failed. */
  error: [error: Error];
  /** The terminal is about to be handed over: by `whileStopped` or `suspend`, or to stdin. */
  suspend: [];
  /** The terminal is ours again, after a hand-over or a stop from outside: time to redraw. */
  resume: [];
}

type Name = keyof TermKeyEvents;
type Listener<Event extends Name> = (...args: TermKeyEvents[Event]) => void;

export interface Emitter {
  on<Event extends Name>(event: Event, listener: Listener<Event>): this;
  once<Event extends Name>(event: Event, listener: Listener<Event>): this;
  off<Event extends Name>(event: Event, listener: Listener<Event>): this;
  addListener<Event extends Name>(event: Event, listener: Listener<Event>): this;
  prependListener<Event extends Name>(event: Event, listener: Listener<Event>): this;
  prependOnceListener<Event extends Name>(event: Event, listener: Listener<Event>): this;
  removeListener<Event extends Name>(event: Event, listener: Listener<Event>): this;
  removeAllListeners(event?: Name): this;
  emit<Event extends Name>(event: Event, ...args: TermKeyEvents[Event]): boolean;
  listeners<Event extends Name>(event: Event): Listener<Event>[];
  rawListeners<Event extends Name>(event: Event): Listener<Event>[];
  listenerCount(event: Name): number;
  eventNames(): Name[];
  setMaxListeners(count: number): this;
  getMaxListeners(): number;
}

export const Emitter = EventEmitter as unknown as new () => Emitter;

const ADDERS = ['on', 'addListener', 'prependListener'] as const;
const REMOVERS = ['off', 'removeListener', 'removeAllListeners'] as const;

/**
 * Wraps the methods that change the listeners; `once` goes through them too. Listening for
 * 'newListener' would not do, as `removeAllListeners()` would end that.
 */
export function watchKeyListeners<Target extends Emitter>(
  prototype: Target,
  beforeAdding: (target: Target) => void,
  changed: (target: Target, added: readonly object[]) => void,
): void {
  for (const name of [...ADDERS, ...REMOVERS]) {
    const adds = (ADDERS as readonly string[]).includes(name);
    function value(this: Target, ...args: unknown[]): Target {
      const addsKeyListener = adds && args[0] === 'key';
      if (addsKeyListener) beforeAdding(this);
      Reflect.apply(EventEmitter.prototype[name], this, args);
      changed(this, addsKeyListener ? [args[1] as object] : []);
      return this;
    }
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
}
