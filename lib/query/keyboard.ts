// Finds out which keyboard protocol a terminal has, and checks that turning it on has worked.
import { Kitty } from '../generated/native';
import type { Wait } from './caller';
import { kittyFlags, mode, type Query } from './queries';
import { QUIETLY, type QuerySender } from './sender';
import type { Profile } from './terminals';

/** `doubtful` is modifyOtherKeys on a terminal that may misread the request for it. */
export type Protocol = 'kitty' | 'win32' | 'modifyOtherKeys' | 'doubtful' | 'legacy';

/** The choice needs this much of its instance. */
export interface KeyboardOwner {
  /** Returns whether the program has left the choice to us, and has not named kitty flags. */
  isAuto(): boolean;
  /** Returns the kitty flags that the instance has pushed, or 0 while its modes are off. */
  pushedFlags(): number;
  /** This is called when the protocol, or what is known of its flags, has changed. */
  changed(): void;
}

/** To choose a protocol, we may lack the answer to one of these. `traits` means DA1 and DA2. */
type Lack = { readonly lacks: 'kitty' | 'win32' | 'traits' };

const PROBES: Readonly<Record<'kitty' | 'win32', Query<number>>> = {
  kitty: kittyFlags,
  win32: mode(9001, '?'),
};

const BY_OTHER_KEYS = {
  yes: 'modifyOtherKeys',
  parsed: 'modifyOtherKeys',
  unknown: 'doubtful',
  no: 'legacy',
} as const;

/** A terminal's own yes is not enough, as some say yes and then lose keys. terminals.ts lists those. */
function bestProtocol(sender: QuerySender, isAuto: boolean): Protocol | Lack {
  const { kitty, win32, ignoresPush } = sender.profile;
  if (kitty === undefined) return { lacks: 'kitty' };
  const traits = sender.traits();
  const hasKitty = kitty && !(isAuto && ignoresPush);
  if (!traits)
    return hasKitty && sender.profile.rulesOutKittyFaults ? 'kitty' : { lacks: 'traits' };
  if (hasKitty && !(isAuto && traits.prefersWin32)) return 'kitty';
  if (win32 === undefined) return { lacks: 'win32' };
  if (win32 && !traits.lacksWin32) return 'win32';
  return hasKitty ? 'kitty' : BY_OTHER_KEYS[traits.otherKeys];
}

/** A terminal has a mode if that is set, or can be set. */
function noteAnswer(profile: Profile, probe: keyof typeof PROBES, answer: number | null): void {
  profile[probe] = answer !== null && (probe === 'kitty' || (answer >= 1 && answer <= 3));
}

/** The result is kept for ten seconds. It is made here, so that it holds no reference to an instance. */
function lateAnswer(
  profile: Profile,
  probe: keyof typeof PROBES,
  heardLate: (() => void) | undefined,
): (answer: number | null) => void {
  return (answer) => {
    noteAnswer(profile, probe, answer);
    heardLate?.();
  };
}

/** One instance's choice of a protocol. */
export class KeyboardChoice {
  /** This is undefined until the terminal has answered, or has been silent for a second. */
  protocol: Protocol | undefined;
  readonly #sender: QuerySender;
  readonly #owner: KeyboardOwner;
  /** This object stands for the search that is under way, so that an older one can tell it has ended. */
  #search: object | undefined;
  /** This counts the times that the instance has lost the terminal. */
  #interruptions = 0;
  /** After the instance had pushed the first of these kitty flags, the second were in force. */
  #readBack: readonly [pushed: number, inForce: number] | undefined;

  constructor(sender: QuerySender, owner: KeyboardOwner) {
    this.#sender = sender;
    this.#owner = owner;
  }

  /** Returns the flags that are in force after pushing `pushed`, or undefined if that is not known. */
  flagsInForce(pushed: number): number | undefined {
    const { profile } = this.#sender;
    const known = this.#readBack?.[0] === pushed ? this.#readBack[1] : undefined;
    const flags = profile.keptFlags.has(pushed) ? pushed : known;
    return flags && this.#sender.traits()?.lacksReleases ? flags & ~Kitty.ACTIONS : flags;
  }

