// Works out what one instance asks of its terminal, from its flags, its modes and the terminal's answers.
import { addon, type Setup, utf8Bytes } from '../addon/addon';
import type { OpenClient } from '../addon/opening';
import { Kitty, ModeBit, Sending } from '../generated/native';
import { KeyboardChoice } from '../query/keyboard';
import type { KeyboardSupport } from '../query/methods';
import { Reattaching } from '../query/reattaching';
import { QUIETLY, QuerySender } from '../query/sender';
import { WINDOWS_CONSOLE } from '../query/terminals';
import type { Client } from '../sharing/client';
import { HeldKeys } from './held-keys';
import { type CurrentModes, modeBits, NO_MODES, pushedFlags } from './modes';
import type { Settings } from './settings';
import type { Output } from './stream-output';

interface Parts {
  readonly open: OpenClient<'smkx' | 'rmkx'>;
  readonly client: Client;
  /** This is undefined unless the instance reads a stream that has an `output`. */
  readonly output: Output | undefined;
  /** The terminal's profile is kept under this object. */
  readonly terminal: object;
  readonly term: string;
  /** The end user has turned `keyboard: 'auto'` off. */
  readonly refusesAuto: boolean;
  readonly settings: Settings;
}

export class TerminalSetup {
  modes: CurrentModes;
  isDormant = false;
  readonly sender: QuerySender;
  readonly keyboard: KeyboardChoice;
  readonly held = new HeldKeys();
  readonly #reattaching: Reattaching;
  readonly #parts: Parts;
  #withheld = 0;
  #foreign = 0;
  #startedAt = 0;
  #isHeldUsed = false;

