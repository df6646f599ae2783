// Prints how many ms a program takes to load, draw and listen: start.cjs termkey|readline.
// Its stdin and stdout are a terminal.
const began = process.hrtime.bigint();
if (process.argv[2] === 'termkey') {
  const { TermKey } = require('termkey');
  process.stdout.write('a frame\n');
  new TermKey().on('key', () => {});
} else {
  const { emitKeypressEvents } = require('node:readline');
  process.stdout.write('a frame\n');
  emitKeypressEvents(process.stdin);
  process.stdin.setRawMode(true).on('keypress', () => {});
}
const took = process.hrtime.bigint() - began;
require('node:fs').writeSync(3, String(Number(took) / 1e6));
process.exit();
