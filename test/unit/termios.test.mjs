import { closeSync, fstatSync, openSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as termios from 'termkey/termios';
import { expect, test } from 'vitest';
import { runScript } from '../support/program.mjs';
import { openPty } from '../support/pty.mjs';

const { constants: c, tcgetattr, tcsetattr } = termios;
const FLAGS = {
  iflag: 'IGNBRK BRKINT IGNPAR PARMRK INPCK ISTRIP INLCR IGNCR ICRNL IXON IXANY IXOFF IMAXBEL',
  oflag: 'OPOST ONLCR',
  cflag: 'CSTOPB HUPCL CLOCAL',
  lflag: 'ISIG ICANON ECHO ECHOE ECHOK ECHONL NOFLSH TOSTOP IEXTEN',
};

test('each flag reads and sets as stty -a shows it', () => {
  const terminal = openPty();
  const shown = (name) => terminal.stty('-a').split(/\s+/).includes(name.toLowerCase());
  for (const [word, names] of Object.entries(FLAGS)) {
    for (const name of names.split(' ')) {
      const settings = tcgetattr(terminal.fd);
      const wasOn = (settings[word] & c[name]) !== 0;
      const before = shown(name);
      settings[word] ^= c[name];
      tcsetattr(terminal.fd, c.TCSANOW, settings);
      expect([name, before, shown(name)]).toEqual([name, wasOn, !wasOn]);
    }
  }
});

test('control characters and speeds agree with stty, and a round trip changes nothing', () => {
  const terminal = openPty();
  terminal.stty('intr', '^G', '9600');
  const [before, settings] = [terminal.stty('-g'), tcgetattr(terminal.fd)];
  expect([settings.cc[c.VINTR], settings.ospeed]).toEqual([7, c.B9600]);
  const cc = settings.cc.with(c.VKILL, 24);
  tcsetattr(terminal.fd, c.TCSADRAIN, { ...settings, cc, ispeed: c.B115200, ospeed: c.B115200 });
  expect(terminal.stty('-a')).toMatch(/speed 115200 baud.*kill = \^X/s);
  tcsetattr(terminal.fd, c.TCSAFLUSH, settings);
  expect(terminal.stty('-g')).toBe(before);
});

test('cfmakeraw makes raw settings', () => {
  const terminal = openPty();
  tcsetattr(terminal.fd, c.TCSANOW, termios.cfmakeraw(tcgetattr(terminal.fd)));
  const words = terminal.stty('-a').split(/\s+/);
  expect(words).toEqual(
    expect.arrayContaining(['-icanon', '-echo', '-isig', '-opost', '-ixon', 'cs8']),
  );
});

test('tcflush drops unread input', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  terminal.type('a');
  await sleep(20);
  termios.tcflush(terminal.fd, c.TCIFLUSH);
  terminal.type('b');
  expect(tk.waitkeySync().chord).toBe('b');
});

test('tcflow sends the stop and start characters, and tcdrain resolves', async () => {
  const terminal = openPty();
  // macOS sends them only under IXOFF.
  terminal.stty('ixoff');
  termios.tcflow(terminal.fd, c.TCIOFF);
  termios.tcflow(terminal.fd, c.TCION);
  writeSync(terminal.fd, 'out');
  await expect.poll(terminal.output).toBe('\x13\x11out');
  await expect(termios.tcdrain(terminal.fd)).resolves.toBeUndefined();
});

test('the window size is read and set', () => {
  const terminal = openPty();
  termios.tcsetwinsize(terminal.fd, { rows: 50, cols: 132, width: 9 });
  expect(terminal.stty('size')).toBe('50 132\n');
  expect(termios.tcgetwinsize(terminal.fd)).toEqual({ rows: 50, cols: 132, width: 9, height: 0 });
});

test('openTerminal opens a terminal, and by default the controlling one', async () => {
  const terminal = openPty();
  const fd = termios.openTerminal(terminal.path);
  expect([termios.isatty(fd), fstatSync(fd).rdev]).toEqual([true, fstatSync(terminal.fd).rdev]);
  closeSync(fd);
  const source =
    "import * as t from 'termkey/termios'; console.log('cols ' + t.tcgetwinsize(t.openTerminal()).cols);";
  await runScript(source, { cols: 99 }).expect('cols 99');
});

test("errors are like Node's", async () => {
  const file = openSync('/dev/null');
  const failure = (fields) => expect.objectContaining({ errno: expect.any(Number), ...fields });
  expect(termios.isatty(file)).toBe(false);
  expect(() => tcgetattr(9999)).toThrow(failure({ code: 'EBADF', syscall: 'tcgetattr' }));
  expect(() => termios.openTerminal('/no/such')).toThrow(
    failure({ code: 'ENOENT', path: '/no/such' }),
  );
  expect(() => termios.openTerminal('/dev/null')).toThrow(failure({ code: 'ENOTTY' }));
  await expect(termios.tcdrain(file)).rejects.toMatchObject({ syscall: 'tcdrain' });
  closeSync(file);

  const { fd } = openPty();
  expect(() => tcsetattr(fd, 99, tcgetattr(fd))).toThrow(/when/);
  expect(() => tcsetattr(fd, c.TCSANOW, { ...tcgetattr(fd), cc: [1] })).toThrow(/termios.cc/);
  expect(() => tcsetattr(fd, c.TCSANOW, { ...tcgetattr(fd), lflag: '1' })).toThrow(/termios.lflag/);
  expect(() => termios.tcsetwinsize(fd, { rows: 70_000, cols: 1 })).toThrow(RangeError);
});
