import { join } from 'node:path';
import * as termios from 'termkey/termios';
import { describe, expect, test } from 'vitest';
import { root } from '../support/files.mjs';
import { preloading } from '../support/preloading.mjs';
import { expectClean, runOnEmulator, runScript, supervised } from '../support/program.mjs';
import { openPty } from '../support/pty.mjs';

const { constants: c, getBaudRate, setBaudRate, tcgetattr, tcsetattr } = termios;

test.each([250_000, 31_250, 74_880, 9600])(
  'a speed of %i is set, and kept by a round trip',
  (rate) => {
    const { fd } = openPty();
    setBaudRate(fd, rate);
    tcsetattr(fd, c.TCSANOW, tcgetattr(fd));
    expect(getBaudRate(fd)).toBe(rate);
    const override = termios.overrideTermios(fd, tcgetattr(fd));
    setBaudRate(fd, 115_200);
    expect(tcgetattr(fd).ospeed).toBe(c.B115200);
    override.restore();
    expect(getBaudRate(fd)).toBe(rate);
  },
);

test('two different speeds give the output speed each time', () => {
  const { fd } = openPty();
  const speeds = [1, 2, 3].map(() => {
    tcsetattr(fd, c.TCSANOW, { ...tcgetattr(fd), ispeed: c.B9600, ospeed: c.B115200 });
    return getBaudRate(fd);
  });
  expect(speeds).toEqual([115_200, 115_200, 115_200]);
});

test('an error names what is wrong, and changes nothing', () => {
  const terminal = openPty();
  const [{ fd }, before] = [terminal, terminal.stty('-g')];
  expect(() => setBaudRate(fd, 0)).toThrow(/rate/);
  expect(() => termios.setModemLines(fd, { cts: true })).toThrow(/lines.*dtr, rts/);
  expect(() => termios.setModemLines(fd, { dtr: 1 })).toThrow(/lines.dtr/);
  expect(() => termios.openTerminal('/no/such')).toThrow("open '/no/such'");
  if (process.platform === 'linux') {
    const wrong = { ...tcgetattr(fd), lflag: 0, ospeed: 115_200 };
    expect(() => termios.overrideTermios(fd, wrong)).toThrow(/EINVAL.*ospeed.*setBaudRate/);
    expect(() => termios.getModemLines(fd)).toThrow(/no modem lines/);
  }
  expect(terminal.stty('-g')).toBe(before);
});

test('tcgetpgrp gives the foreground job', async () => {
  const source =
    "import { tcgetpgrp } from 'termkey/termios'; console.log('group', String(tcgetpgrp(0)));";
  const program = runScript(source);
  await program.expect(`group ${program.pid}\r`);
});

describe.runIf(process.platform === 'linux')('on a port that a preloaded library plays', () => {
  const run = (source) =>
    runOnEmulator(`import * as t from 'termkey/termios'; ${source}`, {
      prefix: preloading('serial_port'),
    });

  test('only the named modem lines change', async () => {
    const program =
      run(`for (const lines of [{}, { dtr: true }, { rts: true }, { dtr: false, rts: true }]) {
      t.setModemLines(0, lines);
      console.log(Object.entries(t.getModemLines(0)).flatMap(([name, isUp]) => (isUp ? [name] : [])).join());
    }`);
    await program.expect('cts,dcd\r\ndtr,cts,dcd\r\ndtr,rts,cts,dcd\r\nrts,cts,dcd\r\n');
  });

  test('breaks follow each other while the event loop turns, and an exit ends one', async () => {
    const program = run(`const both = Promise.all([t.tcsendbreak(0), t.tcsendbreak(0)]);
      const ticking = setInterval(() => process.stderr.write('.'), 20);
      await both;
      process.stderr.write('done');
      t.tcsendbreak(0);
      setTimeout(process.exit, 150);`);
    await program.expect(/<on>\.+<off>\.*<on>\.+<off>done\.*<on>\.*<off>/);
    await expectClean(program);
  });
});

test('examples/serial-console.mjs', async () => {
  const port = openPty();
  const [before, example] = [port.stty('-g'), join(root, 'examples/serial-console.mjs')];
  const program = supervised(`"${process.execPath}" "${example}" ${port.path} 250000`);
  await program.expect('Connected');
  expect(getBaudRate(port.fd)).toBe(250_000);
  port.type('login: ');
  await program.expect('login: ');
  program.type('root\x1c\r\x03');
  await expect.poll(port.output).toBe('root\r\x03');
  program.type('\x1d');
  expect(await program.finished()).toEqual({ status: 0, restored: true, unread: '' });
  expect(port.stty('-g')).toBe(before);
});
