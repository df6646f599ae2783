// A serial console: serial-console.mjs DEVICE [BAUD]. Ctrl+] quits, and Ctrl+\ sends a break.
import { writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { TermKey } from 'termkey';
import {
  cfmakeraw,
  constants,
  openTerminal,
  overrideTermios,
  setBaudRate,
  tcgetattr,
  tcsendbreak,
} from 'termkey/termios';

const [path, baud = '115200'] = process.argv.slice(2);
if (!path) {
  console.error('Usage: serial-console.mjs DEVICE [BAUD]');
  process.exit(2);
}

const port = openTerminal(path);
const settings = cfmakeraw(tcgetattr(port));
settings.cflag |= constants.CLOCAL | constants.CREAD;
overrideTermios(port, settings);
setBaudRate(port, Number(baud));
new ReadStream(port).pipe(process.stdout);

const tk = new TermKey({ ctrlC: 'key', keypad: false });
console.log(`Connected at ${baud} baud. Ctrl+] quits.`);
for await (const key of tk) {
  if (key.is('ctrl+]')) break;
  if (key.is('ctrl+\\')) await tcsendbreak(port);
  else writeSync(port, key.raw);
}
process.exit();
