// The example of termkey_getkey(3), line by line. tk.poll() stands where that calls poll(2).
import { Flag, Result, TermKey } from 'termkey';

const tk = new TermKey({ flags: Flag.CTRLC });
/** @param {import('termkey').Key} key */
const onKey = (key) => console.log(tk.strfkey(key));
let running = true;
let nextwait = Infinity;

console.log('Press keys. Ctrl+C quits.');
while (running) {
  if (await tk.poll({ timeout: nextwait })) {
    tk.advisereadable();
  } else {
    const { result, key } = tk.getkeyForce();
    if (result === Result.KEY) onKey(key);
  }

  let got = tk.getkey();
  for (; got.result === Result.KEY; got = tk.getkey()) {
    onKey(got.key);
    if (got.key.is('ctrl+c')) running = false;
  }

  if (got.result === Result.EOF) running = false;
  nextwait = got.result === Result.AGAIN ? tk.waittime : Infinity;
}
tk.destroy();
