// Decoding bytes that come from somewhere else: node examples/decode.mjs
import { TermKey } from 'termkey';

const tk = TermKey.abstract('xterm-256color');

// In bulk. The arrow key is split between the two calls.
console.log(tk.decode('hi\x1b[1;'), tk.decode('5A\x1b'), tk.flush());

// One event at a time, as with libtermkey.
tk.pushBytes('\x1b[<0;5;3M');
console.log(tk.getkey());
tk.destroy();
