// All that an instance needs to ask its terminal, which loads as one piece at first use.
export { Interviewer } from '../terminal/interviewer';
export { WINDOWS_CONSOLE } from '../terminal/profile';
export { KeyboardChoice } from './keyboard-choice';
