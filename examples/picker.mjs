// A picker for a pipeline: ls | node picker.mjs | xargs wc
import { text } from 'node:stream/consumers';
import { TermKey } from 'termkey';

const lines = (await text(process.stdin)).split('\n').filter(Boolean);
// Stdin and stdout belong to the pipeline, so we read the terminal itself and draw on stderr.
const tk = new TermKey({ fd: 'tty', keyboard: 'auto', paste: true, altScreen: true });
let [filter, at] = ['', 0];
const shown = () => lines.filter((line) => line.includes(filter)).slice(0, 10);

function draw() {
  const rows = shown().map((line, index) => `${index === at ? '>' : ' '} ${line}`);
  const screen = [...rows, `Filter: ${filter}`].map((row) => row.replace(/\p{Cc}/gu, '?'));
  process.stderr.write(`\x1b[H\x1b[J${screen.join('\n')}`);
}

let picked;
draw();
for await (const key of tk) {
  if (key.is('enter')) picked = shown()[at];
  if (key.is('enter', 'escape')) break;
  if (key.is('up', 'down')) at += key.name === 'up' ? -1 : 1;
  else if (key.is('backspace')) filter = [...filter].slice(0, -1).join('');
  else if (key.type === 'paste') filter += key.plainText.trim();
  else if ('chord' in key) filter += key.text;
  at = Math.max(0, Math.min(at, shown().length - 1));
  draw();
}
tk.destroy();
if (picked === undefined) process.exitCode = 1;
else console.log(picked);
