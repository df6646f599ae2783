// Tries every mode and every query, and writes to $REPORT what each did to the terminal.
import { execSync } from 'node:child_process';
import { renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';

const MODES = [
  { keyboard: 'auto' },
  { keyboard: 31 },
  { mouse: 'move', mousePixels: true },
  { paste: true, focus: true, resize: true, colorScheme: true },
  { altScreen: true, hideCursor: true },
];
const QUERIES = {
  mode: [2004],
  kittyFlags: [],
  version: [],
  color: ['background'],
  colorScheme: [],
  secondaryAttributes: [],
  cellSize: [],
  windowSize: [],
  clipboard: [],
  capability: ['TN'],
};
const patient = { timeout: 20_000 };
const screen = () => String(execSync(process.env.READ_SCREEN ?? 'true'));
const report = { moved: [], answers: {} };

async function attempt(name, options, work) {
  process.stdout.write('\x1b[4;7H');
  const tk = new TermKey(options);
  const answer = await work(tk);
  tk.destroy();
  const observer = new TermKey();
  const { line, col } = await observer.query.cursorPosition(patient);
  observer.destroy();
  if (line !== 4 || col !== 7) report.moved.push(name);
  return answer;
}

// A window is still being laid out when its program starts.
await sleep(1000);
process.stdout.write('\x1b[2J\x1b[2;2Hsome text');
await attempt('nothing', {}, () => {});
const before = screen();
for (const options of MODES) {
  await attempt(JSON.stringify(options), options, async (tk) => {
    if (options.keyboard === 'auto') report.keyboard = (await tk.query.keyboard(patient)).protocol;
    process.kill(process.pid, 'SIGWINCH');
    await tk.waitkey({ signal: AbortSignal.timeout(100) }).catch(() => {});
    await tk.query.deviceAttributes(patient);
  });
}
for (const [name, args] of Object.entries(QUERIES)) {
  report.answers[name] = await attempt(name, {}, (tk) => tk.query[name](...args, patient));
}
report.isScreenUnchanged = screen() === before;
report.left = '';
process.stdin.setRawMode(true).on('data', (bytes) => {
  report.left += bytes;
});
await sleep(400);
writeFileSync(`${process.env.REPORT}.new`, JSON.stringify(report));
renameSync(`${process.env.REPORT}.new`, process.env.REPORT);
process.exit();
