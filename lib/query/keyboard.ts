// Finds out which keyboard protocol a terminal has, for `keyboard: 'auto'`.
import type { Wait } from './caller';
import { kittyFlags, mode, type Query } from './queries';
import { QUIETLY, type QuerySender } from './sender';
import type { Profile } from './terminals';

/** `doubtful` is modifyOtherKeys on a terminal that may misread the request for it. */
export type Protocol = 'kitty' | 'win32' | 'modifyOtherKeys' | 'doubtful' | 'legacy';

const WIN32_INPUT_MODE = 9001;

type Probe = readonly [
  name: 'kitty' | 'win32',
  query: Query<number>,
  saysYes: (value: number) => boolean,
];

/** The best protocol is asked for first. A terminal has a mode if that is set, or can be set. */
const PROBES: readonly Probe[] = [
  ['kitty', kittyFlags, () => true],
  ['win32', mode(WIN32_INPUT_MODE, '?'), (value) => value >= 1 && value <= 3],
];

const BY_OTHER_KEYS = {
  yes: 'modifyOtherKeys',
  parsed: 'modifyOtherKeys',
  unknown: 'doubtful',
  no: 'legacy',
} as const;

/** Returns undefined unless the terminal has already said all that decides it. */
function knownProtocol(sender: QuerySender): Protocol | undefined {
  const { kitty, win32 } = sender.profile;
  if (kitty !== false) return kitty && 'kitty';
  if (win32 !== false) return win32 && 'win32';
  const traits = sender.traits();
  return traits && BY_OTHER_KEYS[traits.otherKeys];
}

/**
 * Asks what is not known yet, and calls `then` once, with undefined if the terminal said nothing.
 * `heardLate` is called if it speaks after that.
 */
function findProtocol(
  sender: QuerySender,
  wait: Wait,
  then: (protocol: Protocol | undefined) => void,
  heardLate?: () => void,
): void {
  const { profile } = sender;
  const known = knownProtocol(sender);
  if (known) {
    then(known);
    return;
  }
  const goOn = (heard: boolean): void =>
    heard ? findProtocol(sender, wait, then, heardLate) : then(undefined);
  const next = PROBES.find(([name]) => profile[name] === undefined);
  if (!next) {
    sender.identify(undefined, wait, (_, heard) => goOn(heard));
    return;
  }
  const [name, query] = next;
  sender.send(query, {
    ...wait,
    resolve(answer, heard) {
      if (heard || answer !== null) noteAnswer(profile, next, answer);
      goOn(profile[name] !== undefined);
    },
    late: lateAnswer(profile, next, heardLate),
    heardLate,
  });
}

function noteAnswer(profile: Profile, [name, , saysYes]: Probe, answer: number | null): void {
  profile[name] = answer !== null && saysYes(answer);
}

/** The result is kept for ten seconds. It is made here, so that it holds no reference to an instance. */
function lateAnswer(
  profile: Profile,
  probe: Probe,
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
  readonly #changed: () => void;
  /** This object stands for the search that is under way, so that an older one can tell it has ended. */
  #search: object | undefined;

  constructor(sender: QuerySender, changed: () => void) {
    this.#sender = sender;
    this.#changed = changed;
    this.protocol = knownProtocol(sender);
  }

  /** Asks the terminal, unless that is done or under way. */
  discover(): void {
    if (!this.protocol && !this.#search) this.#find();
  }

  /** Call when the instance loses the terminal, whose silence then says nothing about it. */
  interrupt(): void {
    this.#search = undefined;
  }

  /** Asks for what is not known yet, and then calls `then`, with undefined if the terminal is silent. */
  choose(wait: Wait, then: (protocol: Protocol | undefined) => void): void {
    findProtocol(this.#sender, wait, (protocol) => {
      if (protocol) this.#set(protocol);
      then(protocol);
    });
  }

  #find(): void {
    const search = {};
    this.#search = search;
    const end = (): void => {
      if (this.#search === search) this.#search = undefined;
    };
    const found = (protocol: Protocol | undefined): void => {
      const isSilent = this.#search === search;
      end();
      if (protocol || isSilent) this.#set(protocol ?? this.protocol ?? 'doubtful');
    };
    const again = KeyboardChoice.#findAgain(new WeakRef(this));
    findProtocol(this.#sender, { ...QUIETLY, unsent: end }, found, again);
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
    this.#changed();
  }
}
