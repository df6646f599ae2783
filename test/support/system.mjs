import { execFile, execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root } from './files.mjs';

/** Gives the output. It rejects, and so fails the test, if the command is missing. */
export async function run(command, args, { input, ...options } = {}) {
  const running = promisify(execFile)(command, args, { maxBuffer: 1 << 28, ...options });
  running.child.stdin.on('error', () => {}).end(input);
  try {
    return (await running).stdout;
  } catch (error) {
    throw new Error(`${error.message.slice(-4000)}\n${error.stdout?.slice(-4000)}`);
  }
}

export function requireCommands(...commands) {
  for (const command of commands) {
    try {
      execFileSync('sh', ['-c', 'command -v "$0"', command]);
    } catch {
      throw new Error(`${command} is missing: .ci/run lists the packages that are needed`);
    }
  }
}

export async function installLibrary(prefix) {
  const variables = [`PREFIX=${prefix}`, `BUILD=${join(prefix, 'build')}`];
  await run('make', ['-j2', '-C', join(root, 'native'), 'install', ...variables]);
  return { ...process.env, LD_LIBRARY_PATH: join(prefix, 'lib') };
}

const ESCAPES = { E: '\x1b', r: '\r', n: '\n', s: ' ', t: '\t', b: '\b', f: '\f', l: '\n' };

/** A terminal's keys as ncurses' infocmp gives them: names, and strings of bytes. */
export async function keyCapabilities(term) {
  const listing = await run('infocmp', ['-x', '-1', term]);
  const bytes = (text) =>
    text.replace(/\\([0-7]{3}|0)|\\(.)|\^(.)/g, (_, octal, escaped, control) => {
      if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
      return control
        ? String.fromCharCode(control.charCodeAt(0) ^ 0x40)
        : (ESCAPES[escaped] ?? escaped);
    });
  return [...listing.matchAll(/^\t(k\w+)=(.*),$/gm)].map(([, name, text]) => [name, bytes(text)]);
}
