import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Flag, TermKey } from 'termkey';
import { describe, expect, test } from 'vitest';
import { busy, collect, names, take } from '../support/events.mjs';
import { temporaryFolder } from '../support/files.mjs';
import { runPiped, runScript, script } from '../support/program.mjs';
import { openPty } from '../support/pty.mjs';

const PATIENT = { waittime: 30_000 };

describe('waitkey', () => {
  test('keys arrive in order, also when a sequence is split across writes', async () => {
    const terminal = openPty();
    const keys = take(terminal.open(PATIENT), 4);
    for (const part of ['a\x1b', '[1;', '5A', Buffer.of(0xc3), Buffer.of(0xa9), 'b']) {
      terminal.type(part);
      await sleep(10);
    }
    expect(names(await keys)).toEqual(['a', 'ctrl+up', 'é', 'b']);
  });

  test('concurrent calls resolve in order', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    const keys = Promise.all([tk.waitkey(), tk.waitkey(), tk.waitkey()]);
    terminal.type('xyz');
    expect(names(await keys)).toEqual(['x', 'y', 'z']);
  });

  test('a pending call leaves timers and file I/O running', async () => {
    const pending = Array.from({ length: 8 }, () => openPty().open().waitkey());
    const work = sleep(20).then(() => readFile(new URL(import.meta.url), 'utf8'));
    expect(await Promise.race([...pending, work])).toContain('import');
  });

  test('an abort rejects and loses no key', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    const controller = new AbortController();
    const aborted = tk.waitkey({ signal: controller.signal });
    await sleep(10);
    terminal.type('ab');
    busy(30);
    controller.abort('why');
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError', cause: 'why' });
    expect((await tk.waitkey()).chord).toBe('a');
    await expect(tk.waitkey({ signal: controller.signal })).rejects.toThrow(/aborted/);
    expect((await tk.waitkey()).chord).toBe('b');
  });

  test('stop rejects with EINVAL and reads no more; destroy resolves null', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    const stopped = tk.waitkey();
    await sleep(10);
    tk.stop();
    await expect(stopped).rejects.toMatchObject({ code: 'EINVAL' });
    await expect(tk.waitkey()).rejects.toMatchObject({ code: 'EINVAL' });
    terminal.type('a');
    expect(terminal.open().waitkeySync().chord).toBe('a');
    tk.start();
    const destroyed = tk.waitkey();
    tk.destroy();
    expect(await destroyed).toBe(null);
  });

  test('pushed bytes wake it', async () => {
    const tk = openPty().open();
    const pending = tk.waitkey();
    await sleep(10);
    tk.pushBytes('\x1b');
    expect((await pending).chord).toBe('escape');
  });
});

describe('time', () => {
  test('a lone Escape arrives after waittime', async () => {
    const terminal = openPty();
    const tk = terminal.open({ waittime: 120 });
    const start = performance.now();
    terminal.type('\x1b');
    expect((await tk.waitkey()).chord).toBe('escape');
    expect(performance.now() - start).toBeGreaterThanOrEqual(119);
  });

  test.each([
    ['waitkey', (tk, keys) => take(tk, 2).then((taken) => keys.push(...taken))],
    ['a listener', (tk, keys) => tk.on('key', (key) => keys.push(key))],
  ])('Escape, then j 200 ms later, are two keys while JavaScript is busy: %s', async (_, read) => {
    const terminal = openPty();
    const keys = [];
    read(terminal.open(), keys);
    terminal.type('\x1b');
    busy(200);
    terminal.type('j');
    busy(500);
    await expect.poll(() => names(keys)).toEqual(['escape', 'j']);
  });

  test('a reply that stalls for 200 ms is one event, but not with compat', async () => {
    for (const [compat, expected] of [
      [false, 'osc'],
      [true, 'alt+]'],
    ]) {
      const terminal = openPty();
      const first = terminal.open({ compat }).waitkey();
      await sleep(20);
      terminal.type('\x1b]11;rgb:');
      await sleep(200);
      terminal.type('0/0/0\x07');
      expect(names([await first])).toEqual([expected]);
    }
  });

  test('Alt+] never swallows Ctrl+C', async () => {
    const terminal = openPty();
    const tk = terminal.open({ flags: Flag.CTRLC, waittime: Infinity });
    terminal.type('\x1b]\x03');
    expect(names(await take(tk, 2))).toEqual(['alt+]', 'ctrl+c']);
  });

  test('an unfinished sequence and an open paste each have their own timeout', async () => {
    const terminal = openPty();
    const tk = terminal.open({ ...PATIENT, sequenceTimeout: 30, pasteTimeout: 60 });
    terminal.type('\x1b[1');
    expect(await tk.waitkey()).toMatchObject({ type: 'unknown-csi', truncated: true });
    terminal.type('\x1b[200~half');
    expect(await tk.waitkey()).toMatchObject({ text: 'half', complete: false });
  });
});

