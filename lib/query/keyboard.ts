// Finds out which keyboard protocol a terminal has, for `keyboard: 'auto'`.

import { kittyFlags, mode, type Question } from './queries';
import type { Interviewer, Patience } from './sender';
import type { Profile } from './terminals';

/** `doubtful` is modifyOtherKeys on a terminal that may misread the request for it. */
export type Protocol = 'kitty' | 'win32' | 'modifyOtherKeys' | 'doubtful' | 'legacy';

const WIN32_INPUT_MODE = 9001;

type Probe = readonly [
  name: 'kitty' | 'win32',
  question: Question<number>,
  saysYes: (value: number) => boolean,
];

/** In the order of asking, which is the best first. A mode is there if it is set or can be. */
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

/** Undefined unless the terminal has already said all that decides it. */
export function knownProtocol(interviewer: Interviewer): Protocol | undefined {
  const { kitty, win32 } = interviewer.profile;
  if (kitty !== false) return kitty && 'kitty';
  if (win32 !== false) return win32 && 'win32';
  const traits = interviewer.traits();
  return traits && BY_OTHER_KEYS[traits.otherKeys];
}

/**
 * Asks what is not known yet, and calls `then` once, with undefined if the terminal said nothing.
 * `heardLate` is called if it speaks after that.
 */
export function findProtocol(
  interviewer: Interviewer,
  patience: Patience,
  then: (protocol: Protocol | undefined) => void,
  heardLate?: () => void,
): void {
  const { profile } = interviewer;
  const known = knownProtocol(interviewer);
  if (known) {
    then(known);
    return;
  }
  const goOn = (heard: boolean): void =>
    heard ? findProtocol(interviewer, patience, then, heardLate) : then(undefined);
  const next = PROBES.find(([name]) => profile[name] === undefined);
  if (!next) {
    interviewer.identify(undefined, patience, (_, heard) => goOn(heard));
    return;
  }
  const [name, question] = next;
  interviewer.ask(question, {
    ...patience,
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

/** Apart, as it is kept for long and must not keep a forgotten instance from being collected. */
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
