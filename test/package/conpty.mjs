// On Windows itself, where the workflow runs it: the command reads keys from a real pseudo-console.
import { match } from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import pty from 'node-pty';

const child = pty.spawn(process.execPath, ['dist/cli.js', '--all'], { cols: 120, rows: 40 });
let output = '';
child.onData((text) => {
  output += text;
});

async function expectOutput(pattern) {
  for (let tries = 0; tries < 300 && !pattern.test(output); tries++) await sleep(100);
  match(output, pattern);
}

await expectOutput(/Press keys/);
child.write('\x1b[1;5A');
await expectOutput(/ctrl\+up/);
child.onExit(({ exitCode }) => process.exit(exitCode));
child.write('\x03');
