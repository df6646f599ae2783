// Move a marker with getch: node examples/curses.mjs
import * as curses from 'termkey/curses';

/** @type {Record<number, [number, number]>} */
const STEPS = {
  [curses.KEY_UP]: [-1, 0],
  [curses.KEY_DOWN]: [1, 0],
  [curses.KEY_LEFT]: [0, -1],
  [curses.KEY_RIGHT]: [0, 1],
};
let last = 'none';

/** @param {curses.Window} window */
function draw(window) {
  const [y, x] = curses.getyx(window);
  process.stdout.write(
    `\x1b[H\x1b[2JArrows move, q quits. Last key: ${last}\x1b[${y + 1};${x + 1}H@`,
  );
}

const stdscr = curses.initscr({ onRefresh: draw });
curses.noecho();
curses.keypad(stdscr, true);
curses.move(2, 4);
for (let code = curses.getch(); code !== curses.ERR && code !== 0x71; code = curses.getch()) {
  const [y, x] = curses.getyx(stdscr);
  const [down, right] = STEPS[code] ?? [0, 0];
  last = curses.keyname(code) ?? String(code);
  curses.move(y + down, x + right);
  curses.touchwin(stdscr);
}
curses.endwin();
console.log();
