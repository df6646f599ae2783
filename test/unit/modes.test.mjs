import { setTimeout as sleep } from 'node:timers/promises';
import { Flag, Kitty } from 'termkey';
import { tcsetwinsize } from 'termkey/termios';
import { describe, expect, test } from 'vitest';
import { runScript } from '../support/program.mjs';
import { DA1, DA1_REPLY, KITTY, openPty } from '../support/pty.mjs';

/** What the terminal has been sent since the last call, without ESC and the closing DA1. */
function sentTo(terminal) {
  let seen = 0;
  return () => {
    const news = terminal.output().slice(seen);
    seen += news.length;
    return news.replaceAll(DA1, '').replaceAll('\x1b', '');
  };
}

describe('termios', () => {
  test('start, stop and destroy give back exactly what was there', () => {
    const terminal = openPty();
    terminal.stty('erase', '^H', '-ixon', 'igncr', 'min', '3', 'time', '7');
    const before = terminal.stty('-g');
    const tk = terminal.open();
    expect(terminal.stty('-a')).toMatch(
      /(?=.* -icanon)(?=.* -echo )(?=.*\sisig)(?=.* -icrnl)(?=.*\sopost)/s,
    );
    tk.stop();
    expect(terminal.stty('-g')).toBe(before);
    tk.start();
    tk.flags |= Flag.CTRLC;
    expect(terminal.stty('-a')).toContain('-isig');
    tk.destroy();
    expect(terminal.stty('-g')).toBe(before);
  });

  test('NOTERMIOS leaves it alone, and NOSTART does nothing until start', () => {
    const terminal = openPty();
    const before = terminal.stty('-g');
    const waiting = terminal.open({ flags: Flag.NOSTART, paste: true });
    terminal.open({ flags: Flag.NOTERMIOS });
    expect([terminal.stty('-g'), terminal.output(), waiting.isStarted]).toEqual([
      before,
      '',
      false,
    ]);
    waiting.start();
    expect(terminal.stty('-g')).not.toBe(before);
  });

  test.each([
    [0, 1],
    [1, 0],
  ])('two instances ended in the order %i, %i leave it as it began', (...order) => {
    const terminal = openPty();
    const before = terminal.stty('-g');
    const both = [
      terminal.open({ paste: true }),
      terminal.open({ paste: true, flags: Flag.CTRLC }),
    ];
    both[order[0]].destroy();
    expect([terminal.stty('-a'), terminal.output()]).toEqual([
      expect.stringContaining('-icanon'),
      '\x1b[?2004h',
    ]);
    both[order[1]].destroy();
    expect([terminal.stty('-g'), terminal.output()]).toEqual([before, '\x1b[?2004h\x1b[?2004l']);
  });
});

