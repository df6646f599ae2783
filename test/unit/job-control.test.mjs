import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { emulator } from '../support/emulator.mjs';
import { interactiveBash, runScript, script } from '../support/program.mjs';
import { openPty } from '../support/pty.mjs';

const [ON, OFF] = ['\x1b[?1004h', '\x1b[?1004l'];
const APP = `import { spawn } from 'node:child_process';
  import { once } from 'node:events';
  const tk = new TermKey({ focus: true, flags: Flag.CTRLC });
  tk.on('resume', () => console.log('resumed'));
  console.log('pid ' + process.pid + '.');
  const edit = () => once(spawn('sh', ['-c', 'echo editing; read line; echo "read <$line>"'], { stdio: 'inherit' }), 'exit');
  for await (const key of tk) {
    console.log('key', key.chord);
    if (key.is('ctrl+z')) tk.suspend();
    if (key.is('e')) await tk.whileStopped(edit);
    if (key.is('q')) break;
  }`;

const isStopped = (pid) =>
  process.platform === 'linux'
    ? /\) T /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
    : execFileSync('ps', ['-o', 'stat=', '-p', String(pid)]).includes('T');

async function start(suffix = '') {
  const shell = await interactiveBash();
  shell.type(`"${process.execPath}" "${script(APP)}"${suffix}\r`);
  return { shell, pid: Number((await shell.expect(/pid (\d+)\./))[1]) };
}

async function expectReading(shell) {
  shell.type('\x1b[A');
  await shell.expect('key up');
  shell.type('q');
  await shell.expect(OFF);
  await shell.expect('prompt> ');
  await expectShellWorks(shell);
}

async function expectShellWorks(shell) {
  shell.type('echo $((6 * 7))\r');
  await shell.expect('42');
  await shell.expect('prompt> ');
}

test('whileStopped gives an editor every byte, and the loop goes on', async () => {
  const { shell } = await start();
  shell.type('e');
  await shell.expect(OFF);
  await shell.expect('editing');
  shell.type('all of it\r');
  await shell.expect('read <all of it>');
  await shell.expect(ON);
  await expectReading(shell);
});

test('whileStopped gives back the result or the error, and pending waits rest', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  const pending = tk.waitkey();
  expect(await tk.whileStopped(() => tk.whileStopped(() => tk.isStarted))).toBe(false);
  await expect(tk.whileStopped(() => Promise.reject(new Error('no editor')))).rejects.toThrow(
    'no editor',
  );
  terminal.type('a');
  expect((await pending).chord).toBe('a');
  await tk.whileStopped(() => tk.destroy());
  expect(tk.isStarted).toBe(false);
});

test.each([
  ['suspend()', ({ shell }) => shell.type('\x1a')],
  ['an outside SIGTSTP', ({ pid }) => process.kill(pid, 'SIGTSTP')],
])('%s restores and stops, and fg sets up again', async (_, stop) => {
  const job = await start();
  const { shell } = job;
  stop(job);
  await shell.expect(OFF);
  await shell.expect(/Stopped.*prompt> /s);
  await expectShellWorks(shell);
  shell.type('fg\r');
  await shell.expect(ON);
  await shell.expect('resumed');
  await expectReading(shell);
});

// Bash puts termios back by itself when a job stops, so here no shell is in between.
test.each([
  ['suspend()', 'tk.suspend();', 1],
  ['suspend() again and again', 'for (let n = 0; n < 40; n++) tk.suspend();', 40],
  ['SIGTSTP', "process.kill(process.pid, 'SIGTSTP');", 1],
])('termios is as it was while the process is stopped by %s', async (_, stop, times) => {
  const terminal = openPty();
  const before = terminal.stty('-g');
  const source = `const tk = new TermKey(3); ${stop} console.log('continued'); await tk.waitkey();`;
  // A job of its own, whose parent is in its session: an orphaned one is not stopped.
  const shell = spawn(
    'bash',
    ['-c', 'set -m; "$0" "$1" & echo $!; sleep 60', process.execPath, script(source)],
    {
      stdio: ['ignore', 'pipe', 'ignore', terminal.fd],
      detached: true,
    },
  );
  let output = '';
  shell.stdout.on('data', (data) => {
    output += data;
  });
  await expect.poll(() => output).toMatch(/^\d+\n/);
  const pid = Number.parseInt(output, 10);
  onTestFinished(() => [process.kill(pid, 'SIGKILL'), shell.kill('SIGKILL')]);
  for (let stops = 0; stops < times; stops++) {
    await expect.poll(() => isStopped(pid)).toBe(true);
    expect(terminal.stty('-g')).toBe(before);
    process.kill(pid, 'SIGCONT');
  }
  await expect.poll(() => output).toContain('continued');
  await expect.poll(() => terminal.stty('-a')).toContain('-icanon');
});

