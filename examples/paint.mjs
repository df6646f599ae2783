// Drag to paint, and press q to leave. It draws once for all that has arrived.
import { TermKey } from 'termkey';

const tk = new TermKey({ mouse: 'drag', altScreen: true, hideCursor: true });
let frames = 0;
process.stdout.write('\x1b[HDrag to paint; q leaves.');

// `batches({ coalesce: true })` keeps only the last of each run of motions: right for a hover, but
// here it would leave gaps in the line.
for await (const keys of tk.batches()) {
  if (keys.some((key) => key.is('q'))) break;
  let frame = '';
  for (const key of keys) {
    if (key.type === 'mouse' && key.button === 1) frame += `\x1b[${key.line};${key.col}H#`;
  }
  process.stdout.write(`${frame}\x1b[2;1Hframe ${++frames}: ${keys.length} events\x1b[K`);
}
tk.destroy();
