// The readers of one terminal in this thread. The one that began last gets its input.
import { fstatSync } from 'node:fs';
import type { Identity, Session } from '../core/addon';
import { NO_TURN } from '../core/turns';
import type { Key } from '../events/types';
import { Conversation } from '../terminal/conversation';
import { asPlainBytes, isTyping, looseBytes, type ReadAhead } from './read-ahead';
import { Stdin, whenStdinExists } from './stdin';

/** An instance, as the others on its terminal see it. */
export interface Reader {
  readonly nativeSession: Session;
  readonly turn: number;
  /** It is started, and its input has not ended. */
  readonly wantsTerminal: boolean;
  readonly managesSettings: boolean;
  /** Sets the terminal up if it is started, or puts it back for stdin's sake. */
  allow(allowed: boolean): void;
  /** Stops reading until `proceed`, and gives up the input that `wanted` accepts. */
  surrender(wanted: (event: Key) => boolean): ReadAhead[];
  adopt(input: readonly ReadAhead[]): void;
  /** Reads, or rests, as its turn now says. */
  proceed(): void;
}

const byTerminal = new Map<number, Readers>();
const everything = (): boolean => true;

/** The number of a pseudo-terminal that has closed goes to the next. The controlling one stays. */
function stampOf(id: number, fd: number): number {
  try {
    return id === 0 ? 0 : fstatSync(fd).ctimeMs;
  } catch {
    return Number.NaN;
  }
}

export class Readers {
  readonly conversation = new Conversation(() => this.#all().map((each) => each.nativeSession));
  readonly #identity: Identity;
  /** Weak, as a forgotten instance gives the terminal back when it is collected. */
  #members: WeakRef<Reader>[] = [];
  #stdin: Stdin | undefined;
  /** Who has had the input, and so alone can have read ahead. */
  #last: WeakRef<Reader | Stdin> | undefined;
  /** Read ahead by those who have gone, or on its way to stdin. */
  #leftOver: ReadAhead[] = [];
  #leftOverStamp = 0;
  #arbitrating = false;
  #changedMeanwhile = false;

  private constructor(identity: Identity) {
    this.#identity = identity;
    if (!identity.isStdin) return;
    whenStdinExists((stream) => {
      this.#stdin = new Stdin(stream, () => this.arbitrate());
      this.arbitrate();
    });
  }

  static join(identity: Identity, fd: number, reader: Reader): Readers {
    const readers = byTerminal.get(identity.id) ?? new Readers(identity);
    byTerminal.set(identity.id, readers);
    readers.#members = readers.#members.filter((member) => member.deref());
    readers.#members.push(new WeakRef(reader));
    readers.conversation.introduce();
    if (readers.#leftOver.length > 0 && readers.#leftOverStamp !== stampOf(identity.id, fd)) {
      readers.#leftOver = [];
    }
    return readers;
  }

  leave(reader: Reader, fd: number): void {
    const { id, isStdin } = this.#identity;
    const isOpen = reader.nativeSession.size() !== undefined;
    this.#leftOver = isOpen ? this.#leftOver.concat(reader.surrender(isTyping)) : [];
    if (this.#leftOver.length > 0) this.#leftOverStamp = stampOf(id, fd);
    this.#members = this.#members.filter((member) => (member.deref() ?? reader) !== reader);
    if (this.#members.length + this.#leftOver.length === 0 && !isStdin) byTerminal.delete(id);
    this.reconsider();
  }

  /** For when an instance has started or stopped, and so may have read with no turn. */
  reconsider(): void {
    this.#last = undefined;
    this.arbitrate();
  }

  /** With one reader and nothing to pass on, a change of turn decides nothing. */
  get isUncontested(): boolean {
    return this.#members.length === 1 && !this.#stdin && this.#leftOver.length === 0;
  }

  /** Call whenever a reader's turn may have changed. */
  arbitrate(): void {
    this.#changedMeanwhile = true;
    if (this.#arbitrating) return;
    this.#arbitrating = true;
    try {
      while (this.#changedMeanwhile) {
        this.#changedMeanwhile = false;
        this.#decide();
      }
    } finally {
      this.#arbitrating = false;
    }
  }

  #all(): Reader[] {
    const all: Reader[] = [];
    for (const member of this.#members) {
      const reader = member.deref();
      if (reader) all.push(reader);
    }
    return all;
  }

  #decide(): void {
    const [all, stdin] = [this.#all(), this.#stdin];
    let turn = NO_TURN;
    let next: Reader | undefined;
    for (const reader of all) {
      const its = reader.turn;
      if (its > turn) next = reader;
      turn = Math.max(turn, its);
    }
    if (stdin && stdin.turn > turn) {
      for (const reader of all) reader.allow(false);
      stdin.wake();
      if (this.#changesHands(stdin)) this.#passToStdin(all, stdin);
      return;
    }
    if (stdin) {
      const started = all.filter((reader) => reader.wantsTerminal);
      if (started.length > 0) stdin.rest(started.some((reader) => reader.managesSettings));
      else stdin.wake();
    }
    for (const reader of all) reader.allow(true);
    if (next && this.#changesHands(next)) this.#passTo(next, all);
    for (const reader of all) reader.proceed();
  }

  #changesHands(to: Reader | Stdin): boolean {
    if (this.#last?.deref() === to) return false;
    this.#last = new WeakRef(to);
    return true;
  }

  #gather(from: readonly Reader[], wanted: (event: Key) => boolean): ReadAhead[] {
    const input = this.#leftOver.concat(from.flatMap((reader) => reader.surrender(wanted)));
    this.#leftOver = [];
    return input;
  }

  #passTo(next: Reader, all: readonly Reader[]): void {
    const others = all.filter((reader) => reader !== next);
    const fromStdin = this.#stdin ? looseBytes(this.#stdin.takeReadAhead()) : [];
    const input = this.#gather(others, everything).concat(fromStdin);
    if (input.length > 0) next.adopt(inOrder(input.concat(next.surrender(everything))));
    // Before the others go on, or they would read what is now its own.
    next.proceed();
  }

  #passToStdin(all: readonly Reader[], stdin: Stdin): void {
    this.#leftOver = inOrder(this.#gather(all, isTyping));
    if (this.#leftOver.length === 0) return;
    // Its reader is still setting itself up, and nothing is read from the terminal before this.
    process.nextTick(() => {
      if (this.#last?.deref() !== stdin || !stdin.turn) return;
      const bytes = asPlainBytes(this.#leftOver.splice(0));
      if (bytes.length > 0) stdin.adopt(bytes);
    });
  }
}

const inOrder = (input: ReadAhead[]): ReadAhead[] =>
  input.sort((left, right) => left.time - right.time || 0);
