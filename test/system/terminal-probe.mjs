// Logs the answers to every query, and then each event, to the file $REPORT.
import { appendFileSync } from 'node:fs';
import { Flag, TermKey } from 'termkey';

const log = (value) => appendFileSync(process.env.REPORT, `${JSON.stringify(value)}\n`);
const tk = new TermKey({
  flags: Flag.CTRLC,
  mouse: 'drag',
  paste: true,
  ...JSON.parse(process.env.MODES),
});
const ask = (name, ...args) => tk.query[name](...args, { timeout: 20_000 });
process.stdout.write('\x1b[4;7H');
// After this round trip, `auto` has chosen its protocol.
await ask('deviceAttributes');
const [position, paste, attributes, kitty, version, background] = await Promise.all([
  ask('cursorPosition'),
  ask('mode', 2004),
  ask('deviceAttributes'),
  ask('kittyFlags'),
  ask('version'),
  ask('color', 'background'),
]);
log({ position, paste, attributes, kitty, version, background });
for await (const key of tk) log(key);
