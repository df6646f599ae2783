// Runs inside a multiplexer or an editor's terminal, and adds a line to REPORT after each step.
import { execSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';

const report = (step, value) =>
  appendFileSync(process.env.REPORT, `${JSON.stringify([step, value])}\n`);
const patiently = { timeout: 5000 };

/** Gives the events up to a full stop. */
async function keysOf(tk) {
  const keys = [];
  for await (const key of tk) {
    if (key.is('.')) break;
    if (key.name !== '.') keys.push(key.action === 'release' ? 'release' : key.chord);
  }
  return keys;
}

const before = new TermKey();
const cursor = await before.query.cursorPosition(patiently);
before.destroy();

const tk = new TermKey({ keyboard: 'auto', releases: true });
report('said', await tk.query.keyboard(patiently));
report('keys', { keys: await keysOf(tk), held: [...tk.held].filter((name) => name !== '.') });
const { query } = tk;
await Promise.all([query.version(), query.mode(2004), query.capability('TN'), query.color(1)]);
report('clipboard', await query.clipboard());
tk.destroy();

const after = new TermKey();
const now = await after.query.cursorPosition(patiently);
report('moved', !cursor || now?.line !== cursor.line || now?.col !== cursor.col);
report('keys afterwards', await keysOf(after));
after.destroy();

execSync('stty -icanon min 0 time 3', { stdio: 'inherit' });
report('unread', String(execSync('cat', { stdio: ['inherit', 'pipe', 'inherit'] })));
await sleep(100);
