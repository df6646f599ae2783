// The table of terminals, which says which requests each can be sent, and what one has said of itself.
import type { PassedOn, Risk } from './queries';

export interface Traits {
  /** The risky requests that it parses, whether or not it answers them. */
  readonly parses: readonly Risk[];
  /** Whether it has modifyOtherKeys. `parsed` is for one that at least takes no harm from it. */
  readonly otherKeys: 'yes' | 'parsed' | 'unknown' | 'no';
  /** It answers DA1 itself, and passes this request on to the terminal around it. */
  readonly passesOn?: PassedOn;
  /** It has win32-input-mode and kitty's protocol, but loses keys under the latter. */
  readonly prefersWin32?: true;
  /** It says that it has win32-input-mode, but sends no such keys. */
  readonly lacksWin32?: true;
  /** It reports kitty's flag for releases as on, but sends none. */
  readonly lacksReleases?: true;
}

/** `level` is the first number of the reply to DA1. `type` and `version` are those of DA2. */
interface Clues {
  readonly term: string;
  readonly program?: string | undefined;
  readonly level?: number | undefined;
  readonly type?: number | undefined;
  readonly version?: number | undefined;
  readonly ignoresPush?: boolean;
}

/** This stands in for TERM_PROGRAM, which a Windows console does not set. */
export const WINDOWS_CONSOLE = 'console';

const ALL: readonly Risk[] = ['kittyFlags', 'mode', 'version', 'capability'];
const CSI_ONLY: readonly Risk[] = ['kittyFlags', 'mode', 'version'];
/** A terminal that claims this level or more knows device control strings and private requests. */
const VT_LEVEL = 61;
/** These traits are also for any terminal that claims a low level and has no DA2, as st does. */
const SMALL: Traits = { parses: [], otherKeys: 'no' };
export const SILENT: Traits = { parses: ['version'], otherKeys: 'unknown' };

/**
 * The first row that fits is the terminal's. "Run" means that a test in test/system shows it.
 * The other replies to DA2 are from Dash-2.md in github.com/gavollink/termread.
 */
const TERMINALS: readonly (readonly [fits: (clues: Clues) => boolean, traits: Traits])[] = [
  // st reads `CSI ? u` as "restore cursor" (run). The Linux console has none of these requests.
  [({ term }) => /^(st|stterm|linux|dumb)(-|$)/.test(term), SMALL],
  // Apple's Terminal prints the end of DECRQM and of XTGETTCAP (reported by its users).
  [
    ({ program, level, type, version }) =>
      program === 'Apple_Terminal' || (level === 1 && type === 1 && version === 95),
    { parses: ['kittyFlags', 'version'], otherKeys: 'no' },
  ],
  // PuTTY prints a part of XTGETTCAP (run).
  [({ type, version }) => type === 0 && version === 136, { parses: CSI_ONLY, otherKeys: 'no' }],
  // GNU screen gives the text of XTGETTCAP to the terminal around it, which prints it (run).
  [({ type }) => type === 83, { parses: CSI_ONLY, otherKeys: 'no', passesOn: 'background' }],
  // tmux has modifyOtherKeys only with its option extended-keys (tmux(1)).
  [({ type }) => type === 84, { parses: ALL, otherKeys: 'parsed' }],
  // urxvt (run).
  [({ type }) => type === 85, { parses: ALL, otherKeys: 'no' }],
  // xterm (run), and mintty (github.com/mintty/mintty/issues/881).
  [({ type }) => type === 41 || type === 77, { parses: ALL, otherKeys: 'yes' }],
  // Windows Terminal 1.25 sends no text for AltGr under kitty's protocol, so that `@` cannot be typed
  // on a French layout (github.com/microsoft/terminal/issues/19977). That it parses all of our
  // requests has not been run.
  [
    ({ program, level = 0, type, version }) =>
      program === WINDOWS_CONSOLE || (level >= VT_LEVEL && type === 0 && version === 10),
    { parses: ALL, otherKeys: 'parsed', prefersWin32: true },
  ],
  // WezTerm reports mode 9001 on every system, but encodes keys that way only on Windows. It has
  // modifyOtherKeys everywhere (wezterm.org/config/key-encoding.html).
  [
    ({ term, type, version }) => /^wezterm(-|$)/.test(term) || (type === 1 && version === 277),
    { parses: ALL, otherKeys: 'yes', lacksWin32: true },
  ],
  // mosh (run).
  [
    ({ level, type, version }) => level === 62 && type === 1 && version === 10,
    { parses: ALL, otherKeys: 'parsed', passesOn: 'clipboard' },
  ],
  // Of the terminals built on libvterm, Vim's is the one that ignores our kitty flags (run).
  [
    ({ type, version, ignoresPush }) => type === 0 && version === 100 && ignoresPush === true,
    { parses: CSI_ONLY, otherKeys: 'yes' },
  ],
  // Neovim's terminal stores any kitty flags, but Neovim drops releases before they get there (run).
  [
    ({ level = 0, type, version }) => level >= VT_LEVEL && type === 0 && version === 100,
    { parses: ALL, otherKeys: 'unknown', lacksReleases: true },
  ],
  // Its older versions, and the other terminals built on libvterm, claim a low level.
  [
    ({ type, version }) => type === 0 && version === 100,
    { parses: CSI_ONLY, otherKeys: 'unknown', lacksReleases: true },
  ],
  // These have the kitty protocol, though only kitty has been run. Their TERM saves a round trip.
  [
    ({ term, level = VT_LEVEL }) =>
      level >= VT_LEVEL && /^(xterm-kitty|xterm-ghostty|foot|alacritty|rio)(-|$)/.test(term),
    { parses: ALL, otherKeys: 'parsed' },
  ],
  // VTE and Konsole are taken to ignore modifyOtherKeys, which has not been run.
  [
    ({ level = 0, type, version }) =>
      level >= VT_LEVEL && (type === 61 || type === 65 || version === 115 || version === 10),
    { parses: ALL, otherKeys: 'parsed' },
  ],
  // xterm.js and Alacritty claim a low level, and the version of a recent xterm. Some emulators
  // read modifyOtherKeys as SGR (xterm.js issue 1147; libtsm pull request 29), so it is `unknown`.
  [
    ({ level = 0, version = 0 }) => level >= VT_LEVEL || version >= 276,
    { parses: ALL, otherKeys: 'unknown' },
  ],
  // It told DA2 from DA1, so it looks at the prefix of a CSI.
  [({ type }) => type !== undefined, { parses: CSI_ONLY, otherKeys: 'unknown' }],
];

