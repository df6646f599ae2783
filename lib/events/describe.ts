// An event in a few words, for `String(event)` and the command. Control characters are escaped.
import { printable, printableJson } from '../base/printable';
import { joinChord } from './chord';
import type { Key, MouseKey } from './types';

const MAX_SHOWN = 60;

const quoted = (text: string): string =>
  printableJson(text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);

function describeMouse(key: MouseKey): string {
  const action = key.button ? `${key.event} ${key.button}` : key.event;
  const what = key.wheel && key.event === 'press' ? `wheel ${key.wheel}` : action;
  const place = key.x === undefined ? `${key.line}:${key.col}` : `${key.x},${key.y} px`;
  return `${joinChord(key.modifiers, what)} at ${place}`;
}

export function describe(key: Key): string {
  switch (key.type) {
    case 'mouse':
      return describeMouse(key);
    case 'position':
      return `cursor at ${key.line}:${key.col}`;
    case 'modereport':
      return `mode ${key.initial}${key.mode} is ${key.value}`;
    case 'dcs':
    case 'osc':
    case 'apc':
      return `${key.truncated ? 'part of ' : ''}${key.type} ${quoted(key.body)}`;
    case 'unknown-csi':
      return key.truncated ? 'part of a csi' : 'unknown csi';
    case 'paste':
      return `${key.complete ? 'paste' : 'part of a paste'} ${quoted(key.text)}`;
    case 'focus':
      return key.focused ? 'focus in' : 'focus out';
    case 'resize':
      return `resize to ${key.cols}x${key.rows}`;
    case 'color-scheme':
      return `${key.scheme} scheme`;
    default:
      return printable(key.action === 'press' ? key.chord : `${key.chord} (${key.action})`);
  }
}
