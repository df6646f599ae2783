// All that an instance needs to ask its terminal and to follow a keyboard protocol, which
// loads as one piece at first use.
export { Interviewer } from '../terminal/interviewer';
export { WINDOWS_CONSOLE } from '../terminal/profile';
export { HeldKeys } from './held-keys';
export { KeyboardChoice } from './keyboard-choice';
export { Reattaching } from './reattaching';
