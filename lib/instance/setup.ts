// What one instance asks of its terminal: its settings and modes, and its questions.
import { addon, type Setup, utf8Bytes } from '../addon/addon';
import type { OpenSession } from '../addon/opening';
import { Kitty, ModeBit, Sending } from '../generated/native';
import type { KeyboardChoice } from '../query/keyboard-choice';
import type { KeyboardSupport } from '../query/methods';
import type { Reattaching } from '../query/reattaching';
import type { Interviewer } from '../query/sender';
import type { Reader } from '../sharing/client';
import type { HeldKeys } from './held-keys';
import { type CurrentModes, modeBits, NO_MODES } from './modes';
import type { Settings } from './settings';
import type { Output } from './stream-output';

interface Parts {
  readonly open: OpenSession<'smkx' | 'rmkx'>;
  readonly reader: Reader;
  /** For a stream. */
  readonly output: Output | undefined;
  /** What the profile of the terminal is kept under. */
  readonly terminal: object;
  readonly term: string;
  /** The end user has turned `keyboard: 'auto'` off. */
  readonly refusesAuto: boolean;
  readonly settings: Settings;
}

interface Asking {
  readonly interviewer: Interviewer;
  readonly keyboard: KeyboardChoice;
  readonly reattaching: Reattaching;
}

export class TerminalSetup {
  modes: CurrentModes;
  isDormant = false;
  readonly #parts: Parts;
  #withheld = 0;
  #startedAt = 0;
  #held: HeldKeys | undefined;
  #asking: Asking | undefined;

  constructor(modes: CurrentModes, parts: Parts) {
    this.modes = modes;
    this.#parts = parts;
  }

  /** Starts the reader. With no `turn`, it counts as having started when it last did. */
  apply(turn = this.#startedAt, afresh = false): void {
    const { reader, output } = this.#parts;
    const setup = this.#setup();
    this.#startedAt = turn;
    this.#followReleases(setup.modes);
    reader.start(setup, turn, afresh);
    if (reader.isStarted) output?.setUp(setup, afresh);
    this.discoverKeyboard();
  }

