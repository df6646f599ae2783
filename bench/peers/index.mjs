export { parseKey, StdinBuffer } from '@earendil-works/pi-tui';
export { decodePasteBytes, StdinParser } from '@opentui/core';
export { createInputParser } from './node_modules/ink/build/input-parser.js';
export { default as parseKeypress } from './node_modules/ink/build/parse-keypress.js';
