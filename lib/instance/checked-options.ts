// The checked options of one instance, in whichever way it is being made.

import { checkOrigin, ORIGIN_OPTIONS, type Origin } from '../addon/opening';
import * as check from '../base/checks';
import { checkStream } from '../input/stream-source';
import type { InputStream, OutputStream } from '../input/stream-types';
import { type CurrentModes, changeModes, MODE_OPTIONS, NO_MODES } from './modes';
import { SETTING_OPTIONS, Settings } from './settings';

const OPTIONS = [...ORIGIN_OPTIONS, ...SETTING_OPTIONS, ...MODE_OPTIONS];
type Given = { readonly [Option in (typeof OPTIONS)[number]]?: unknown };

const without = (...names: string[]) => OPTIONS.filter((name) => !names.includes(name));

export class CheckedOptions {
  readonly origin: Origin;
  readonly settings: Settings;
  readonly modes: CurrentModes;
  stream: InputStream | undefined;
  output: OutputStream | undefined;

  private constructor(given: Given) {
    this.origin = checkOrigin(given);
    this.settings = new Settings(given);
    this.modes = changeModes(NO_MODES, given);
  }

  static forDescriptor(first: unknown, flags: unknown): CheckedOptions {
    if (first instanceof CheckedOptions) return first;
    const isFd = typeof first === 'number' || typeof first === 'string';
    if (isFd || first === undefined) return new CheckedOptions({ fd: first, flags });
    if (typeof (first as Partial<InputStream> | null)?.on === 'function') {
      const advice =
        'For a terminal, pass { fd }, or nothing for stdin. For a stream, use TermKey.fromStream(stream)';
      throw Object.assign(new TypeError(`new TermKey() takes no stream. ${advice}`), {
        code: 'ERR_INVALID_ARG_VALUE',
      });
    }
    if (flags !== undefined) throw check.wrongValue('flags', 'among the options', flags);
    return new CheckedOptions(check.options('options', first, OPTIONS));
  }

  static abstract(term: unknown, second: unknown): CheckedOptions {
    const given =
      typeof second === 'number'
        ? { flags: second }
        : check.options('options', second, without('fd', 'term'));
    return new CheckedOptions({ ...given, fd: -1, term: term ?? '' });
  }

  static forStream(stream: unknown, options: unknown): CheckedOptions {
    const { output, ...given } = check.options('options', options, [...without('fd'), 'output']);
    const checked = new CheckedOptions({ ...given, fd: -1 });
    if (output !== undefined) check.callable('output.write', check.record('output', output).write);
    checked.output = output as OutputStream | undefined;
    checked.stream = checkStream(stream);
    return checked;
  }
}
