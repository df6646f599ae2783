// The methods of `tk.query`, which check their arguments and name the query to send.
import * as check from '../base/checks';
import type { Key } from '../events/types';
import type { Color, PixelSize, Position, Query } from './queries';
import * as queries from './queries';

/** Options of a query. */
export interface QueryOptions {
  /** How long to wait for a terminal that says nothing at all, in milliseconds. Default 1000. */
  readonly timeout?: number | undefined;
}

/** What `keyboard: 'auto'` finds on a terminal. */
export interface KeyboardSupport {
  /** It is `legacy` unless the terminal is known to have one of the others. */
  readonly protocol: 'kitty' | 'win32' | 'modifyOtherKeys' | 'legacy';
  /** Whether this instance gets the releases of keys. */
  readonly releases: boolean;
}

/**
 * Questions to the terminal. Each resolves to the answer, or to `null` where the terminal has
 * none. Any number may be pending. Keys typed meanwhile stay in order, and replies are not events.
 */
export interface Queries {
  /** The keyboard protocol that is in use, once it has been chosen. This query never gives `null`. */
  keyboard(options?: QueryOptions): Promise<KeyboardSupport>;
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
  /** The colour of text, the background or the cursor; or of a number in the palette. */
  color(
    which: 'foreground' | 'background' | 'cursor' | number,
    options?: QueryOptions,
  ): Promise<Color | null>;
  /** Whether the terminal is dark or light. */
  colorScheme(options?: QueryOptions): Promise<'dark' | 'light' | null>;
  /** The numbers of the reply to DA2: the terminal's type, its version, and an option. */
  secondaryAttributes(options?: QueryOptions): Promise<number[] | null>;
  /** The size of one cell. */
  cellSize(options?: QueryOptions): Promise<PixelSize | null>;
  /** The size of all the cells together. */
  windowSize(options?: QueryOptions): Promise<PixelSize | null>;
  /** The clipboard's text; `null` if the terminal refuses or it is empty. Escape it before you print it. */
  clipboard(options?: QueryOptions): Promise<string | null>;
  /** A terminfo capability as the terminal itself has it (XTGETTCAP); `''` for a flag that is set. */
  capability(name: string, options?: QueryOptions): Promise<string | null>;
  /** Writes `request`, and gives the first event that `matches` accepts, which nobody else gets. */
  send(
    request: string,
    matches: (event: Key) => unknown,
    options?: QueryOptions,
  ): Promise<Key | null>;
}

/** The methods need this much of their instance. Each timeout is in milliseconds. */
export interface Queryable {
  ask<Answer>(query: Query<Answer>, timeout: number): Promise<Answer | null>;
  askKeyboard(timeout: number): Promise<KeyboardSupport>;
}

function timeoutOf(options: unknown): number {
  const { timeout = queries.QUERY_TIMEOUT } = check.options('options', options, ['timeout']);
  return check.milliseconds('timeout', timeout);
}

export function makeQueries(instance: Queryable): Queries {
  async function ask<Answer>(query: Query<Answer>, options: unknown): Promise<Answer | null> {
    return instance.ask(query, timeoutOf(options));
  }
  return Object.freeze<Queries>({
    keyboard: async (options) => instance.askKeyboard(timeoutOf(options)),
    cursorPosition: (options) => ask(queries.cursorPosition, options),
    deviceAttributes: (options) => ask(queries.deviceAttributes, options),
    kittyFlags: (options) => ask(queries.kittyFlags, options),
    version: (options) => ask(queries.version, options),
    colorScheme: (options) => ask(queries.colorScheme, options),
    secondaryAttributes: (options) => ask(queries.secondaryAttributes, options),
    cellSize: (options) => ask(queries.cellSize, options),
    windowSize: (options) => ask(queries.windowSize, options),
    clipboard: (options) => ask(queries.clipboard, options),
    async capability(name, options) {
      if (/^.{1,128}$/s.test(check.string('name', name)))
        return ask(queries.capability(name), options);
      throw check.wrongValue('name', 'from 1 to 128 characters', name);
    },
    send: (request, matches, options) =>
      new Promise((resolve, reject) => {
        check.string('request', request);
        check.callable('matches', matches);
        ask(queries.custom(request, matches, reject), options).then(resolve, reject);
      }),
    async mode(mode, options) {
      const { ansi = false, timeout } = check.options('options', options, ['ansi', 'timeout']);
      const initial = check.boolean('ansi', ansi) ? '' : '?';
      return ask(queries.mode(check.integer('mode', mode), initial), { timeout });
    },
    async color(which, options) {
      const checked =
        typeof which === 'number'
          ? check.integer('which', which, 0, 255)
          : check.oneOf('which, unless it is a number,', which, [
              'foreground',
              'background',
              'cursor',
            ]);
      return ask(queries.color(checked), options);
    },
  });
}
