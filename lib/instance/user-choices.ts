// The variables with which the user of a program overrules it, for the terminal that they sit at.
import type { Identity } from '../addon/addon';

export interface UserChoices {
  readonly legacyKeyboard: boolean;
  /** In milliseconds. */
  readonly escapeDelay: number;
  /** The variables whose values cannot be read. */
  readonly ignored: readonly string[];
}

export function userChoices(): UserChoices {
  const { TERMKEY_KEYBOARD: keyboard = '', TERMKEY_ESCDELAY: delay = '' } = process.env;
  const isDelay = /^\d{1,9}$/.test(delay);
  const ignored: string[] = [];
  if (keyboard && keyboard !== 'legacy' && keyboard !== 'auto') ignored.push('TERMKEY_KEYBOARD');
  if (delay && !isDelay) ignored.push('TERMKEY_ESCDELAY');
  return {
    legacyKeyboard: keyboard === 'legacy',
    escapeDelay: isDelay ? Number(delay) : 0,
    ignored,
  };
}

export function isOwnTerminal(terminal: Identity | undefined, stream: object | undefined): boolean {
  if (terminal) return terminal.id === 0 || terminal.isStdin;
  const { fd, isTTY } = (stream ?? {}) as { fd?: unknown; isTTY?: unknown };
  return fd === 0 && isTTY === true;
}