test("'suspend' and 'resume' surround each hand-over, also for a program that reads nothing", async () => {
  const shell = await interactiveBash();
  const source = `const tk = new TermKey({ focus: true });
    tk.on('suspend', () => console.log('going')).on('resume', () => console.log('back'));
    await tk.whileStopped(() => console.log('lent'));
    tk.suspend();`;
  shell.type(`"${process.execPath}" "${script(source)}"\r`);
  for (const step of ['going', OFF, 'lent', ON, 'back', 'going', OFF, /Stopped.*prompt> /s]) {
    await shell.expect(step);
  }
  shell.type('fg\r');
  await shell.expect('back');
  await shell.expect('prompt> ');
  expect(shell.output.match(/back/g)).toHaveLength(2);
});

test('after SIGSTOP, which cannot be caught, fg sets up again', async () => {
  const { shell, pid } = await start();
  process.kill(pid, 'SIGSTOP');
  await shell.expect(/Stopped.*prompt> /s);
  shell.type('fg\r');
  await shell.expect('resumed');
  await expectReading(shell);
});

test.each(['started with &', 'sent there with bg'])(
  'a job %s leaves the terminal alone until fg',
  async (how) => {
    const { shell } = await start(how.includes('&') ? ' &' : '');
    if (how.includes('bg')) {
      shell.type('\x1a');
      await shell.expect(/Stopped.*prompt> /s);
      shell.type('bg\r');
    }
    const from = how.includes('bg') ? shell.output.length : 0;
    await sleep(300);
    await expectShellWorks(shell);
    expect(shell.output.slice(from)).not.toContain(ON);
    shell.type('jobs\r');
    await shell.expect('Running');
    shell.type('fg\r');
    await shell.expect(ON);
    await expectReading(shell);
  },
);

test('a hang-up is end of input, with no spinning', async () => {
  const report = `${script('')}.report`;
  const program = runScript(`import { renameSync, writeFileSync } from 'node:fs';
    process.on('SIGHUP', () => {});
    const tk = new TermKey({ mouse: 'move' });
    const pending = tk.waitkey();
    console.log('ready');
    const key = await pending;
    const before = process.cpuUsage();
    await new Promise((done) => setTimeout(done, 1000));
    const { user, system } = process.cpuUsage(before);
    writeFileSync('${report}.part', JSON.stringify({ key, spins: user + system > 300_000 }));
    renameSync('${report}.part', '${report}');`);
  await program.expect('ready');
  program.hangUp();
  await expect.poll(() => existsSync(report)).toBe(true);
  expect(JSON.parse(readFileSync(report))).toEqual({ key: null, spins: false });
});

test('a query that is pending at suspend() gets its answer after fg', async () => {
  const shell = await interactiveBash({ terminal: emulator({ delay: 30 }) });
  const app = script(`const tk = new TermKey();
    const answer = tk.query.deviceAttributes({ timeout: Infinity });
    tk.suspend();
    console.log('answer', String(await answer));`);
  shell.type(`"${process.execPath}" "${app}"\r`);
  await shell.expect('prompt> ');
  shell.type('fg\r');
  await shell.expect('answer 62,22');
  await shell.expect('prompt> ');
  await expectShellWorks(shell);
});