describe('iterators and listeners', () => {
  test('leaving a loop loses no key', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    terminal.type('abc');
    for await (const key of tk) if (key.is('a')) break;
    expect(names(await take(tk, 2))).toEqual(['b', 'c']);
  });

  test('return() ends a pending next(), which takes no key', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    const iterator = tk[Symbol.asyncIterator]();
    const pending = iterator.next();
    await iterator.return();
    terminal.type('a');
    expect([(await pending).done, (await tk.waitkey()).chord]).toEqual([true, 'a']);
  });

  test('listeners and a slow loop both see every key, and destroy ends the loop', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    const [heard, looped] = [[], []];
    tk.on('key', (key) => heard.push(key));
    terminal.type('abcd');
    for await (const key of tk) {
      await sleep(5);
      if (looped.push(key) === 4) tk.destroy();
    }
    expect([names(heard), names(looped)]).toEqual([[...'abcd'], [...'abcd']]);
  });

  test('listeners and a loop around waitkey both see every key', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    const heard = [];
    tk.on('key', (key) => heard.push(key));
    terminal.type('abc');
    expect([names(await take(tk, 3)), names(heard)]).toEqual([[...'abc'], [...'abc']]);
  });

  test('once takes one key and leaves the rest', async () => {
    const terminal = openPty();
    const tk = terminal.open().removeAllListeners();
    terminal.type('ab');
    expect(names([...(await once(tk, 'key')), await tk.waitkey()])).toEqual(['a', 'b']);
  });

  test("a listener's error is uncaught, and later keys still come", () => {
    const source = `process.on('uncaughtException', (error) => console.log(error.message));
      new TermKey().on('key', (key) => { throw new Error(key.chord); }).on('end', () => console.log('end'));`;
    expect(runPiped([script(source)], { input: 'ab' }).stdout).toBe('a\nb\nend\n');
  });
});

describe('synchronous reads', () => {
  test('waitkeySync gives a key, undefined on timeout, and null at the end', () => {
    const terminal = openPty();
    const tk = terminal.open();
    expect([tk.waitkeySync({ timeout: 0 }), tk.waitkeySync({ timeout: 20 })]).toEqual([
      undefined,
      undefined,
    ]);
    terminal.type('a\x1b');
    expect(names([tk.waitkeySync(), tk.waitkeySync()])).toEqual(['a', 'escape']);
    terminal.hangUp();
    expect(tk.waitkeySync()).toBe(null);
  });

  test('advisereadable never blocks, and getkey does no I/O', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    expect(tk.advisereadable()).toBe('none');
    terminal.type('\x1b[A');
    await sleep(20);
    expect(tk.getkey().result).toBe('none');
    await expect.poll(() => tk.advisereadable()).toBe('again');
    expect(tk.getkey().key.chord).toBe('up');
    terminal.hangUp();
    expect([tk.advisereadable(), tk.getkey().result]).toEqual(['none', 'eof']);
  });

  test('the ways to read can be mixed, and the order holds', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    terminal.type('abcd');
    const keys = [await tk.waitkey(), tk.getkey().key, tk.waitkeySync(), ...tk.decode('e')];
    const pending = tk.waitkey();
    await sleep(10);
    tk.waitkeySync({ timeout: 1 });
    terminal.type('f');
    expect(names([...keys, await pending])).toEqual([...'abcdef']);
  });

  test.each([
    ['Flag.EINTR', 'EINTR'],
    ['0', 'a'],
  ])('a signal with flags %s gives %s', async (flags, result) => {
    const program = runScript(`process.on('SIGUSR2', () => {});
      const tk = new TermKey(0, ${flags});
      console.log('ready');
      try { console.log('got', tk.waitkeySync().chord); } catch (error) { console.log('got', error.code); }
      setInterval(() => {}, 1000);`);
    await program.expect('ready');
    for (let sent = 0; sent < 10; sent++)
      await sleep(30).then(() => process.kill(program.pid, 'SIGUSR2'));
    program.type('a');
    await program.expect(`got ${result}`);
  });
});

