// The checked options of one instance, in whichever way it is being made.
import * as check from '../core/checks';
import { checkSource, SOURCE_OPTIONS, type Source } from '../core/session';
import { type CurrentModes, changeModes, MODE_OPTIONS, NO_MODES } from '../terminal/modes';
import { SETTING_OPTIONS, Settings } from './settings';
import { checkStream } from './stream-port';
import type { InputStream, OutputStream } from './stream-types';

const OPTIONS = [...SOURCE_OPTIONS, ...SETTING_OPTIONS, ...MODE_OPTIONS];
type Given = { readonly [Option in (typeof OPTIONS)[number]]?: unknown };

const without = (...names: string[]) => OPTIONS.filter((name) => !names.includes(name));

export class Blueprint {
  readonly source: Source;
  readonly settings: Settings;
  readonly modes: CurrentModes;
  stream: InputStream | undefined;
  output: OutputStream | undefined;

  private constructor(given: Given) {
    this.source = checkSource(given);
    this.settings = new Settings(given);
    this.modes = changeModes(NO_MODES, given);
  }

  static forDescriptor(first: unknown, flags: unknown): Blueprint {
    if (first instanceof Blueprint) return first;
    const isFd = typeof first === 'number' || typeof first === 'string';
    if (isFd || first === undefined) return new Blueprint({ fd: first, flags });
    if (flags !== undefined) throw check.wrongValue('flags', 'among the options', flags);
    return new Blueprint(check.options('options', first, OPTIONS));
  }

  static abstract(term: unknown, second: unknown): Blueprint {
    const given =
      typeof second === 'number'
        ? { flags: second }
        : check.options('options', second, without('fd', 'term'));
    return new Blueprint({ ...given, fd: -1, term: term ?? '' });
  }

  static forStream(stream: unknown, options: unknown): Blueprint {
    const { output, ...given } = check.options('options', options, [...without('fd'), 'output']);
    const blueprint = new Blueprint({ ...given, fd: -1 });
    if (output !== undefined) check.callable('output.write', check.record('output', output).write);
    blueprint.output = output as OutputStream | undefined;
    blueprint.stream = checkStream(stream);
    return blueprint;
  }
}
