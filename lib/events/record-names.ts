// The strings that stand for the numbers in a record.
import { MouseAction, RecordType } from '../generated/native';
import type { KeyType, MouseKey } from './types';

export const RECORD_TYPES: Readonly<Record<KeyType, RecordType>> = {
  unicode: RecordType.UNICODE,
  function: RecordType.FUNCTION,
  keysym: RecordType.KEYSYM,
  mouse: RecordType.MOUSE,
  position: RecordType.POSITION,
  modereport: RecordType.MODEREPORT,
  dcs: RecordType.DCS,
  osc: RecordType.OSC,
  apc: RecordType.APC,
  'unknown-csi': RecordType.UNKNOWN_CSI,
  paste: RecordType.PASTE,
  focus: RecordType.FOCUS,
  resize: RecordType.RESIZE,
  'color-scheme': RecordType.COLOR_SCHEME,
};

export const MOUSE_EVENTS: MouseKey['event'][] = [];
MOUSE_EVENTS[MouseAction.UNKNOWN] = 'unknown';
MOUSE_EVENTS[MouseAction.PRESS] = 'press';
MOUSE_EVENTS[MouseAction.DRAG] = 'drag';
MOUSE_EVENTS[MouseAction.RELEASE] = 'release';
MOUSE_EVENTS[MouseAction.MOVE] = 'move';