describe('the end of input', () => {
  test('a file ends in null, after its last partial key', async () => {
    const path = join(temporaryFolder(), 'keys');
    writeFileSync(path, 'a\x1b');
    const fd = openSync(path);
    const tk = new TermKey({ fd, ...PATIENT });
    expect([names(await collect(tk)), await tk.waitkey()]).toEqual([['a', 'escape'], null]);
    tk.destroy();
    closeSync(fd);
  });

  test.each(['cat |', ''])('a pipe or socket ends in null (%j)', async (before) => {
    const source =
      'const tk = new TermKey(); console.log((await tk.waitkey()).chord, await tk.waitkey() ?? "end");';
    const child = spawn('sh', ['-c', `${before} "$0" "$1"`, process.execPath, script(source)]);
    child.stdin.end('a');
    expect(String(Buffer.concat(await collect(child.stdout)))).toBe('a end\n');
  });

  test('a closed terminal ends in null', async () => {
    const terminal = openPty();
    const pending = terminal.open({ mouse: 'move' }).waitkey();
    await sleep(10);
    terminal.hangUp();
    expect(await pending).toBe(null);
  });

  test('a read that fails is an error with a code', async () => {
    const fd = openSync(temporaryFolder());
    const tk = new TermKey(fd);
    await expect(tk.waitkey()).rejects.toMatchObject({ code: 'EISDIR', syscall: 'read' });
    expect(() => tk.waitkeySync()).toThrow(/EISDIR/);
    tk.destroy();
    closeSync(fd);
  });
});

describe('the process', () => {
  test.each([
    ['nobody has waited', ''],
    [
      'a wait was aborted',
      'await tk.waitkey({ signal: AbortSignal.timeout(30) }).catch(() => {});',
    ],
    [
      'the listener has gone',
      "const f = () => {}; tk.on('key', f); setTimeout(() => tk.off('key', f), 30);",
    ],
    [
      'process.exit() is called during a wait',
      'tk.waitkey(); setTimeout(() => process.exit(), 30);',
    ],
  ])('ends when %s', async (_, source) => {
    const program = runScript(`const tk = new TermKey({ keyboard: 'auto' }); ${source}`);
    expect(await program.exited).toMatchObject({ exitCode: 0, signal: 0 });
  });

  test('lives while someone waits, even for an instance that it has dropped', async () => {
    const program = runScript(
      `new TermKey().waitkey().then((key) => console.log('got', key.chord));
      setTimeout(() => { gc(); console.log('ready'); }, 50);`,
      { env: { NODE_OPTIONS: '--expose-gc' } },
    );
    await program.expect('ready');
    program.type('a');
    await program.expect('got a');
    expect((await program.exited).exitCode).toBe(0);
  });

  test.runIf(process.platform === 'linux')('never sets O_NONBLOCK on the descriptor', async () => {
    const terminal = openPty();
    const flags = () =>
      readFileSync(`/proc/self/fdinfo/${terminal.fd}`, 'utf8').match(/flags.*/)[0];
    const before = flags();
    const tk = terminal.open();
    terminal.type('a');
    await tk.waitkey();
    expect(flags()).toBe(before);
  });
});

test('an event has the time when it arrived, not when it was read', async () => {
  const terminal = openPty();
  const keys = take(terminal.open(), 2);
  const times = ['a', '\x1b[A'].flatMap((input) => {
    const before = performance.now();
    terminal.type(input);
    busy(200);
    return before;
  });
  const [first, second] = await keys;
  const all = [times[0], first.time, times[1], second.time, performance.now()];
  expect(all).toEqual(all.toSorted((left, right) => left - right));
});

test('a blocking read finds a key that the thread was just reading', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  for (let round = 0; round < 4000; round++) {
    terminal.type('a');
    await tk.waitkey();
    terminal.type('b');
    busy((round % 80) / 1000);
    const began = performance.now();
    expect(tk.waitkeySync({ timeout: 20_000 }).chord).toBe('b');
    // A key that was missed would turn up only at the timeout.
    expect(performance.now() - began).toBeLessThan(20_000);
  }
});