  /** Brings the terminal into line with the flags and the modes, if the reader is started. */
  update(afresh = false): void {
    if (this.#parts.reader.isStarted) this.apply(undefined, afresh);
  }

  /** Keeps the modes with these `ModeBit`s off, whatever the program has asked for. */
  withhold(bits: number): void {
    if (bits === this.#withheld) return;
    this.#withheld = bits;
    this.update();
  }

  undo(): void {
    const { reader, output } = this.#parts;
    if (!reader.isStarted) return;
    this.loseTerminal();
    reader.stop();
    const drained = output?.restore();
    if (drained) reader.session.append(Buffer.from(drained, 'latin1'), false);
  }

  discoverKeyboard(): void {
    // On a Windows console, Kitty bits are honoured by way of its own protocol too.
    const isChosenByUs = this.#modesInForce.keyboard === 'auto' || this.#isConsole;
    if (isChosenByUs && this.asksForKeyboard) this.asking.keyboard.discover();
  }

  /** The terminal is no longer ours, so its silence says nothing, and releases will not reach us. */
  loseTerminal(): void {
    this.#asking?.keyboard.interrupt();
    this.forgetHeldKeys();
  }

  /** Made at first use, as many programs ask their terminal nothing. */
  get asking(): Asking {
    if (this.#asking) return this.#asking;
    const { open, output, reader, terminal, term } = this.#parts;
    const { Interviewer, KeyboardChoice, Reattaching, WINDOWS_CONSOLE } =
      require('./asking') as typeof import('./asking');
    const isLocal = open.terminal !== undefined || output?.isLocal;
    const local = isLocal ? process.env.TERM_PROGRAM : undefined;
    const send = (request: string, replies: number): Sending => {
      if (!output) return open.session.ask(request, replies);
      return output.write(request) ? Sending.DONE : Sending.REFUSED;
    };
    const program = this.#isConsole ? WINDOWS_CONSOLE : local;
    const interviewer = new Interviewer(reader, terminal, send, { term, program });
    const keyboard = new KeyboardChoice(interviewer, () => this.update());
    this.#asking = { interviewer, keyboard, reattaching: new Reattaching(interviewer) };
    return this.#asking;
  }

  get held(): HeldKeys {
    this.#held ??= new (require('./asking') as typeof import('./asking')).HeldKeys();
    return this.#held;
  }

  forgetHeldKeys(): void {
    this.#held?.forget();
  }

  get asksForKeyboard(): boolean {
    const { keyboard } = this.#modesInForce;
    return keyboard !== 'legacy' && keyboard !== 0;
  }

  get keyboardSupport(): KeyboardSupport {
    if (!this.asksForKeyboard) return { protocol: 'legacy', releases: false };
    const { keyboard, interviewer } = this.asking;
    const bits = this.#setup().modes;
    const { protocol } = keyboard;
    if (protocol === 'kitty' || protocol === 'win32') {
      return { protocol, releases: (bits & Kitty.ACTIONS) !== 0 };
    }
    const hasOtherKeys = bits & ModeBit.OTHER_KEYS && interviewer.traits()?.otherKeys === 'yes';
    return { protocol: hasOtherKeys ? 'modifyOtherKeys' : 'legacy', releases: false };
  }

  /** After a resize, sets the modes that the core does not repeat, if the terminal is a new one. */
  refresh(): void {
    const { open, reader } = this.#parts;
    if (!reader.isStarted || this.#isConsole) return;
    // Without the alternate screen or an earlier reply to DA1, nothing could show a new terminal.
    const canTell = this.modes.altScreen || this.#asking?.interviewer.profile.hasSpoken;
    if (!this.asksForKeyboard && !(this.modes.hideCursor && canTell)) return;
    const { keyboard, reattaching } = this.asking;
    const wanted = (bits: number): number => (reader.isStarted ? this.#setup().modes & bits : 0);
    const hideCursor = (): unknown =>
      wanted(ModeBit.HIDE_CURSOR) && open.session.write('\x1b[?25l');
    const setFlags = (): void => {
      this.forgetHeldKeys();
      // Setting the flags, unlike pushing them, leaves the stack as deep as it is.
      if (wanted(ModeBit.KITTY)) open.session.write(`\x1b[=${wanted(ModeBit.KITTY)};1u`);
      hideCursor();
    };
    const checkModes = (): void => {
      const { altScreen, hideCursor: hides } = this.modes;
      if (wanted(ModeBit.KITTY)) reattaching.checkKittyFlags(altScreen, setFlags);
      else if (altScreen && hides) reattaching.checkAltScreen(hideCursor);
    };
    reattaching.checkAttributes((haveChanged) => {
      if (haveChanged) hideCursor();
      if (this.asksForKeyboard) keyboard.reconsider(checkModes);
      else checkModes();
    });
  }

  #followReleases(bits: number): void {
    const protocol = this.#asking?.keyboard.protocol;
    const areSure = protocol === 'kitty' || protocol === 'win32';
    const mayCome = this.modes.releases || (bits & Kitty.ACTIONS) !== 0;
    const expects = mayCome && this.asksForKeyboard && (areSure || !protocol);
    if (!mayCome && !this.#held) return;
    const { held } = this;
    held.expectReleases(expects, areSure);
    held.hidesFocus = this.modes.releases && !this.modes.focus;
    this.#parts.reader.inbox.watcher = mayCome ? held : undefined;
  }

  get #modesInForce(): CurrentModes {
    const { altScreen, hideCursor, custom, keyboard } = this.modes;
    if (this.isDormant) return { ...NO_MODES, keypad: false, altScreen, hideCursor, custom };
    const refusesAuto =
      keyboard === 'auto' && (this.#parts.refusesAuto || this.#parts.term === 'dumb');
    return refusesAuto ? { ...this.modes, keyboard: 'legacy' } : this.modes;
  }

  get #isConsole(): boolean {
    return process.platform === 'win32' && this.#parts.open.terminal !== undefined;
  }

  #setup(): Setup {
    const { open, settings } = this.#parts;
    const modes = this.#modesInForce;
    // A console may give pasted text as key records.
    const pastesKeys = this.#isConsole && modes.paste ? ModeBit.ENCODED_KEYS : 0;
    const { custom, keypad, keyboard } = modes;
    const protocol = keyboard === 'legacy' ? undefined : this.asking.keyboard.protocol;
    let caution = this.#parts.term === 'dumb' ? ModeBit.UNASKED : 0;
    // Restoring asks for the kitty flags, which the program's own choice of bits does not make safe.
    if (typeof keyboard === 'number' && !this.asking.interviewer.parses('kittyFlags')) {
      caution |= ModeBit.KEYS_IN_DOUBT;
    }
    return {
      style: addon.styleForFlags(settings.flags),
      modes: (modeBits(modes, protocol) | pastesKeys | caution) & ~this.#withheld,
      keypadOn: keypad ? open.capabilities.smkx : '',
      keypadOff: keypad ? open.capabilities.rmkx : '',
      customOn: custom ? utf8Bytes(custom.set) : '',
      customOff: custom ? utf8Bytes(custom.reset) : '',
    };
  }
}
