#!/usr/bin/env node
import { printable } from '../core/printable';
import { type Command, parseCommand, USAGE } from './arguments';
import { probe } from './probe';
import { watch } from './watch';

function fail(status: number, error: unknown, hint = ''): void {
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(`termkey: ${printable(message)}\n${hint}`);
  process.exitCode = status;
}

async function run(command: Command): Promise<void> {
  if (command.action === 'help') process.stdout.write(USAGE);
  else if (command.action === 'version') console.log(require('termkey/package.json').version);
  else await (command.action === 'probe' ? probe : watch)(command);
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
