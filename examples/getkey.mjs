// Reading from a loop of your own, such as a game's: node examples/getkey.mjs
import { setTimeout as sleep } from 'node:timers/promises';
import { Flag, Result, TermKey } from 'termkey';

const FRAME_MS = 16;
const tk = new TermKey({ flags: Flag.CTRLC });
let lastInput = 0;

console.log('Press keys. Ctrl+C quits.');
for (let frame = 0; tk.isStarted; frame++) {
  if (tk.bufferRemaining > 0 && tk.advisereadable() === Result.AGAIN) lastInput = performance.now();
  // Part of a key that has waited long enough is taken as it stands.
  const overdue = performance.now() - lastInput > tk.waittime;
  const { result, key } = overdue ? tk.getkeyForce() : tk.getkey();
  if (result === Result.EOF || key?.is('ctrl+c')) tk.destroy();
  else if (result === Result.KEY) console.log(`frame ${frame}: ${JSON.stringify(tk.strfkey(key))}`);
  else await sleep(FRAME_MS);
}
