// A game loop: hold the arrows to move, and press q to leave.
import { TermKey } from 'termkey';

const tk = new TermKey({ releases: true, altScreen: true, hideCursor: true });
const { releases } = await tk.query.keyboard();
// Where no releases come, `held` stays empty, so each press or repeat moves one step.
const tapped = new Set();
let [line, col] = [5, 10];

function frame() {
  const down = (/** @type {string} */ name) => Number(tk.held.has(name) || tapped.has(name));
  line = Math.max(2, Math.min(process.stdout.rows, line + down('down') - down('up')));
  col = Math.max(1, Math.min(process.stdout.columns, col + down('right') - down('left')));
  tapped.clear();
  const hint = `${releases ? 'Hold' : 'Tap'} the arrows; q leaves.`;
  process.stdout.write(`\x1b[H\x1b[J${hint}\x1b[${line};${col}H@`);
}

const timer = setInterval(frame, 1000 / 30);
// `held` changes as events are delivered, so the program has to go on reading them.
for await (const key of tk) {
  if (key.is('q')) break;
  if (key.is('up', 'down', 'left', 'right')) tapped.add(key.name);
}
clearInterval(timer);
tk.destroy();
