// The command line of `termkey`.
import { parseArgs } from 'node:util';
import { Kitty } from '../generated/native';
import type { Modes } from '../index';

export const USAGE = `Usage: termkey [options]

Shows each event from the terminal until Ctrl+C: its chord, its Vim-style name and its bytes.
Piped bytes are decoded to their end.

  --json             one JSON object a line
  --term NAME        the terminal's type (default: $TERM)
  --compat           the events of libtermkey 0.22
  --probe            report what this terminal supports, and exit
  --build            compile the native addon, where no prebuild fits

Modes:
  --mouse [WHAT]     click, drag (the default) or move
  --mouse-pixels     mouse positions in pixels
  --paste            bracketed paste
  --focus            focus events
  --resize           resize events
  --color-scheme     changes between dark and light
  --keyboard HOW     legacy, auto, kitty (every flag), or kitty flags from 0 to 31
  --all              --mouse --paste --focus --resize --color-scheme --keyboard auto

  -h, --help         show this
  -v, --version      show the version
`;

export interface Command {
  readonly action: 'watch' | 'probe' | 'build' | 'help' | 'version';
  readonly json: boolean;
  readonly compat: boolean;
  readonly term: string | undefined;
  readonly modes: Modes;
}

const flag = { type: 'boolean', default: false } as const;
const text = { type: 'string' } as const;

function mouseMode(given: string | undefined): Modes['mouse'] {
  if (given === undefined || given === 'click' || given === 'drag' || given === 'move')
    return given;
  throw new Error(`--mouse takes click, drag or move, not '${given}'`);
}

function keyboardMode(given: string | undefined): Modes['keyboard'] {
  if (given === undefined || given === 'legacy' || given === 'auto') return given;
  if (given === 'kitty') return Kitty.ALL;
  if (/^\d+$/.test(given) && Number(given) <= Kitty.ALL) return Number(given);
  throw new Error(`--keyboard takes legacy, auto, kitty or 0 to ${Kitty.ALL}, not '${given}'`);
}

export function parseCommand(words: string[]): Command {
  // parseArgs has no optional values.
  const args = words.map((word, index) =>
    word === '--mouse' && (words[index + 1] ?? '-').startsWith('-') ? '--mouse=drag' : word,
  );
  const { values } = parseArgs({
    args,
    options: {
      json: flag,
      term: text,
      compat: flag,
      probe: flag,
      build: flag,
      mouse: text,
      'mouse-pixels': flag,
      paste: flag,
      focus: flag,
      resize: flag,
      'color-scheme': flag,
      keyboard: text,
      all: flag,
      help: { ...flag, short: 'h' },
      version: { ...flag, short: 'v' },
    },
  });
  const { all, 'mouse-pixels': mousePixels } = values;
  return {
    action:
      (['help', 'version', 'build', 'probe'] as const).find((name) => values[name]) ?? 'watch',
    json: values.json,
    compat: values.compat,
    term: values.term,
    modes: {
      mouse: mouseMode(values.mouse) ?? ((all || mousePixels) && 'drag'),
      mousePixels,
      paste: all || values.paste,
      focus: all || values.focus,
      resize: all || values.resize,
      colorScheme: all || values['color-scheme'],
      keyboard: keyboardMode(values.keyboard) ?? (all ? 'auto' : 'legacy'),
    },
  };
}