  constructor(modes: CurrentModes, parts: Parts) {
    this.modes = modes;
    this.#parts = parts;
    const { open, output, client, terminal, term } = parts;
    const isLocal = open.terminal !== undefined || output?.isLocal;
    const local = isLocal ? process.env.TERM_PROGRAM : undefined;
    const write = (request: string, replies: number): Sending => {
      if (!output) return open.native.sendQuery(request, replies);
      return output.write(request) ? Sending.DONE : Sending.REFUSED;
    };
    if (output) client.matcher.onRepliesDue = (count) => output.noteRepliesDue?.(count);
    const program = this.#isConsole ? WINDOWS_CONSOLE : local;
    this.sender = new QuerySender(client, terminal, write, { term, program });
    this.keyboard = new KeyboardChoice(this.sender, {
      isAuto: () => this.modes.keyboard === 'auto',
      pushedFlags: () => (client.isActive ? pushedFlags(this.#setup().modes) : 0),
      changed: () => this.update(),
    });
    this.#reattaching = new Reattaching(this.sender);
  }

  /** Starts the client. With no `turn`, it counts as having started when it last did. */
  apply(turn = this.#startedAt, afresh = false): void {
    const { client, output } = this.#parts;
    if (this.asksForKeyboard) this.keyboard.recall();
    const setup = this.#setup();
    this.#startedAt = turn;
    this.#followReleases(setup.modes);
    client.start(setup, turn, afresh);
    if (client.isStarted) output?.setUp(setup, afresh);
    this.discoverKeyboard();
  }

  /** Brings the terminal into line with the flags and the modes, if the client is started. */
  update(afresh = false): void {
    if (this.#parts.client.isStarted) this.apply(undefined, afresh);
  }

  /**
   * Keeps the modes with the `ModeBit`s in `bits` off, whatever the program has asked for. `foreign`
   * has those that a library has turned on by itself, and that change how input is decoded.
   */
  withhold(bits: number, foreign = 0): void {
    if (bits === this.#withheld && foreign === this.#foreign) return;
    [this.#withheld, this.#foreign] = [bits, foreign];
    this.update();
  }

  undo(): void {
    const { client, output } = this.#parts;
    if (!client.isStarted) return;
    this.loseTerminal();
    client.stop();
    const drained = output?.restore();
    if (drained) client.native.append(Buffer.from(drained, 'latin1'), false);
  }

  discoverKeyboard(): void {
    const { keyboard, releases } = this.#modesInForce;
    // `held` must know whether releases come. On a Windows console, kitty flags need its own protocol.
    const tracksReleases = releases || (this.#isHeldUsed && Number(keyboard) & Kitty.ACTIONS);
    const needsAnswers = keyboard === 'auto' || tracksReleases || this.#isConsole;
    if (needsAnswers && this.asksForKeyboard) this.keyboard.discover();
  }

  /** The terminal is asked about the program's own kitty flags only once the program looks here. */
  get heldNames(): Set<string> {
    if (!this.#isHeldUsed) {
      this.#isHeldUsed = true;
      if (this.#parts.client.isActive) this.discoverKeyboard();
    }
    return this.held.names;
  }

  /** Call when another client gets the terminal, as replies and key releases then do not reach us. */
  loseTerminal(): void {
    this.keyboard.interrupt();
    this.held.forget();
  }

  get asksForKeyboard(): boolean {
    const { keyboard } = this.#modesInForce;
    return keyboard !== 'legacy' && keyboard !== 0;
  }

  get keyboardSupport(): KeyboardSupport {
    if (!this.asksForKeyboard) return { protocol: 'legacy', releases: false };
    const { keyboard, sender } = this;
    const bits = this.#setup().modes;
    const { protocol } = keyboard;
    const inForce = protocol === 'kitty' ? keyboard.flagsInForce(bits & ModeBit.KITTY) : undefined;
    if (protocol === 'win32' || (protocol === 'kitty' && inForce !== 0)) {
      return { protocol, releases: ((inForce ?? bits) & Kitty.ACTIONS) !== 0 };
    }
    const hasOtherKeys = bits & ModeBit.OTHER_KEYS && sender.traits()?.otherKeys === 'yes';
    return { protocol: hasOtherKeys ? 'modifyOtherKeys' : 'legacy', releases: false };
  }

  /** After a resize, sets the modes that the core does not repeat, if the terminal is a new one. */
  refresh(): void {
    const { open, client } = this.#parts;
    if (!client.isStarted || this.#isConsole) return;
    // Without the alternate screen or an earlier reply to DA1, nothing could show a new terminal.
    const canTell = this.modes.altScreen || this.sender.profile.hasSpoken;
    if (!this.asksForKeyboard && !(this.modes.hideCursor && canTell)) return;
    const [keyboard, reattaching] = [this.keyboard, this.#reattaching];
    const wanted = (bits: number): number => (client.isStarted ? this.#setup().modes & bits : 0);
    const hideCursor = (): unknown => wanted(ModeBit.HIDE_CURSOR) && open.native.write('\x1b[?25l');
    const flags = (): number => pushedFlags(wanted(~0));
    const setFlags = (): void => {
      this.held.forget();
      // Setting the flags, unlike pushing them, leaves the stack as deep as it is.
      if (flags()) open.native.write(`\x1b[=${flags()};1u`);
      hideCursor();
    };
    const checkModes = (): void => {
      const { altScreen, hideCursor: hides } = this.modes;
      if (flags()) reattaching.checkKittyFlags(altScreen, setFlags);
      else if (altScreen && hides) reattaching.checkAltScreen(hideCursor);
    };
    reattaching.checkAttributes((haveChanged) => {
      if (haveChanged) hideCursor();
      if (this.asksForKeyboard && keyboard.protocol) keyboard.choose(QUIETLY, checkModes);
      else checkModes();
    });
  }

  #followReleases(bits: number): void {
    const protocol = this.keyboard.protocol;
    const isKnown =
      protocol === 'kitty'
        ? this.keyboard.flagsInForce(bits & ModeBit.KITTY) !== undefined
        : protocol !== undefined;
    const mayCome = this.modes.releases || (bits & Kitty.ACTIONS) !== 0;
    const areSure = mayCome && isKnown && this.keyboardSupport.releases;
    const expects = mayCome && this.asksForKeyboard && (areSure || !isKnown);
    const { held } = this;
    held.expectReleases(expects, areSure);
    held.hidesFocus = this.modes.releases && !this.modes.focus;
    this.#parts.client.inbox.watcher = mayCome ? held : undefined;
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
    const protocol = keyboard === 'legacy' ? undefined : this.keyboard.protocol;
    let caution = this.#parts.term === 'dumb' ? ModeBit.UNASKED : 0;
    // Restoring asks for the kitty flags. A terminal may misread that, whatever bits the program chose.
    if (typeof keyboard === 'number' && !this.sender.parses('kittyFlags')) {
      caution |= ModeBit.KEYS_IN_DOUBT;
    }
    return {
      style: addon.styleForFlags(settings.flags),
      modes: (modeBits(modes, protocol) | pastesKeys | caution | this.#foreign) & ~this.#withheld,
      kittyFlagsBefore: this.sender.profile.flagsBefore,
      keypadOn: keypad ? open.capabilities.smkx : '',
      keypadOff: keypad ? open.capabilities.rmkx : '',
      customOn: custom ? utf8Bytes(custom.set) : '',
      customOff: custom ? utf8Bytes(custom.reset) : '',
    };
  }
}
