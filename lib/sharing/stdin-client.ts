// Makes process.stdin one of a terminal's clients: it tells C when stdin reads, and obeys its role.
import type { ReadStream } from 'node:tty';
import { addon, type NativeClient } from '../addon/addon';
import { NO_TURN } from '../addon/turns';
import { MAX_INT } from '../base/checks';
import type { Key } from '../events/types';
import { Default, Dialect, Flag, Kind, Limit, Role, Step } from '../generated/native';
import { RawMode } from '../host/raw-mode';
import { Stdin } from '../host/stdin';
import { Batches } from '../input/batches';
import { asPlainBytes } from './plain-bytes';

const [CR, LF] = [0x0d, 0x0a];

export class StdinClient {
  readonly #stdin: Stdin;
  readonly #rawMode: RawMode;
  readonly #handOver: (native: NativeClient) => void;
  /** This is undefined while there is nobody to share with, so that no descriptor is held open. */
  #native: NativeClient | undefined;
  /** The stream has been set to this role, and the hand-over that is under way gives it the next. */
  #role = Role.ACTIVE;
  #nextRole = Role.ACTIVE;
  #mayHoldInput = true;

  constructor(stream: ReadStream, handOver: (native: NativeClient) => void) {
    this.#handOver = handOver;
    this.#stdin = new Stdin(stream, () => this.#tellTurn());
    // An instance that was forgotten may have been collected since we were last told.
    this.#rawMode = new RawMode(stream, () => this.#review());
  }

  get waits(): boolean {
    return this.#stdin.turn !== NO_TURN;
  }

  beginAgain(input: unknown): (() => void) | undefined {
    return this.#stdin.beginAgain(input);
  }

  open(): void {
    if (this.#native) return;
    const native = new addon.Client();
    if (native.open(0, false, Dialect.DEFAULT, false, Kind.STDIN) !== 0) return;
    native.configure(Flag.UTF8, 0, Default.BUFFER_SIZE, Default.MAX_PAYLOAD, 0, MAX_INT, MAX_INT);
    native.onrole = () => {
      this.#handOver(native);
      // The client that has begun is on another thread, and so cannot reclaim stdin's bytes itself.
      this.giveBack();
    };
    this.#native = native;
    this.#tellTurn();
  }

  /**
   * The client stays open while the queue holds input, which is for the next prompt. It also stays open
   * beside a collected instance that is not closed yet, which would otherwise take the terminal.
   */
  closeIfIdle(): void {
    if (this.#role !== Role.ACTIVE || !this.#native?.isEmpty() || !this.#native.isAlone()) return;
    this.#native.close();
    this.#native = undefined;
  }

  beforeHandOver(): void {
    const role = this.#native?.role() ?? Role.ACTIVE;
    this.#nextRole = role;
    if (role === Role.ACTIVE) return;
    const leftRawMode = role !== this.#role && this.#rest(role);
    this.#native?.noteRest(leftRawMode);
  }

  afterHandOver(): void {
    // C is not asked again. Another thread may have changed the role, and not yet set the terminal.
    const role = this.#nextRole;
    if (role === Role.ACTIVE || role === Role.RESTS) this.#rawMode.resume();
    if (role !== Role.ACTIVE) return;
    this.#role = role;
    this.#mayHoldInput = true;
    this.#stdin.wake();
    // The prompt is still adding its listeners, so the keys that others left wait for the next tick.
    if (this.#stdin.turn && this.#native?.isEmpty() === false) {
      process.nextTick(() => this.#takeLeftOvers());
    }
  }

  /** Puts what stdin has read, and given to nobody, back at the front of the terminal's queue. */
  giveBack(): void {
    if (!this.#mayHoldInput || (this.#role === Role.ACTIVE && this.#stdin.turn)) return;
    this.#mayHoldInput = false;
    const bytes = this.#stdin.takeUnheard();
    if (bytes.length > 0) this.#native?.giveBack(bytes);
  }

  /** Returns whether that has changed the terminal's settings. */
  #rest(role: Role): boolean {
    this.#role = role;
    // On Windows, a read that is under way when raw mode ends would swallow the next line.
    this.#stdin.rest();
    return role !== Role.RESTS && this.#rawMode.suspend(role === Role.YIELDS_SETTINGS);
  }

  #review(): void {
    if (this.#native && this.#native.role() !== this.#role) this.#handOver(this.#native);
  }

  #tellTurn(): void {
    const native = this.#native;
    if (!native) return;
    native.want(this.#stdin.turn, NO_TURN, 0);
    this.#handOver(native);
  }

  #takeLeftOvers(): void {
    const native = this.#native;
    this.#review();
    if (!native?.isOpen() || !this.#stdin.turn || this.#role !== Role.ACTIVE) return;
    const batches = new Batches(native, undefined);
    const taken: Key[][] = [];
    do taken.push(batches.take(0, Limit.BATCH));
    while (batches.step === Step.EVENT);
    // Another thread may have added events since the last were taken, and they may be replies.
    const unfinished = Buffer.from(native.takeBytes(false), 'latin1');
    const bytes = Buffer.concat([asPlainBytes(taken.flat()), unfinished]);
    // Out of raw mode, the driver would have made a line feed of Enter.
    const given = this.#rawMode.isWanted ? bytes : bytes.map((byte) => (byte === CR ? LF : byte));
    if (given.length > 0) this.#stdin.give(given as Buffer);
    this.#tellTurn();
  }
}
