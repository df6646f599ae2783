// The native addon.
import { ofFirstCopy } from '../base/copies';
import { loadAddon } from './loader';
import type { Addon, ByteString } from './native';

export type * from './native';

export const utf8Bytes = (text: string): ByteString => Buffer.from(text).toString('latin1');

export const addon: Addon = ofFirstCopy('addon', loadAddon);
