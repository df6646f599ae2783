import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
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
  shell.type('echo $((6 * 7))$(stty -a | grep -c -- " -echo ")\r');
  await shell.expect('420');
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
