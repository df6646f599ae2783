// The terminal behind curses, and the input modes that hold for all its windows.
import type { ByteString, NativeClient } from '../addon/addon';
import {
  checkOrigin,
  localeEncoding,
  type OpenClient,
  ORIGIN_OPTIONS,
  openClient,
} from '../addon/opening';
import { LOWEST_TURN, nextTurn } from '../addon/turns';
import * as check from '../base/checks';
import { systemError } from '../base/errors';
import { Default, Dialect, Flag, ModeBit, Style } from '../generated/native';
import { Client } from '../sharing/client';
import { CONSOLE_TERMINFO } from './console';
import { interruptWait } from './interrupting';
import { fillIn } from './parameters';
import { type Window, WindowState } from './window';

const CAPABILITIES = ['smkx', 'rmkx', 'smm', 'rmm', 'cup', 'bel', 'dch1', 'ich'] as const;
const DEFAULT_ESCDELAY_MS = 100;
const MAX_ESCDELAY = 99_999;
const ANSI_CUP = '\x1b[%i%p1%d;%p2%dH';

function variable(name: string, max: number): number | undefined {
  const text = process.env[name]?.trim() ?? '';
  return /^\d+$/.test(text) && Number(text) <= max ? Number(text) : undefined;
}

function escdelayFromEnvironment(unit: unknown): number {
  const perMillisecond = check.oneOf('escdelayUnit', unit, ['fifths', 'ms']) === 'ms' ? 1 : 5;
  const given = variable('ESCDELAY', MAX_ESCDELAY);
  return given === undefined ? DEFAULT_ESCDELAY_MS : Math.ceil(given / perMillisecond);
}

export class Screen {
  readonly open: OpenClient<(typeof CAPABILITIES)[number]>;
  readonly native: NativeClient;
  readonly client: Client;
  readonly stdscr: WindowState;
  readonly windows = new Set<WindowState>();
  /** What `ungetch` has put back; the last comes first. */
  readonly pushedBack: number[] = [];
  readonly isUtf8: boolean;
  /** Another has had the terminal, so the windows have to be drawn again. */
  wasDisturbed = false;
  escdelay: number;
  lines = false;
  signals = true;
  /** In milliseconds, or 0 when not in half-delay mode. */
  halfdelay = 0;
  echo = true;
  nl = true;
  /** Undefined until the program chooses: all eight bits, and the terminal is told nothing. */
  meta: boolean | undefined;
  keypadIsOn = false;
  /** The bytes of a character that `getch` has only partly echoed. */
  echoBytes: number[] = [];
  readonly #onRefresh: Window['onRefresh'];

  constructor(options: unknown, stdscr: WindowState) {
    const given = check.options('options', options, [
      ...ORIGIN_OPTIONS,
      'escdelayUnit',
      'onRefresh',
    ]);
    if (given.onRefresh !== undefined) check.callable('onRefresh', given.onRefresh);
    if (given.fd === -1) throw systemError('EBADF', 'initscr');
    this.#onRefresh = given.onRefresh as Window['onRefresh'];
    this.escdelay = escdelayFromEnvironment(given.escdelayUnit ?? 'fifths');
    this.isUtf8 = localeEncoding(Dialect.CURSES) === Flag.UTF8;
    const origin = checkOrigin(given);
    const terminfo = [
      ...(process.platform === 'win32' ? CONSOLE_TERMINFO : []),
      ...origin.terminfo,
    ];
    this.open = openClient({ ...origin, terminfo }, Dialect.CURSES, CAPABILITIES);
    this.native = this.open.native;
    const disturbed = (): void => {
      this.wasDisturbed = true;
    };
    this.client = new Client(this.open, {
      // The next read may be for a window that decodes differently, or there may be none.
      readsAhead: false,
      batchSize: 1,
      willRest: disturbed,
      hasWoken: () => this.wasDisturbed && interruptWait(),
      wasContinued() {
        disturbed();
        process.nextTick(interruptWait);
      },
    });

    const { rows, cols } = this.native.size() ?? { rows: 0, cols: 0 };
    this.stdscr = Object.assign(stdscr, new WindowState());
    stdscr.resize(
      rows || variable('LINES', 0xffff) || 24,
      cols || variable('COLUMNS', 0xffff) || 80,
    );
    this.windows.add(stdscr);
  }

  get active(): boolean {
    return this.client.isStarted;
  }

  /** Brings the terminal into line with the modes, which also undoes `endwin`. */
  setUp(): void {
    const { smkx, rmkx, smm, rmm } = this.open.capabilities;
    let style = Style.MANAGED | Style.PLAIN_KEYS;
    if (this.signals) style |= Style.INTERRUPT | Style.JOB_KEYS;
    if (this.lines) style |= Style.LINES;
    // The core undoes this pair however the program ends, so meta mode rides along with the keypad.
    const keypadOn = (this.keypadIsOn ? smkx : '') + (this.meta ? smm : '');
    const keypadOff = (this.keypadIsOn ? rmkx : '') + (this.meta ? rmm : '');
    this.client.start({ style, modes: ModeBit.RESIZE_SIGNAL, keypadOn, keypadOff }, nextTurn());
  }

  /** Drops all that has been typed, unless another client is waiting for it. */
  dropInput(): void {
    this.client.withTurn(LOWEST_TURN, () => {
      this.client.delivery.clear();
      this.native.discard(true);
    });
  }

  /** Decodes, and has the terminal send, as `window` wants. */
  prepareToRead(window: WindowState): void {
    const flags = window.keypad && !window.notimeout ? Flag.RAW : Flag.RAW | Flag.NOINTERPRET;
    this.native.configure(flags, 0, Default.BUFFER_SIZE, Default.MAX_PAYLOAD, this.escdelay, 0, 0);
    if (this.keypadIsOn === window.keypad) return;
    this.keypadIsOn = window.keypad;
    this.setUp();
  }

  touchAll(): void {
    this.wasDisturbed = false;
    for (const window of this.windows) window.stale = true;
  }

  refresh(window: WindowState): void {
    window.stale = false;
    (window.onRefresh ?? this.#onRefresh)?.(window);
    // The callback may have moved the cursor, and that move is being shown now.
    window.stale = false;
    this.write(this.cursorTo(window, window.y, window.x));
  }

  cursorTo(window: WindowState, y: number, x: number): ByteString {
    return fillIn(this.open.capabilities.cup || ANSI_CUP, window.top + y, window.left + x);
  }

  beep(): void {
    this.write(this.open.capabilities.bel || '\x07');
  }

  write(bytes: ByteString): void {
    if (this.active) this.native.write(bytes);
  }
}