describe('modes', () => {
  test.each([
    [{ terminfo: { smkx: '\x1b=$<5>', rmkx: '\x1b>' } }, '=', '>'],
    [{ mouse: true, hideCursor: true }, '[?25l[?1006h[?1000h', '[?1000l[?1006l[?25h'],
    [
      { altScreen: true, custom: { set: '\x1b[6 q', reset: '\x1b[0 q' } },
      '[?1049h[6 q',
      '[0 q[?1049l',
    ],
    [{ mouse: 'click' }, '[?1006h[?1000h', '[?1000l[?1006l'],
    [
      { mouse: 'move', mousePixels: true },
      '[?1006h[?1016h[?1000h[?1002h[?1003h',
      '[?1003l[?1002l[?1000l[?1016l[?1006l',
    ],
    [{ paste: true, focus: true }, '[?2004h[?1004h', '[?1004l[?2004l'],
    [{ resize: true, colorScheme: true }, '[?2048h[?2031h', '[?2031l[?2048l'],
    [{ keyboard: Kitty.ALL, altScreen: true }, '[?1049h[>31u', '[<u[?1049l'],
  ])('%j is undone at stop and put back at start', (options, on, off) => {
    const terminal = openPty();
    const sent = sentTo(terminal);
    const tk = terminal.open(options);
    expect(sent()).toBe(on);
    terminal.type(DA1_REPLY);
    tk.stop();
    expect(sent()).toBe(off);
    tk.start();
    expect(sent()).toBe(on);
  });

  test('custom bytes add up between instances, and are reset on a signal', async () => {
    const program = runScript(`new TermKey({ custom: { set: '<é', reset: 'é>' } });
      new TermKey({ custom: { set: '<b', reset: 'b>' }, ctrlC: 'signal' }); process.kill(process.pid);`);
    await program.exited;
    expect(String(Buffer.from(program.output, 'latin1'))).toMatch(/<é<b.*b>é>/s);
  });

  test('setModes changes only what it names, and nothing if it throws', () => {
    const terminal = openPty();
    const sent = sentTo(terminal);
    const tk = terminal.open({ paste: true, keyboard: 1 });
    sent();
    tk.setModes({ focus: true, keyboard: 5 });
    expect(sent()).toBe('[<u[?1004h[>5u');
    expect(() => tk.setModes({ paste: false, mouse: 'all' })).toThrow(TypeError);
    expect([sent(), tk.modes.paste]).toEqual(['', true]);
  });

  test.each([
    ['kitty', KITTY, '[?u[>5u[?u', '[<u'],
    ['win32-input-mode', { '\x1b[?9001$p': '\x1b[?9001;2$y' }, '[?u[>c[?9001$p[?9001h', '[?9001l'],
    [
      'modifyOtherKeys',
      { '\x1b[?9001$p': '\x1b[?9001;0$y', '\x1b[>c': '\x1b[>41;379;0c' },
      '[?u[>c[?9001$p[>4;2m',
      '[>4;0m',
    ],
  ])('auto uses %s, and never both', async (_, replies, on, off) => {
    const terminal = openPty();
    terminal.answer(replies);
    const tk = terminal.open({ keyboard: 'auto' });
    await expect.poll(() => sentTo(terminal)()).toBe(on);
    terminal.type('a');
    expect((await tk.waitkey()).chord).toBe('a');
    tk.destroy();
    expect(sentTo(terminal)()).toBe(on + off);
  });

  test('auto settles during a blocking read too', async () => {
    const program = runScript("new TermKey({ keyboard: 'auto' }).waitkeySync();", {
      replies: KITTY,
    });
    await program.expect('\x1b[>5u');
  });

  test("pixel positions get their cell from the window's size", async () => {
    const terminal = openPty();
    tcsetwinsize(terminal.fd, { rows: 24, cols: 80, width: 800, height: 480 });
    const tk = terminal.open({ mousePixels: true });
    terminal.type('\x1b[<0;25;45M');
    expect(await tk.waitkey()).toMatchObject({ x: 25, y: 45, col: 3, line: 3 });
  });
});

describe('resizes', () => {
  const source = `const tk = new TermKey({ resize: true });
    process.stdout.on('resize', () => console.log('node knows'));
    console.log('ready');
    for await (const key of tk) console.log(key.chord ?? key.cols + 'x' + key.rows);`;

  test("come from SIGWINCH, and Node's own listener still runs", async () => {
    const program = runScript(source);
    await program.expect('ready');
    program.resize(100, 30);
    await program.expect(/(?=.*100x30)(?=.*node knows)/s);
  });

  test('come once where the terminal reports them in band', async () => {
    const program = runScript(source, { replies: { '\x1b[?2048h': '\x1b[48;24;80;0;0t' } });
    await program.expect('80x24');
    program.resize(100, 30);
    await sleep(50);
    program.type('\x1b[48;30;100;0;0tq');
    await program.expect('q');
    expect(program.output.match(/100x30/g)).toHaveLength(1);
  });
});

test.each(['\x03', '\x1b[99;5u', '\x1b[27;5;99~', '\x1b[1089::99;69u'])(
  'Ctrl+C as %j raises SIGINT, unless CTRLC is set',
  async (input) => {
    const program = runScript(`const tk = new TermKey();
      process.on('SIGINT', () => { tk.flags |= Flag.CTRLC; console.log('signal'); });
      const pending = tk.waitkey();
      console.log('ready');
      console.log('key', String((await pending).is('ctrl+c')));`);
    for (const step of ['ready', 'signal'])
      await program.expect(step).then(() => program.type(input));
    await program.expect('key true');
  },
);
