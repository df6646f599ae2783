// All that an instance needs to ask its terminal and to follow a keyboard protocol, which
// loads as one piece at first use.

export { KeyboardChoice } from '../query/keyboard-choice';
export { Reattaching } from '../query/reattaching';
export { Interviewer } from '../query/sender';
export { WINDOWS_CONSOLE } from '../query/terminals';
export { HeldKeys } from './held-keys';
