import { setTimeout as sleep } from 'node:timers/promises';
import * as curses from 'termkey/curses';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runScript } from '../support/program.mjs';
import { openPty } from '../support/pty.mjs';

const { ERR, OK, getch, stdscr } = curses;
const terminfo = {
  ...{
    kcuu1: '\x1bOA',
    kcub1: '\x1bOD',
    kf5: '\x1b[15~',
    kbs: '\x7f',
    smkx: '<smkx>',
    rmkx: '<rmkx>',
  },
  ...{
    cup: '<%p1%d,%p2%d>',
    dch1: '<dch>',
    ich: '<ich%p1%d>',
    bel: '<bel>',
    smm: '<smm>',
    rmm: '<rmm>',
  },
};

function open({ echo = false, ...options } = {}) {
  const terminal = openPty();
  terminal.stty('erase', '^W');
  terminal.before = terminal.stty('-g');
  curses.initscr({ fd: terminal.fd, term: '', terminfo, ...options });
  onTestFinished(() => {
    curses.endwin();
    vi.unstubAllEnvs();
  });
  if (!echo) curses.noecho();
  return terminal;
}

const read = (count, next = getch) => Array.from({ length: count }, () => next());

test('before initscr, calls are ERR', () => {
  expect([getch(), curses.cbreak(), curses.endwin(), curses.newwin(1, 1, 0, 0)]).toEqual([
    ERR,
    ERR,
    ERR,
    null,
  ]);
});

describe('codes', () => {
  test('keypad turns function keys into KEY_ codes, window by window', () => {
    const terminal = open();
    const window = curses.newwin(0, 0, 0, 0);
    curses.keypad(window, true);
    terminal.type('\x1bOA\x1bOA\x1b[15~\x1bOé');
    expect([curses.wgetch(window), ...read(3)]).toEqual([curses.KEY_UP, 27, 79, 65]);
    expect(read(5, () => curses.wgetch(window))).toEqual([curses.KEY_F(5), 27, 79, 0xc3, 0xa9]);
    expect(terminal.output().match(/<.mkx>/g)).toEqual(['<smkx>', '<rmkx>', '<smkx>']);
  });

  test('notimeout gives the bytes, with no timer', () => {
    const terminal = open();
    curses.keypad(stdscr, true);
    curses.set_escdelay(99_999);
    curses.notimeout(stdscr, true);
    terminal.type('\x1bOA\x1b');
    expect(read(4)).toEqual([27, 79, 65, 27]);
  });

  test('nl, nonl and meta', () => {
    const terminal = open();
    terminal.type(Buffer.of(13, 13, 0xe1, 0xe1));
    const steps = [
      curses.nl,
      curses.nonl,
      () => curses.meta(stdscr, false),
      () => curses.meta(stdscr, true),
    ];
    expect(steps.map((step) => step() === OK && getch())).toEqual([10, 13, 0x61, 0xe1]);
    curses.endwin();
    expect(terminal.output().match(/<.mm>/g)).toEqual(['<rmm>', '<smm>', '<rmm>']);
  });

  test('get_wch gives whole characters, and loses nothing after a broken one', () => {
    const terminal = open();
    curses.keypad(stdscr, true);
    terminal.type(Buffer.concat([Buffer.from('é😀'), Buffer.of(0xe6), Buffer.from('\x1bOAa')]));
    expect(read(5, curses.get_wch)).toEqual(['é', '😀', '\ufffd', curses.KEY_UP, 'a']);
  });

  test('ungetch is last in, first out, and flushinp drops everything', async () => {
    const terminal = open();
    terminal.type('abc');
    expect([getch(), curses.ungetch(1), curses.ungetch(curses.KEY_UP), ...read(3)]).toEqual([
      97,
      OK,
      OK,
      259,
      1,
      98,
    ]);
    curses.ungetch(1);
    terminal.type('d');
    await sleep(20);
    curses.flushinp();
    terminal.type('e');
    expect(getch()).toBe(101);
  });

  test('keyname', () => {
    const codes = [97, 1, 127, 0xe1, 0x81, 257, 259, 264, 269, 410, 256, -1];
    expect(codes.map((code) => curses.keyname(code))).toEqual([
      ...[
        'a',
        '^A',
        '^?',
        'M-a',
        'M-^A',
        'KEY_BREAK',
        'KEY_UP',
        'KEY_F(0)',
        'KEY_F(5)',
        'KEY_RESIZE',
      ],
      ...[null, null],
    ]);
  });

  test('a resize is KEY_RESIZE, also during a blocking read', async () => {
    const program = runScript(`import * as c from 'termkey/curses';
      c.initscr(); console.log('ready'); console.log(c.keyname(c.getch()), c.getmaxyx(c.stdscr).join());`);
    await program.expect('ready');
    program.resize(100, 30);
    await program.expect('KEY_RESIZE 30,100');
  });
});

