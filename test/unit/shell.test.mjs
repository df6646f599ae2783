// What the shell gets back, where programs really run.

import { setTimeout as sleep } from 'node:timers/promises';
import { constants, tcflow } from 'termkey/termios';
import { describe, expect, test } from 'vitest';
import { emulator } from '../support/emulator.mjs';
import { preloading } from '../support/preloading.mjs';
import {
  afterPager,
  expectClean,
  interactiveBash,
  runOnEmulator,
  script,
  supervised,
} from '../support/program.mjs';
import { DA1, openPty } from '../support/pty.mjs';

const READY = "console.log('pid ' + process.pid + '.');";
const pidOf = async (program) => Number((await program.expect(/pid (\d+)\./))[1]);

describe.runIf(process.platform === 'linux')('where sigaction hides SA_RESETHAND', () => {
  test.each([
    ['SIGINT', '', 130],
    ['SIGTERM', '', 143],
    ['SIGTERM', 'tk.destroy();', 143],
  ])('%s restores and kills %s', async (signal, before, status) => {
    const program = runOnEmulator(
      `const tk = new TermKey({ mouse: 'click' }); ${before} ${READY} for (;;);`,
      { prefix: preloading('mask_resethand') },
    );
    process.kill(await pidOf(program), signal);
    await expectClean(program, status);
  });

  test.each(['', 'tk.destroy();'])(
    'SIGINT kills a program that listened for SIGTERM first %s',
    async (after) => {
      const program = runOnEmulator(
        `process.on('SIGTERM', () => {});
        const tk = new TermKey({ mouse: 'click' }); ${after} ${READY} for (;;);`,
        { prefix: preloading('mask_resethand') },
      );
      process.kill(await pidOf(program), 'SIGINT');
      await expectClean(program, 130);
    },
  );

  const STARTS_IN_VM = `const { runInThisContext } = await import('node:vm');
    globalThis.begin = () => { globalThis.tk = new TermKey({ mouse: 'click' }); ${READY} };
    try { runInThisContext('begin(); for (;;);', { breakOnSigint: true }); } catch {}`;

  test.each([
    ['there', '', true],
    ['elsewhere, with a listener for SIGTERM', "process.on('SIGTERM', () => {});", false],
  ])("SIGINT only interrupts vm's script %s", async (_, first, hides) => {
    const program = runOnEmulator(
      `${first} ${STARTS_IN_VM}
      const { tcgetattr, constants } = await import('termkey/termios');
      console.log('echo ' + (tcgetattr(0).lflag & constants.ECHO) + '.');`,
      hides ? { prefix: preloading('mask_resethand') } : {},
    );
    process.kill(await pidOf(program), 'SIGINT');
    expect((await program.expect(/echo (\d+)\./))[1]).toBe('0');
    await expectClean(program, 0);
  });

  test("start() reads again where vm's handler was taken for the fatal one", async () => {
    const program = runOnEmulator(
      `process.on('SIGTERM', () => {}); ${STARTS_IN_VM}
      tk.start(); console.log('again'); console.log('got ' + (await tk.waitkey()).chord);`,
      { prefix: preloading('mask_resethand') },
    );
    process.kill(await pidOf(program), 'SIGINT');
    await program.expect('again');
    program.type('x');
    await program.expect('got x');
    await expectClean(program, 0);
  });
});

describe('under a launcher that dies of the same signal, no reply reaches the prompt', () => {
  const ctrlC = (shell) => shell.type('\x03');
  const terminate = (_, launcher) => process.kill(-launcher, 'SIGTERM');
  const SLOW_TO_DIE = "process.on('SIGTERM', () => setTimeout(process.exit, 50));";
  test.each([
    ['Ctrl+C', '', '', ctrlC],
    ['Ctrl+C with a listener', '', "process.on('SIGINT', () => process.exit());", ctrlC],
    ['an encoded Ctrl+C', 'keyboard: 31', '', (shell) => shell.type('\x1b[99;5u')],
    ['SIGTERM to the job', '', '', terminate],
    ['SIGTERM to the job, with a launcher that is slow to die', '', '', terminate, SLOW_TO_DIE],
  ])('%s', async (_, modes, more, end, inLauncher = '') => {
    const terminal = emulator({ delay: 100 });
    const shell = await interactiveBash({ terminal });
    const app = script(`new TermKey({ mouse: 'move', ${modes} }).waitkey(); ${more}
      console.log('pid ' + process.ppid + '.');`);
    const launcher = script(`import { spawn } from 'node:child_process'; ${inLauncher}
      spawn(process.execPath, [${JSON.stringify(app)}], { stdio: 'inherit' });`);
    shell.type(`"${process.execPath}" "${launcher}"\r`);
    end(shell, await pidOf(shell));
    await shell.expect('prompt> ');
    await sleep(400);
    shell.type('echo "<$((6 * 7))>"\r');
    await shell.expect('<42>');
    expect(shell.output).not.toContain('22c');
    expect(terminal.leftOn().filter((mode) => mode !== 2004)).toEqual([]);
  });
});

test.each([
  [700, ''],
  [1200, 'await tk.query.deviceAttributes({ timeout: 10_000 });'],
])('with a round trip of %i ms, our reply does not reach the shell %s', async (delay, before) => {
  const program = runOnEmulator(`const tk = new TermKey({ mouse: 'move' }); ${before}`, {
    delay,
    suffix: `; sleep ${delay / 1000}`,
  });
  await expectClean(program);
  expect(program.output).not.toContain('22c');
});

