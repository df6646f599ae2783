import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { constants as c, overrideTermios, tcgetattr } from 'termkey/termios';
import { expect, test } from 'vitest';
import { root } from '../support/files.mjs';
import { script, spawnOnPty, supervised } from '../support/program.mjs';
import { openPty, settingsOf } from '../support/pty.mjs';

const PASSWORD = `"${process.execPath}" "${join(root, 'examples/password.mjs')}" </dev/null 2>&1 | cat`;
const withKill = (fd, byte) => ({ ...tcgetattr(fd), cc: tcgetattr(fd).cc.with(c.VKILL, byte) });

// macOS raises PENDIN on each return to whole lines, and tcsetattr cannot clear it.
const DRIVER_STATE = process.platform === 'darwin' ? c.PENDIN : 0;
const inForce = (fd) => ({ ...tcgetattr(fd), lflag: tcgetattr(fd).lflag & ~DRIVER_STATE });

test.each([
  ['Enter', 'secret\r'],
  ['Ctrl+C', 'secret\x03'],
  ['Ctrl+\\', 'secret\x1c'],
])('examples/password.mjs shows nothing, and echo is back after %s', async (key, input) => {
  const program = supervised(PASSWORD);
  await program.expect('Password: ');
  program.type(input);
  if (key === 'Enter') await program.expect('has 6 characters');
  expect(await program.finished()).toMatchObject({ restored: true, unread: '' });
  expect(program.output).not.toContain('secret');
});

test('overrides and an instance may end in any order, and the latest is in force', () => {
  const terminal = openPty();
  const { fd } = terminal;
  const before = inForce(fd);
  const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  const property = fc.property(fc.nat(3), order, (instanceAt, ends) => {
    const layers = [0, 1, 2, 3].map((at) => {
      const held =
        at === instanceAt
          ? terminal.open({ keypad: false })
          : overrideTermios(fd, withKill(fd, 65 + at));
      return { held, settings: inForce(fd) };
    });
    for (const at of ends) {
      const wasTop = layers.slice(at + 1).every((layer) => !layer);
      const earlier = inForce(fd);
      layers[at].held[Symbol.dispose]();
      layers[at] = undefined;
      if (!wasTop) expect(inForce(fd)).toEqual(earlier);
      else expect(inForce(fd)).toEqual(layers.findLast(Boolean)?.settings ?? before);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('the end of a Worker restores its override', async () => {
  const terminal = openPty();
  const before = terminal.stty('-g');
  const worker = new Worker(
    script(`import { parentPort } from 'node:worker_threads'; import * as t from 'termkey/termios';
      t.overrideTermios(${terminal.fd}, t.cfmakeraw(t.tcgetattr(${terminal.fd})));
      parentPort.on('message', () => {}).postMessage('set');`),
  );
  await once(worker, 'message');
  expect(terminal.stty('-g')).not.toBe(before);
  await worker.terminate();
  expect(terminal.stty('-g')).toBe(before);
});

test.each([
  ['alone', '', ''],
  ['above an instance', 'new TermKey();', ''],
  ['below an instance', '', 'new TermKey();'],
])('an override %s is lifted during a stop, and at a fatal signal', async (_, first, last) => {
  const file = script(`import * as t from 'termkey/termios';
    ${first} t.overrideTermios(0, { ...t.tcgetattr(0), cc: t.tcgetattr(0).cc.with(t.constants.VKILL, 65) }); ${last}
    const set = JSON.stringify(t.tcgetattr(0));
    process.kill(process.pid, 'SIGTSTP');
    setTimeout(() => {
      console.log('again', String(JSON.stringify(t.tcgetattr(0)) === set));
      process.kill(process.pid, 'SIGHUP');
    }, 100);`);
  // Unlike an interactive bash, this shell leaves the settings as a job has left them.
  const show = 'echo "settings <$(stty -g)>"';
  const commands = `set -m; ${show}; "${process.execPath}" "${file}"; ${show}; fg; ${show}; sleep 60`;
  const program = spawnOnPty('sh', ['-c', commands]);
  // The shell cannot compare them itself, as macOS raises PENDIN on the return to whole lines.
  const shown = async () => settingsOf((await program.expect(/settings <(\S+)>/))[1]);
  const before = await shown();
  expect(await shown()).toBe(before);
  expect((await program.expect(/again (\w+)/))[1]).toBe('true');
  expect(await shown()).toBe(before);
});

test("an override above an instance outlasts a change of modes, and is not the child's in whileStopped", async () => {
  const terminal = openPty();
  const [{ fd }, before] = [terminal, terminal.stty('-g')];
  const tk = terminal.open({ keypad: false });
  terminal.answer({});
  const override = overrideTermios(fd, withKill(fd, 65));
  const overridden = terminal.stty('-g');
  tk.setModes({ paste: true });
  tk.start();
  expect(terminal.stty('-g')).toBe(overridden);
  expect(await tk.whileStopped(() => terminal.stty('-g'))).toBe(before);
  expect(terminal.stty('-g')).toBe(overridden);
  override.restore();
  tk.destroy();
  expect(terminal.stty('-g')).toBe(before);
});

// On macOS, each change of settings with PENDIN feeds the unread input through the driver again.
test("an instance does not carry the driver's PENDIN flag into its own settings", () => {
  const terminal = openPty();
  const { fd } = terminal;
  const override = overrideTermios(fd, { ...tcgetattr(fd), lflag: tcgetattr(fd).lflag | c.PENDIN });
  const tk = terminal.open({ keypad: false });
  expect(tcgetattr(fd).lflag & c.PENDIN).toBe(0);
  tk.destroy();
  override[Symbol.dispose]();
});
