import * as check from '../core/checks';
import { QUERY_TIMEOUT } from './conversation';
import type { Color, Position, Question } from './questions';
import * as questions from './questions';

/** Options of a query. */
export interface QueryOptions {
  /** How long to wait for a terminal that says nothing at all, in milliseconds. Default 1000. */
  readonly timeout?: number | undefined;
}

/**
 * Questions to the terminal. Each resolves to the answer, or to `null` where the terminal has
 * none. Any number may be pending. Keys typed meanwhile stay in order, and replies are not events.
 */
export interface Queries {
  /** Where the cursor is. */
  cursorPosition(options?: QueryOptions): Promise<Position | null>;
  /**
   * The state of a DEC private mode, or with `ansi` of an ANSI one: 0 not recognised, 1 set,
   * 2 reset, 3 always set, 4 always reset.
   */
  mode(mode: number, options?: QueryOptions & { readonly ansi?: boolean }): Promise<number | null>;
  /** The numbers of the reply to DA1: the terminal's class, and then its features. */
  deviceAttributes(options?: QueryOptions): Promise<number[] | null>;
  /** The `Kitty` bits that are on, or `null` if the terminal lacks that protocol. */
  kittyFlags(options?: QueryOptions): Promise<number | null>;
  /** The terminal's name and version, such as `XTerm(379)`. Escape it before you print it. */
  version(options?: QueryOptions): Promise<string | null>;
  /** The default colour of text or of the background. */
  color(which: 'foreground' | 'background', options?: QueryOptions): Promise<Color | null>;
}

export type Ask = <Answer>(question: Question<Answer>, timeout: number) => Promise<Answer | null>;

export function makeQueries(send: Ask): Queries {
  async function ask<Answer>(question: Question<Answer>, options: unknown): Promise<Answer | null> {
    const { timeout = QUERY_TIMEOUT } = check.options('options', options, ['timeout']);
    return send(question, check.milliseconds('timeout', timeout));
  }
  return Object.freeze<Queries>({
    cursorPosition: (options) => ask(questions.cursorPosition, options),
    deviceAttributes: (options) => ask(questions.deviceAttributes, options),
    kittyFlags: (options) => ask(questions.kittyFlags, options),
    version: (options) => ask(questions.version, options),
    async mode(mode, options) {
      const { ansi = false, timeout } = check.options('options', options, ['ansi', 'timeout']);
      const initial = check.boolean('ansi', ansi) ? '' : '?';
      return ask(questions.mode(check.integer('mode', mode), initial), { timeout });
    },
    async color(which, options) {
      const checked = check.oneOf('which', which, ['foreground', 'background']);
      return ask(questions.color(checked), options);
    },
  });
}
