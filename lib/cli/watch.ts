// `termkey`: shows each event.
import { once } from 'node:events';
import { isatty } from 'node:tty';
import { Flag, TermKey } from '../index';
import type { Command } from './arguments';
import { columns, jsonLine, textLine, vimName } from './describe';

export async function watch({ json, compat, term, modes }: Command): Promise<void> {
  const interactive = isatty(0);
  const tk = new TermKey({ flags: Flag.CTRLC, compat, term, ...modes });
  try {
    if (interactive && !json) {
      const hasModes = Object.values(modes).some((mode) => mode && mode !== 'legacy');
      const hint = hasModes ? '' : ' With --all, the mouse, pastes and more chords show too.';
      process.stderr.write(
        `Press keys. Ctrl+C quits.${hint}\n\n${columns('chord', 'name', 'bytes')}\n`,
      );
    }
    for await (const key of tk) {
      const line = (json ? jsonLine : textLine)(key, vimName(tk, key));
      if (!process.stdout.write(`${line}\n`)) await once(process.stdout, 'drain');
      if (interactive && key.is('ctrl+c')) break;
    }
  } finally {
    tk.destroy();
  }
}
