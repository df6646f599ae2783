// termkey/curses against Debian's ncurses, as a black box.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as curses from 'termkey/curses';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { spawnOnPty } from '../support/program.mjs';
import { keyCapabilities, run } from '../support/system.mjs';

const probe = join(temporaryFolder(afterAll), 'probe');
beforeAll(() => run('cc', [join(root, 'test/system/curses_probe.c'), '-lncurses', '-o', probe]));

async function codesFrom(command, term, modes, input) {
  const env = { TERM: term, REPORT: join(temporaryFolder(), 'report') };
  const program = spawnOnPty(command[0], [...command.slice(1), ...modes.split(' ')], { env });
  await program.expect('ready');
  // ncurses changes the settings again inside getch, and what it reads depends on which came first.
  await sleep(100);
  program.type(Buffer.from(`${input}!\n`, 'latin1'));
  expect(await program.exited).toMatchObject({ exitCode: 0, signal: 0 });
  return readFileSync(env.REPORT, 'utf8').split('\n');
}

async function expectSameCodes(term, modes, input) {
  const ours = [process.execPath, join(root, 'test/system/curses-probe.mjs')];
  const theirs = await codesFrom([probe], term, modes, input);
  expect(theirs.length).toBeGreaterThan(15);
  expect(await codesFrom(ours, term, modes, input)).toEqual(theirs);
}

const TEXT = 'a Z\t\r\n\x01\xc3\xa9x\x7f\x1bj\x1b[99z\r';

describe.each(['xterm', 'rxvt-unicode', 'linux', 'vt100'])('under %s', (term) => {
  test.each([
    'noecho keypad',
    'noecho cbreak',
    'noecho cbreak keypad nonl',
    'noecho cbreak keypad nometa',
    'noecho raw keypad',
    'noecho raw nonl',
    'noecho halfdelay keypad',
    'noecho timeout keypad',
    'noecho nodelay keypad',
    'cbreak',
  ])('%s gives the same codes', async (modes) => {
    const isRaw = / raw (?!noraw)/.test(modes);
    // A mouse prefix alone is no key, and outside raw mode Ctrl+Z would stop the program.
    const keys = (await keyCapabilities(term))
      .filter(([name]) => name !== 'kmous' && (isRaw || name !== 'kspd'))
      .map(([, bytes]) => bytes);
    const input = TEXT + keys.join('') + (isRaw ? '\x03\x1c\x13\x11' : '');
    await expectSameCodes(term, modes, input);
  });

  // In these modes ncurses edits the line itself, drops function keys and gives signed bytes.
  test.each(['noecho nocbreak', 'noecho nocbreak keypad', 'noecho raw noraw nonl', 'nocbreak'])(
    '%s gives the same lines',
    (modes) => expectSameCodes(term, modes, 'one twx\x7fo\rgone\x15three\t\x01\nfour\r'),
  );
});

test("every KEY_ constant has ncurses' number", async () => {
  const macros = await run('cc', ['-E', '-dM', '-x', 'c', '-'], { input: '#include <curses.h>' });
  const theirs = [...macros.matchAll(/define (KEY_\w+) (0\d+)/g)].filter(
    ([, name]) => name !== 'KEY_CODE_YES',
  );
  const ours = Object.entries(curses).filter(
    ([name]) => name.startsWith('KEY_') && name !== 'KEY_F',
  );
  expect(Object.fromEntries(ours)).toEqual(
    Object.fromEntries(theirs.map(([, name, octal]) => [name, Number.parseInt(octal, 8)])),
  );
});
