// process.stdin as one of a terminal's readers: gives the election its turn, and obeys its role.
import type { ReadStream } from 'node:tty';
import { addon, type Session } from '../addon/addon';
import { NO_TURN } from '../addon/turns';
import { MAX_INT } from '../base/checks';
import type { Key } from '../events/types';
import { Default, Dialect, Flag, Kind, Limit, Role, Step } from '../generated/native';
import { RawMode } from '../host/raw-mode';
import { Stdin } from '../host/stdin';
import { Decoder } from '../input/batches';

const [CR, LF] = [0x0d, 0x0a];

export class StdinReader {
  readonly #stdin: Stdin;
  readonly #rawMode: RawMode;
  readonly #handOver: (session: Session) => void;
  /** Undefined while there is nobody to share with, so that nothing is held open. */
  #session: Session | undefined;
  #role = Role.ACTIVE;
  #elected = Role.ACTIVE;
  #mayHoldInput = true;

  constructor(stream: ReadStream, handOver: (session: Session) => void) {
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
    if (this.#session) return;
    const session = new addon.Session();
    if (session.open(0, false, Dialect.DEFAULT, false, Kind.STDIN) !== 0) return;
    session.configure(Flag.UTF8, 0, Default.BUFFER_SIZE, Default.MAX_PAYLOAD, 0, MAX_INT, MAX_INT);
    session.onrole = () => {
      this.#handOver(session);
      // The reader that has begun is on another thread, and cannot ask for this.
      this.giveBack();
    };
    this.#session = session;
    this.#tellTurn();
  }

  /**
   * It stays open while the queue holds input, which is for the next prompt. It also stays open
   * beside a collected instance that is not closed yet, which would otherwise take the terminal.
   */
  closeIfIdle(): void {
    if (this.#role !== Role.ACTIVE || !this.#session?.isEmpty() || !this.#session.isAlone()) return;
    this.#session.close();
    this.#session = undefined;
  }

  beforeHandOver(): void {
    const role = this.#session?.role() ?? Role.ACTIVE;
    this.#elected = role;
    if (role === Role.ACTIVE) return;
    const leftRawMode = role !== this.#role && this.#rest(role);
    this.#session?.noteRest(leftRawMode);
  }

  afterHandOver(): void {
    // Another thread may have changed the role since, and has yet to set the terminal for that.
    const role = this.#elected;
    if (role === Role.ACTIVE || role === Role.RESTS) this.#rawMode.resume();
    if (role !== Role.ACTIVE) return;
    this.#role = role;
    this.#mayHoldInput = true;
    this.#stdin.wake();
    // Its reader is still setting itself up, and nothing is read from the terminal before this.
    if (this.#stdin.turn && this.#session?.isEmpty() === false) {
      process.nextTick(() => this.#takeLeftOvers());
    }
  }

  /** Puts what stdin has read, and given to nobody, back at the front of the terminal's queue. */
  giveBack(): void {
    if (!this.#mayHoldInput || (this.#role === Role.ACTIVE && this.#stdin.turn)) return;
    this.#mayHoldInput = false;
    const bytes = this.#stdin.takeUnheard();
    if (bytes.length > 0) this.#session?.unread(bytes);
  }

  /** Returns whether that has changed the terminal's settings. */
  #rest(role: Role): boolean {
    this.#role = role;
    // On Windows, a read that is under way when raw mode ends would swallow the next line.
    this.#stdin.rest();
    return role !== Role.RESTS && this.#rawMode.suspend(role === Role.YIELDS_SETTINGS);
  }

  #review(): void {
    if (this.#session && this.#session.role() !== this.#role) this.#handOver(this.#session);
  }

  #tellTurn(): void {
    const session = this.#session;
    if (!session) return;
    session.takeTurn(this.#stdin.turn, NO_TURN);
    this.#handOver(session);
  }

  #takeLeftOvers(): void {
    const session = this.#session;
    this.#review();
    if (!session?.isOpen() || !this.#stdin.turn || this.#role !== Role.ACTIVE) return;
    const decoder = new Decoder(session, undefined);
    const batches: Key[][] = [];
    do batches.push(decoder.take(0, Limit.BATCH));
    while (decoder.step === Step.EVENT);
    const { asPlainBytes } = require('./plain-bytes') as typeof import('./plain-bytes');
    // Another thread may have added events since the last were taken, and they may be replies.
    const unfinished = Buffer.from(session.takeBytes(false), 'latin1');
    const bytes = Buffer.concat([asPlainBytes(batches.flat()), unfinished]);
    // Out of raw mode, the driver would have made a line feed of Enter.
    const given = this.#rawMode.isWanted ? bytes : bytes.map((byte) => (byte === CR ? LF : byte));
    if (given.length > 0) this.#stdin.give(given as Buffer);
    this.#tellTurn();
  }
}