  /** Adopts the protocol if the terminal has already said enough, perhaps to another instance. */
  recall(): void {
    const best = bestProtocol(this.#sender, this.#owner.isAuto());
    if (typeof best === 'string') this.protocol = best;
  }

  /** Asks the terminal for what is not known yet, unless that is under way. */
  discover(): void {
    if (!this.#search && (!this.protocol || this.#unchecked)) this.#find();
  }

  /** Call when the instance loses the terminal, whose replies or silence then say nothing. */
  interrupt(): void {
    this.#search = undefined;
    this.#interruptions++;
  }

  /**
   * Asks for what is not known yet, turns the protocol on and checks it. Then it calls `then` once,
   * with false if the terminal was silent. `heardLate` is called if it speaks after that.
   */
  choose(wait: Wait, then: (heard: boolean) => void, heardLate?: () => void): void {
    const goOn = (heard: boolean): void =>
      heard ? this.choose(wait, then, heardLate) : then(false);
    const best = bestProtocol(this.#sender, this.#owner.isAuto());
    if (typeof best === 'string') {
      this.#set(best);
      if (this.#unchecked) this.#check(wait, (isChecked) => (isChecked ? goOn(true) : then(true)));
      else then(true);
    } else if (best.lacks === 'traits') {
      this.#sender.identify(undefined, { ...wait, heardLate }, (_, heard) => goOn(heard));
    } else {
      this.#probe(best.lacks, wait, goOn, heardLate);
    }
  }

  /** Returns the kitty flags that have been pushed and not yet read back, or 0. */
  get #unchecked(): number {
    const pushed = this.protocol === 'kitty' ? this.#owner.pushedFlags() : 0;
    return pushed && this.flagsInForce(pushed) === undefined ? pushed : 0;
  }

  #probe(
    probe: keyof typeof PROBES,
    wait: Wait,
    then: (heard: boolean) => void,
    heardLate: (() => void) | undefined,
  ): void {
    const { profile } = this.#sender;
    this.#sender.send(PROBES[probe], {
      ...wait,
      resolve: (answer, heard) => {
        if (heard || answer !== null) noteAnswer(profile, probe, answer);
        const isBeforePush = probe === 'kitty' && !this.#owner.pushedFlags();
        if (isBeforePush && answer !== null) profile.flagsBefore = answer;
        then(profile[probe] !== undefined);
      },
      late: lateAnswer(profile, probe, heardLate),
      heardLate,
    });
  }

  /** `then` gets false if the flags could not be read back, as when a prompt has begun meanwhile. */
  #check(wait: Wait, then: (isChecked: boolean) => void): void {
    const { profile } = this.#sender;
    const [pushed, interruptions] = [this.#unchecked, this.#interruptions];
    let isSent = true;
    const unsent = (): void => {
      isSent = false;
    };
    const resolve = (answer: number | null): void => {
      const counts = isSent && interruptions === this.#interruptions;
      if (counts && pushed === this.#unchecked) {
        // With no answer we know no better. Other instances' flags may be in force beside ours.
        const inForce = (answer ?? pushed) & pushed;
        this.#readBack = [pushed, inForce];
        if (answer !== null && inForce === pushed) profile.keptFlags.add(pushed);
        profile.ignoresPush ||= inForce === 0 && this.#owner.isAuto();
        this.#owner.changed();
      }
      then(counts);
    };
    this.#sender.send(kittyFlags, { ...wait, unsent, resolve });
  }

  #find(): void {
    const search = {};
    this.#search = search;
    const end = (): void => {
      if (this.#search === search) this.#search = undefined;
    };
    const found = (heard: boolean): void => {
      if (!heard && this.#search === search) this.#set(this.protocol ?? 'doubtful');
      end();
    };
    // A child may have the terminal by now, and must not get our replies.
    const isOver = (): boolean => this.#search !== search;
    this.choose(
      { ...QUIETLY, unsent: end, isOver },
      found,
      KeyboardChoice.#findAgain(new WeakRef(this)),
    );
  }

  /** The result is kept for ten seconds, and must not keep a forgotten instance from being collected. */
  static #findAgain(choice: WeakRef<KeyboardChoice>): () => void {
    return () => {
      const alive = choice.deref();
      if (alive && !alive.#search) alive.#find();
    };
  }

  #set(protocol: Protocol): void {
    if (protocol === this.protocol) return;
    this.protocol = protocol;
    this.#owner.changed();
  }
}
