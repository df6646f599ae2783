// Reading with promises: node examples/waitkey.mjs
import { Flag, Format, TermKey } from 'termkey';

const tk = new TermKey({ flags: Flag.CTRLC });
console.log('Press keys. Ctrl+C quits.');
for await (const key of tk) {
  if (key.is('ctrl+c')) break;
  console.log(JSON.stringify(tk.strfkey(key, Format.VIM)));
}
tk.destroy();
