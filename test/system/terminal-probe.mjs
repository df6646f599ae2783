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
process.stdout.write(`\x1b]52;c;${Buffer.from('é copied').toString('base64')}\x07\x1b[4;7H`);
await ask('keyboard');
const [position, paste, attributes, kitty, version, background] = await Promise.all([
  ask('cursorPosition'),
  ask('mode', 2004),
  ask('deviceAttributes'),
  ask('kittyFlags'),
  ask('version'),
  ask('color', 'background'),
]);
const more = {
  secondary: await ask('secondaryAttributes'),
  cell: await ask('cellSize'),
  window: await ask('windowSize'),
  name: await ask('capability', 'TN'),
  nonsense: await ask('capability', 'no\x1b\\such'),
  cursor: await ask('color', 'cursor'),
  red: await ask('color', 1),
  scheme: await ask('colorScheme'),
  clipboard: await ask('clipboard'),
  status: (await ask('send', '\x1b[5n', (event) => event.final === 'n'))?.args,
  grid: { cols: process.stdout.columns, rows: process.stdout.rows },
};
log({ position, paste, attributes, kitty, version, background, ...more });
for await (const key of tk) log({ ...key.toJSON(), held: [...tk.held].join(' ') });