describe('waiting', () => {
  test.each([
    ['nodelay', () => curses.nodelay(stdscr, true), 0],
    ['timeout', () => curses.timeout(40), 40],
    ['halfdelay', () => curses.halfdelay(1), 100],
  ])('%s gives ERR, and not early', async (_, choose, wait) => {
    const terminal = open();
    choose();
    for (const next of [getch, curses.getchAsync]) {
      const start = performance.now();
      expect(await next()).toBe(ERR);
      expect(performance.now() - start).toBeGreaterThanOrEqual(wait - 2);
      terminal.type('a');
      await sleep(20);
      expect(await next()).toBe(97);
    }
  });

  test('with nodelay, an ESC that has come still waits for its key', async () => {
    const terminal = open();
    curses.keypad(stdscr, true);
    curses.nodelay(stdscr, true);
    curses.set_escdelay(30_000);
    terminal.type('\x1b');
    await sleep(20);
    setTimeout(() => terminal.type('OA'), 30);
    expect(await curses.getchAsync()).toBe(curses.KEY_UP);
  });

  test('nocbreak reads a line at a time, and Ctrl+D ends input once', () => {
    const terminal = open();
    curses.nocbreak();
    curses.timeout(50);
    terminal.type('ab\x17c');
    expect(getch()).toBe(ERR);
    curses.timeout(-1);
    terminal.type('\r\x04d\r');
    expect(read(6)).toEqual([97, 99, 10, ERR, 100, 10]);
  });

  test('raw reads the keys of signals and flow control, and endwin restores', () => {
    const terminal = open();
    curses.raw();
    terminal.type('\x03\x1a\x13');
    expect(read(3)).toEqual([3, 26, 19]);
    expect([curses.endwin(), terminal.stty('-g'), getch(), curses.isendwin()]).toEqual([
      OK,
      terminal.before,
      ERR,
      true,
    ]);
    curses.refresh();
    expect(terminal.stty('-a')).toContain('-isig');
  });

  test.each([
    [undefined, {}, 100],
    ['1000', {}, 200],
    ['0', {}, 0],
    ['100000', {}, 100],
    ['soon', {}, 100],
    ['25', { escdelayUnit: 'ms' }, 25],
  ])('ESCDELAY=%s with %j is %i ms', (value, options, milliseconds) => {
    vi.stubEnv('ESCDELAY', value);
    const terminal = open(options);
    curses.keypad(stdscr, true);
    const start = performance.now();
    terminal.type('\x1b');
    expect([getch(), curses.get_escdelay()]).toEqual([27, milliseconds]);
    expect(performance.now() - start).toBeGreaterThanOrEqual(milliseconds - 1);
  });

  test('promises resolve in order, can be aborted, and end at endwin', async () => {
    const terminal = open();
    const aborted = curses.getchAsync({ signal: AbortSignal.timeout(20) });
    const reads = [curses.getchAsync(), curses.get_wchAsync(), curses.getchAsync()];
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
    terminal.type('aé');
    await reads[1];
    await sleep(10);
    curses.endwin();
    expect(await Promise.all(reads)).toEqual([97, 'é', ERR]);
  });
});

describe('windows', () => {
  test('the mv forms move first, and read nothing outside the window', () => {
    const terminal = open();
    const window = curses.newwin(5, 10, 2, 3);
    terminal.type('ab');
    expect([
      curses.mvwgetch(window, 5, 0),
      curses.mvgetch(0, 80),
      curses.mvwgetch(window, 4, 9),
    ]).toEqual([ERR, ERR, 97]);
    expect([curses.getyx(window), terminal.output()]).toEqual([[4, 9], '<6,12>']);
  });

  test('one that was moved or touched is refreshed before the read, and no other', () => {
    const onRefresh = vi.fn();
    const terminal = open({ onRefresh });
    terminal.type('abcd');
    for (const change of [
      () => {},
      () => {},
      () => curses.move(1, 2),
      () => curses.touchwin(stdscr),
    ]) {
      change();
      getch();
    }
    expect([onRefresh.mock.calls, terminal.output()]).toEqual([
      [[stdscr], [stdscr], [stdscr]],
      '<0,0><1,2><1,2>',
    ]);
  });

  test('misuse is ERR, and a wrong type throws', () => {
    open();
    const window = curses.newwin(1, 1, 0, 0);
    expect([curses.delwin(window), curses.newwin(1, 1, -1, 0)]).toEqual([OK, null]);
    const misuses = [
      curses.delwin(window),
      curses.wgetch(window),
      curses.wgetch(null),
      curses.halfdelay(0),
      curses.move(-1, 0),
    ];
    expect(new Set(misuses)).toEqual(new Set([ERR]));
    for (const wrong of [
      () => curses.wgetch({}),
      () => curses.move('1', 0),
      () => curses.keypad(stdscr, 1),
    ]) {
      expect(wrong).toThrow(TypeError);
    }
  });
});

describe('echo', () => {
  function echoed(input, count, window = () => stdscr) {
    const terminal = open({ echo: true });
    const win = window();
    curses.keypad(win, true);
    curses.wrefresh(win);
    const before = terminal.output().length;
    terminal.type(input);
    const codes = read(count, () => curses.wgetch(win));
    const output = Buffer.from(terminal.output().slice(before), 'latin1').toString();
    return { codes, cursor: curses.getyx(win), output };
  }

  test('a character appears at the cursor, and a control character as ^X', () => {
    const { cursor, output } = echoed('a日\x01', 5, () => curses.newwin(2, 4, 1, 1));
    expect([cursor, output.match(/<[\d,]+>[^<]+/g)]).toEqual([
      [1, 1],
      ['<1,1>a', '<1,2>日', '<1,4>^', '<2,1>A'],
    ]);
  });

  test.each([
    ['\x7f', 263],
    ['\b', 8],
    ['\x1bOD', 260],
    ['\x17', 23],
  ])('%j deletes, or beeps in the first column', (key, code) => {
    expect(echoed(`a${key}${key}`, 3)).toEqual({
      codes: [97, code, code],
      cursor: [0, 0],
      output: '<0,0>a<0,1><0,0><dch><0,0><bel><0,0>',
    });
  });

  test('deleting in a narrow window leaves the rest of the row in place', () => {
    expect(echoed('a\b', 2, () => curses.newwin(1, 5, 0, 0)).output).toContain(
      '<0,0><dch><0,4><ich1>',
    );
  });

  test('another function key beeps, and is not returned', () => {
    expect(echoed('\x1b[15~a', 1)).toMatchObject({ codes: [97], output: '<bel><0,0>a<0,1>' });
  });
});
