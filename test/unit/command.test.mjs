import { execSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { cli, runPiped, spawnOnPty, supervised } from '../support/program.mjs';
import { KITTY } from '../support/pty.mjs';

const termkey = (args, input) => runPiped([cli, ...args], { input });

test('shows each event live until Ctrl+C', async () => {
  const program = supervised(`"${process.execPath}" "${cli}" --mouse --keyboard kitty`);
  await program.expect(/\[\?1002h.*\[>31u.*Ctrl\+C/s);
  program.type('\x1b[1;5A');
  await program.expect(/ctrl\+up +<C-Up> +\\e\[1;5A/);
  program.type('\x1b[99;5u');
  expect(await program.finished()).toEqual({ status: 0, restored: true, unread: '' });
});

test('--json prints one object a line, and piped bytes are read to their end', () => {
  const lines = termkey(['--json'], '\x03\x1b[<0;5;3M\x1b').stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { chord: 'ctrl+c', name: '<C-c>', raw: '03' },
    { type: 'mouse', line: 3, col: 5 },
    { chord: 'escape' },
  ]);
});

test('--term and --compat change the decoding', () => {
  expect(termkey(['--term', 'none'], '\x1b[1~').stdout).toMatch(/^home /);
  expect(termkey(['--term=none', '--compat'], '\x1b[1~').stdout).toMatch(/^find /);
});

test.each([[[]], [['--json']]])('control characters from the terminal are escaped (%j)', (args) => {
  const { stdout } = termkey(
    args,
    '\x1b[200~\x1b]0;x\x07\x7f\u009b\u202e\x1b[201~\x1b]\u0090\t\x07\u202e',
  );
  expect(stdout.split('\n')).toHaveLength(4);
  expect(stdout.replaceAll('\n', '')).toMatch(/^[ -~]+$/);
});

test('--probe reports what the terminal supports', async () => {
  const replies = {
    '\x1b[>0q': '\x1bP>|Test\t1\x1b\\',
    ...KITTY,
    '\x1b[?2004$p': '\x1b[?2004;2$y',
    '\x1b[?2048$p': '\x1b[?2048;0$y',
    '\x1b]11;?': '\x1b]11;rgb:1111/2222/3333\x07',
  };
  const program = spawnOnPty(process.execPath, [cli, '--probe'], { replies });
  for (const row of [
    /version +Test\\t1/,
    /kitty keyboard +yes/,
    /kitty flags in force +31 of 31, and 0 before/,
    /'auto' +kitty, with releases/,
    /background +#112233/,
    /\(1006\) +no answer/,
    /\(2004\) +yes/,
    /\(2048\) +no\r/,
  ]) {
    await program.expect(row);
  }
});

test('the wheel, space and a combining mark are shown so as to be seen', () => {
  const lines = termkey([], '\x1b[<65;2;3M \0\u0301\u200d').stdout.split('\n');
  expect(lines.map((line) => line.split(/ {2,}/).slice(0, 2).join('|'))).toEqual([
    'wheel down at 3:2|<MousePress(5)>',
    'space|<Space>',
    'ctrl+space|<C-Space>',
    '\u25cc\u0301|\u25cc\u0301',
    'U+200D|U+200D',
    '',
  ]);
});

test('with no modes, it tells of --all', () => spawnOnPty(process.execPath, [cli]).expect('--all'));

test('--probe says why it has no answer: under tmux, and with no terminal', async () => {
  const replies = { '\x1b[>0q': '\x1bP>|tmux 3.3a\x1b\\' };
  await spawnOnPty(process.execPath, [cli, '--probe'], { replies }).expect(
    /\(2004\) .*tmux does not pass/,
  );
  expect(runPiped([cli, '--probe'], { detached: true }).stderr).toMatch(
    /^termkey: --probe needs a terminal/,
  );
});

test('--help and --version', () => {
  expect(termkey(['--help']).stdout).toContain('Usage: termkey');
  expect(termkey(['-v']).stdout).toBe(
    `${createRequire(import.meta.url)('termkey/package.json').version}\n`,
  );
});

test.each([['--mouse=all'], ['--keyboard=99'], ['--nope'], ['stray']])(
  '%s is a usage error',
  (word) => {
    expect(termkey([word])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^termkey: .*--help/s),
    });
  },
);

test('a reader that leaves early is no error', () => {
  expect(String(execSync(`yes | "${process.execPath}" "${cli}" 2>&1 | head -1`))).toMatch(
    /^y +y +y\n$/,
  );
});
