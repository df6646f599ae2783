// curses_probe.c's twin.
import { writeFileSync } from 'node:fs';
import * as curses from 'termkey/curses';

const stdscr = curses.initscr();
const modes = {
  ...curses,
  halfdelay: () => curses.halfdelay(1),
  timeout: () => curses.timeout(20),
  nodelay: () => curses.nodelay(stdscr, true),
  keypad: () => curses.keypad(stdscr, true),
  nometa: () => curses.meta(stdscr, false),
};
curses.set_escdelay(200);
for (const mode of process.argv.slice(2)) modes[mode]();
console.log('ready');
let report = '';
for (let code = curses.getch(); code !== 0x21; code = curses.getch()) {
  if (code !== curses.ERR) report += `${code} ${code > 255 ? curses.keyname(code) : ''}\n`;
}
writeFileSync(process.env.REPORT, report);
curses.endwin();
