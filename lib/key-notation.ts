// The methods of TermKey that name, compare and take apart keys, as libtermkey's functions do.

import * as notation from './events/notation';
import type { Key, KeyLike, ModeReportKey, MouseKey, UnknownCsiKey } from './events/types';
import { Dialect, Sym } from './generated/native';
import { Emitter } from './input/listeners';
import type { Instance } from './instance/instance';
import type { Position } from './query/queries';

/** @internal */
export const INSTANCE: unique symbol = Symbol('instance');

export abstract class KeyNotation extends Emitter {
  /** @internal */
  abstract readonly [INSTANCE]: Instance;

  /** Returns the key with `canonflags` applied. The argument is not changed. */
  canonicalise(key: KeyLike): Key {
    return notation.canonicalKey(this[INSTANCE].native('canonicalise'), key);
  }

  /** Formats a key as text, such as `<C-Up>`. `format` is a combination of `Format` bits. */
  strfkey(key: KeyLike, format = 0): string {
    return notation.formatKey(this[INSTANCE].native('strfkey'), key, format);
  }

  /**
   * Parses the key at the start of `text`, in the notation of `strfkey`. Returns the key and the
   * remaining text, or `null` if `text` does not start with a key.
   */
  strpkey(text: string, format = 0): { key: Key; rest: string } | null {
    return notation.parseKey(this[INSTANCE].native('strpkey'), text, format);
  }

  /**
   * Compares the canonical forms of two keys. Returns a negative number, 0 or a positive number, as
   * `Array.sort` expects.
   */
  keycmp(left: KeyLike, right: KeyLike): number {
    const compat = this[INSTANCE].settings.dialect === Dialect.COMPAT;
    return notation.compareKeys(this[INSTANCE].native('keycmp'), left, right, compat);
  }

  /** Returns the name of a symbol, such as `PageUp`, or `UNKNOWN` if it has none. */
  getKeyname(sym: number): string {
    return notation.nameOf(this[INSTANCE].native('getKeyname'), sym);
  }

  /**
   * Parses the key name at the start of `text`. Returns its symbol and the remaining text, or
   * `null` if `text` does not start with a name.
   */
  lookupKeyname(text: string): { sym: number; rest: string } | null {
    return notation.lookUpName(this[INSTANCE].native('lookupKeyname'), text);
  }

  /** Returns the symbol with exactly this name, or `Sym.UNKNOWN`. */
  keyname2sym(name: string): number {
    const found = notation.lookUpName(this[INSTANCE].native('keyname2sym'), name);
    return found?.rest === '' ? found.sym : Sym.UNKNOWN;
  }

  /**
   * Gives `sym` a name, for this instance only, and returns the symbol. If `sym` is 0, it makes a
   * new symbol.
   */
  registerKeyname(sym: number, name: string): number {
    return notation.registerName(this[INSTANCE].native('registerKeyname'), sym, name);
  }

  /** Returns the fields of a mouse event, or `null` for any other event. */
  interpretMouse(key: Key): Pick<MouseKey, 'event' | 'button' | 'line' | 'col'> | null {
    this.#checkKey('interpretMouse', key);
    if (key.type !== 'mouse') return null;
    return { event: key.event, button: key.button, line: key.line, col: key.col };
  }

  /** Returns the fields of a position report, or `null` for any other event. */
  interpretPosition(key: Key): Position | null {
    this.#checkKey('interpretPosition', key);
    return key.type === 'position' ? { line: key.line, col: key.col } : null;
  }

  /** Returns the fields of a mode report, or `null` for any other event. */
  interpretModereport(key: Key): Pick<ModeReportKey, 'initial' | 'mode' | 'value'> | null {
    this.#checkKey('interpretModereport', key);
    if (key.type !== 'modereport') return null;
    return { initial: key.initial, mode: key.mode, value: key.value };
  }

  /** Returns the body of a DCS, OSC or APC, or `null` for any other event. */
  interpretString(key: Key): string | null {
    this.#checkKey('interpretString', key);
    return key.type === 'dcs' || key.type === 'osc' || key.type === 'apc' ? key.body : null;
  }

  /** Returns the fields of an unknown CSI, or `null` for any other event. */
  interpretCsi(
    key: Key,
  ): Pick<UnknownCsiKey, 'initial' | 'args' | 'subargs' | 'intermediate' | 'final'> | null {
    this.#checkKey('interpretCsi', key);
    if (key.type !== 'unknown-csi') return null;
    const { initial, args, subargs, intermediate, final } = key;
    return { initial, args, subargs, intermediate, final };
  }

  #checkKey(method: string, key: unknown): void {
    this[INSTANCE].native(method);
    notation.checkKey('key', key);
  }
}