/**
 * JetBrains' JediTerm takes XTVERSION for a change of the cursor's shape (JediEmulator.java in
 * github.com/JetBrains/jediterm). It calls itself xterm, claims level 6 and has no DA2, so it ends up
 * as `SMALL`. No other terminal is known to mind that request, so the rest need not be identified.
 */
const mayBeJediTerm = ({ term, level = 6 }: Clues): boolean =>
  /^xterm(-256color)?$/.test(term) && level === 6;

/** What the environment says of a terminal. */
export type Environment = Pick<Clues, 'term' | 'program'>;

/** What one terminal has said of itself. */
export class Profile {
  /** These say whether the terminal has each protocol, once `keyboard: 'auto'` has asked. */
  kitty: boolean | undefined;
  win32: boolean | undefined;
  /** The terminal reports kitty flags, but pushing ours did not change them. */
  ignoresPush = false;
  /** These flags were in force before we pushed any. */
  flagsBefore = 0;
  /** The terminal has been seen to keep each of these values of kitty flags in full. */
  readonly keptFlags = new Set<number>();
  /** How many times its reply to DA1 has changed, which shows a new terminal. */
  changes = 0;
  #level: number | undefined;
  #attributes = '';
  /** Another terminal may have taken this one's place, which the next reply to DA1 will show. */
  isInDoubt = false;
  /** A caller has sent DA2, and is waiting for the reply. */
  awaitsSecondary = false;
  /** This is empty if the terminal has no answer to DA2. */
  #secondary: readonly number[] | undefined;

  get hasSpoken(): boolean {
    return this.#level !== undefined;
  }

  /** No row with `prefersWin32` or `lacksReleases` is for a higher level, so DA2 need not be asked. */
  get rulesOutKittyFaults(): boolean {
    return (this.#level ?? 0) > VT_LEVEL;
  }

  /** Call with every reply to DA1, whoever asked for it. */
  noteAttributes(numbers: readonly number[]): void {
    if (this.#level !== undefined && this.#attributes !== String(numbers)) {
      this.#secondary = this.kitty = this.win32 = undefined;
      [this.ignoresPush, this.flagsBefore] = [false, 0];
      this.keptFlags.clear();
      this.changes++;
    }
    this.#attributes = String(numbers);
    this.#level = numbers[0] ?? 0;
    this.isInDoubt = false;
  }

  /** `numbers` is empty if DA1 was answered and DA2 was not. */
  noteSecondary(numbers: readonly number[]): void {
    this.#secondary = numbers;
  }

  /**
   * Returns undefined until enough is known. If the caller only wants to send a request of the kind
   * `risk`, the reply to DA1 may be enough, which saves the round trip for DA2.
   */
  traits(environment: Environment, risk?: Risk): Traits | undefined {
    const [type, version] = this.#secondary ?? [];
    const level = this.#level;
    const clues = { ...environment, level, type, version, ignoresPush: this.ignoresPush };
    if (risk === 'version' && !mayBeJediTerm(clues)) return { ...SILENT, parses: [risk] };
    const found = TERMINALS.find(([fits]) => fits(clues))?.[1];
    if (this.#secondary) return found ?? SMALL;
    return risk || found?.otherKeys !== 'unknown' ? found : undefined;
  }
}
