#!/usr/bin/env node
import { printable } from '../base/printable';
import { type Command, parseCommand, USAGE } from './arguments';
import { build } from './build';

function fail(status: number, error: unknown, hint = ''): void {
  const message = error instanceof Error ? error.message : String(error);
  // The message of a failed load is our own, and has several lines.
  const lines =
    (error as { code?: unknown })?.code === 'ERR_TERMKEY_LOAD' ? message.split('\n') : [message];
  process.stderr.write(`termkey: ${lines.map(printable).join('\n')}\n${hint}`);
  process.exitCode = status;
}

/** The parts that need the addon are loaded late, so that the others work without it. */
async function run(command: Command): Promise<void> {
  const { action } = command;
  if (action === 'help') process.stdout.write(USAGE);
  else if (action === 'version') console.log(require('termkey/package.json').version);
  else if (action === 'build') build();
  // These two load the addon, which the actions above must do without.
  else if (action === 'probe') await (await import('./probe.js')).probe(command);
  else await (await import('./watch.js')).watch(command);
}

// A reader that has seen enough, such as `head`, and a terminal that has closed are no failures.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE' && error.code !== 'EIO') fail(1, error);
  process.exit();
});

try {
  run(parseCommand(process.argv.slice(2))).catch((error) => fail(1, error));
} catch (error) {
  fail(2, error, "Try 'termkey --help'.\n");
}