describe('a program that switches screens by hand leaves no kitty flags', () => {
  const [enter, leave] = ['h', 'l'].map((how) => `process.stdout.write('\\x1b[?1049${how}');`);
  const open = 'const tk = new TermKey({ keyboard: 1 });';
  test.each([
    ['on the main screen', `${open} ${enter} tk.destroy(); ${leave}`],
    ['on the alternate screen', `${enter} ${open} ${leave}`],
    ['on either', `${open} ${enter} ${leave}`],
  ])('%s', (_, source) => expectClean(runOnEmulator(source)));

  test("and keeps the shell's own", async () => {
    const program = runOnEmulator(`${enter} ${open} ${leave}`, { prefix: "printf '\\033[>8u';" });
    await program.finished();
    expect(program.terminal.leftOn()).toEqual(['main 8']);
  });
});

test('a pager down the pipeline keeps its keypad, its settings and its keys', async () => {
  const terminal = emulator();
  const app = script(`await new Promise((done) => setTimeout(done, 200));
    new TermKey({ keyboard: 'auto', paste: true, mouse: 'click', terminfo: { smkx: '\\x1b=', rmkx: '\\x1b>' } });
    console.error('running'); setTimeout(() => {}, 500);`);
  const pager = `exec 3</dev/tty; stty -icanon -echo <&3; printf '\\033='; cat
    echo "pager has $(stty -a <&3 | grep -o -e -icanon) $(dd bs=1 count=1 <&3 2>/dev/null)."`;
  const program = supervised(`${afterPager(app)} | (${pager})`, { terminal });
  await program.expect('running');
  program.type('j');
  await program.expect('pager has -icanon j.');
  expect([terminal.leftOn(), program.output.includes(DA1)]).toEqual([['keypad'], false]);
});

describe('modes are undone in the end when output is held up', () => {
  test('by flow control, at destroy', async () => {
    const terminal = openPty();
    const tk = terminal.open({ paste: true });
    tcflow(terminal.fd, constants.TCOOFF);
    tk.destroy();
    tcflow(terminal.fd, constants.TCOON);
    await expect.poll(terminal.output).toBe('\x1b[?2004h\x1b[?2004l');
  });

  test('by flow control, at exit', () => {
    const source = `import { constants, tcflow } from 'termkey/termios';
      new TermKey({ paste: true }); tcflow(0, constants.TCOOFF);`;
    return expectClean(runOnEmulator(source));
  });

  // On macOS a write to a stopped terminal still succeeds, into its output queue.
  test.runIf(process.platform === 'linux')('and what never went out is not undone', () => {
    const terminal = openPty();
    tcflow(terminal.fd, constants.TCOOFF);
    const tk = terminal.open({ keyboard: 1 });
    tcflow(terminal.fd, constants.TCOON);
    tk.destroy();
    expect(terminal.output()).toBe('');
  });
});

test.each([
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])("fromStream on the process's own terminal is restored on %s", async (signal, status) => {
  const program = runOnEmulator(
    `TermKey.fromStream(process.stdin, { output: process.stdout, mouse: 'click' }); ${READY}`,
  );
  process.kill(await pidOf(program), signal);
  await expectClean(program, status);
  expect(program.output).toContain('\x1b[?1000h');
});

test.each([
  ['SIGINT', 130, "(await import('node:vm')).runInNewContext('1', {}, { breakOnSigint: true });"],
  ['SIGSEGV', 139, ''],
])('%s restores where Node has put in a handler of its own', async (signal, status, before) => {
  const program = runOnEmulator(
    `console.log(); new TermKey({ mouse: 'click' }); ${before} ${READY} for (;;);`,
  );
  process.kill(await pidOf(program), signal);
  await expectClean(program, status);
});

test("a WebAssembly trap, which Node's SIGSEGV handler serves, restores nothing", async () => {
  const loadsOutOfBounds =
    '0061736d010000000105016000017f030201000503010001070501016600000a09010700417f2802000b';
  const program = runOnEmulator(`const tk = new TermKey({ mouse: 'click' });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from('${loadsOutOfBounds}', 'hex')));
    try { exports.f(); } catch (error) { console.log(error.message); }
    await tk.waitkey();`);
  await program.expect('out of bounds');
  expect(program.terminal.has(1000)).toBe(true);
  program.type('a');
  await expectClean(program);
});

describe.runIf(process.platform === 'linux')("with signal handlers like Electron's", () => {
  // The library installs them when the program raises SIGURG.
  const INSTALL = "process.kill(process.pid, 'SIGURG');";
  const OPEN = "new TermKey({ mouse: 'click' }).on('key', () => {});";
  test.each([
    ['SIGINT', 'before', 130, INSTALL + OPEN],
    ['SIGTERM', 'before', 143, INSTALL + OPEN],
    ['SIGINT', 'after', 130, `${OPEN} await new Promise(process.nextTick); ${INSTALL}`],
    ['SIGHUP', 'after', 129, `${OPEN} await new Promise(process.nextTick); ${INSTALL}`],
  ])('a second %s restores, if they came %s ours', async (signal, _, status, source) => {
    const program = runOnEmulator(`${source} setTimeout(() => { ${READY} }, 20);`, {
      prefix: preloading('graceful_quit'),
    });
    const pid = await pidOf(program);
    process.kill(pid, signal);
    await program.expect('quitting');
    expect(program.terminal.has(1000)).toBe(true);
    await new Promise((resolve) => setTimeout(resolve, 50));
    process.kill(pid, signal);
    await expectClean(program, status);
  });
});
