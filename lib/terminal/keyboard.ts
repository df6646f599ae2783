// Finds out which keyboard protocol a terminal has, for `keyboard: 'auto'`.
import { kittyFlags, mode, type Question } from './questions';

/** The best comes first. */
const PROTOCOLS = ['kitty', 'win32', 'modifyOtherKeys'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

const WIN32_INPUT_MODE = 9001;

type Answer = number | null;

/** Returns false if it could not ask. */
export type AskQuietly = (
  question: Question<number>,
  resolve: (answer: Answer, heard: boolean) => void,
  late: (answer: Answer) => void,
) => boolean;

/** A mode is there if it is set, can be, or always is. */
const saysYes = (protocol: Protocol, answer: Answer): boolean =>
  answer !== null && (protocol === 'kitty' || (answer >= 1 && answer <= 3));

export class Keyboard {
  /** Undefined until the terminal has said. */
  protocol: Protocol | undefined;
  readonly #ask: AskQuietly;
  readonly #chosen: () => void;
  #asking = false;

  constructor(ask: AskQuietly, chosen: () => void) {
    this.#ask = ask;
    this.#chosen = chosen;
  }

  /** Asks, unless that is done or under way. */
  discover(): void {
    if (this.protocol || this.#asking) return;
    this.#asking = true;
    const withoutKitty = (heard: boolean): void => {
      const settle = (): void => this.#choose('modifyOtherKeys');
      if (!heard || !this.#askFor('win32', mode(WIN32_INPUT_MODE, '?'), settle)) settle();
    };
    if (!this.#askFor('kitty', kittyFlags, withoutKitty)) this.interrupt();
  }

  /** The terminal is no longer ours, so its silence says nothing. */
  interrupt(): void {
    this.#asking = false;
  }

  #askFor(protocol: Protocol, question: Question<number>, no: (heard: boolean) => void): boolean {
    const resolve = (answer: Answer, heard: boolean): void => {
      if (saysYes(protocol, answer)) this.#choose(protocol);
      else if (this.#asking) no(heard);
    };
    return this.#ask(question, resolve, Keyboard.#lateAnswer(new WeakRef(this), protocol));
  }

  /** Weak, as it is kept for long and must not keep a forgotten instance from being collected. */
  static #lateAnswer(keyboard: WeakRef<Keyboard>, protocol: Protocol): (answer: Answer) => void {
    return (answer) => {
      const alive = keyboard.deref();
      if (alive && saysYes(protocol, answer)) alive.#choose(protocol);
    };
  }

  #choose(protocol: Protocol): void {
    this.#asking = false;
    if (this.protocol && PROTOCOLS.indexOf(this.protocol) <= PROTOCOLS.indexOf(protocol)) return;
    this.protocol = protocol;
    this.#chosen();
  }
}
