// Input stays in order, and goes to whoever began last, across every kind of hand-over.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { names, take } from '../support/events.mjs';
import { expectClean, runOnEmulator, script } from '../support/program.mjs';
import { DA1, DA1_REPLY, KITTY, openPty } from '../support/pty.mjs';

const PRELUDE = `import { spawn, spawnSync } from 'node:child_process';
  import { once } from 'node:events';
  import { createInterface } from 'node:readline/promises';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { Worker } from 'node:worker_threads';
  async function ask() {
    const rl = createInterface(process.stdin, process.stdout);
    console.log('answer <' + (await rl.question('Name')) + '>');
    rl.close();
  }`;
const CHILD =
  "'sh', ['-c', 'echo ready; sleep 0.1; read x; echo \"child <$x>\"'], { stdio: 'inherit' }";
const run = (source, options) => runOnEmulator(`${PRELUDE} ${source}`, options);

async function typeSlowly(program, text) {
  for (const key of text) await sleep(10).then(() => program.type(key));
}

describe('between instances', () => {
  test('those that are made and destroyed during typing keep the order', async () => {
    const terminal = openPty();
    terminal.stty('-echo');
    const typed = Array.from({ length: 300 }, (_, at) => String.fromCodePoint(0x4e00 + at));
    terminal.answer(KITTY);
    const got = [];
    for (let sent = 0; got.length < typed.length; ) {
      const tk = terminal.open({ keyboard: 'auto' });
      terminal.type(typed.slice(sent, sent + 5).join(''));
      sent += 5;
      got.push(...(await take(tk, 3)));
      // Its questions are answered first, as this process is the terminal too.
      await tk.query.deviceAttributes();
      await tk.query.deviceAttributes();
      tk.setModes({ keyboard: 'legacy' });
      tk.destroy();
    }
    expect(names(got)).toEqual(typed);
  });

  test('an event keeps its time, and Escape stays apart, under other rules', async () => {
    const terminal = openPty();
    const first = terminal.open();
    terminal.type('a\x1b');
    await first.waitkey();
    await sleep(150);
    terminal.type('j');
    await sleep(100);
    const handedOver = performance.now();
    const keys = await take(terminal.open({ compat: true, waittime: 5000 }), 2);
    expect(names(keys)).toEqual(['escape', 'j']);
    expect(keys[1].time - keys[0].time).toBeGreaterThan(100);
    expect(keys[1].time).toBeLessThan(handedOver - 50);
  });

  test("setModes on an idle one does not make it keep another's keys", async () => {
    const terminal = openPty();
    const [idle, reading] = [terminal.open(), terminal.open()];
    terminal.type('ab');
    await reading.waitkey();
    idle.setModes({ paste: true });
    terminal.type('c');
    await sleep(50);
    expect(names(await take(reading, 2))).toEqual(['b', 'c']);
  });

  test("the bytes that a program pushes are not another reader's", async () => {
    const terminal = openPty();
    const [listening, decoding] = [terminal.open(), terminal.open()];
    const next = listening.waitkey();
    expect(names([...decoding.decode('x\x1b['), ...decoding.decode('A')])).toEqual(['x', 'up']);
    terminal.type('a');
    expect((await next).chord).toBe('a');
  });

  test('all on one terminal share one descriptor and one thread', async () => {
    const program = run(`import { readdirSync } from 'node:fs';
      const count = () => String(['fd', 'task'].map((name) => readdirSync('/proc/self/' + name).length));
      console.log(); new TermKey().waitkey();
      const before = count(), more = Array.from({ length: 50 }, () => new TermKey());
      for (const tk of more) tk.waitkey();
      console.log('same', String(count() === before)); process.exit();`);
    await program.expect(process.platform === 'linux' ? 'same true' : 'ENOENT');
  });
});

describe('with process.stdin', () => {
  test.each(['paste: true', 'keyboard: 1'])(
    'what is typed between two prompts reaches the second, beside an idle instance with %s',
    async (modes) => {
      const program = run(`const tk = new TermKey({ ${modes} });
        await ask(); await sleep(500); await ask(); tk.destroy();`);
      await program.expect('Name');
      program.type('yes\r');
      await program.expect('answer <yes>');
      await typeSlowly(program, 'no\r');
      await program.expect('answer <no>');
      await expectClean(program);
    },
  );

  test('what is left over in stdin comes before what is typed later', async () => {
    const program = run(`const tk = new TermKey({ keyboard: 1 });
      await new Promise((done) => {
        process.stdin.setRawMode(true).once('data', (data) => done(process.stdin.pause().unshift(data)));
        console.log('ready');
      });
      console.log('paused'); await sleep(400);
      let text = '';
      while (text.length < 6) text += (await tk.waitkey()).text;
      console.log('got', text);`);
    await program.expect('ready');
    program.type('abc');
    await program.expect('paused');
    program.type('def');
    await program.expect('got abcdef');
  });

  test('keys in the same read as a reply reach an open prompt', async () => {
    const source = `${PRELUDE} const tk = new TermKey(), asking = ask();
      await tk.query.deviceAttributes(); await asking;`;
    const program = runOnEmulator(source);
    program.terminal.receive = (text, send) => text.includes(DA1) && send(`ab${DA1_REPLY}c\r`);
    await program.expect('answer <abc>');
  });

  test('a forgotten iterator holds stdin up only until it is collected', async () => {
    const program = run(
      `const tk = new TermKey(), asking = ask();
      tk[Symbol.asyncIterator]();
      await sleep(10); gc(); await asking; tk.destroy();`,
      { env: { NODE_OPTIONS: '--expose-gc' } },
    );
    await program.expect('Name');
    await sleep(200);
    program.type('Bob\r');
    await program.expect('answer <Bob>');
  });

  test('an instance that is collected leaves stdin in raw mode', async () => {
    const program = run(
      `new TermKey({ focus: true });
      process.stdin.setRawMode(true).on('data', () => {});
      await sleep(5);
      gc();
      // The instance has gone for JavaScript, but its native half is closed a little later.
      const next = once(process.stdin, 'data');
      await sleep(50);
      console.log('ready');
      console.log('got', String(await next));
      process.exit();`,
      { env: { NODE_OPTIONS: '--expose-gc' } },
    );
    await program.expect('ready');
    program.type('a');
    await program.expect('got a');
    await expectClean(program);
  });

  test("destroy() in a 'suspend' listener leaves the prompt working", async () => {
    const program = run(`const tk = new TermKey({ mouse: true });
      tk.on('key', () => {}).on('suspend', () => tk.destroy());
      await ask();`);
    await program.expect('Name');
    program.type('Bob\r');
    await program.expect('answer <Bob>');
    await expectClean(program);
  });

  test('a curses screen takes turns with it', async () => {
    const program = run(`import { endwin, getchAsync, initscr } from 'termkey/curses';
      initscr();
      const code = getchAsync();
      await sleep(10); await ask();
      console.log('code', String(await code)); endwin();`);
    await program.expect('Name');
    await typeSlowly(program, 'abcdefgh\rx');
    await program.expect(/answer <abcdefgh>.*code 120/s);
    await expectClean(program);
  });

  test.each([
    ['is idle', 'setTimeout(() => tk, 30_000);'],
    [
      'has read',
      'await tk.waitkey({ signal: AbortSignal.timeout(1) }).catch(() => {}); setTimeout(() => tk, 30_000);',
    ],
    ['listens', "tk.on('key', () => {});"],
  ])("a Worker's instance that %s leaves a prompt its keys", async (_, then) => {
    const worker = script(`const tk = new TermKey({ paste: true }); ${then}
      (await import('node:worker_threads')).parentPort.postMessage(0);`);
    const program = run(`const worker = new Worker(${JSON.stringify(worker)});
      await once(worker, 'message'); await ask(); await worker.terminate();`);
    await program.expect('Name');
    await typeSlowly(program, 'abcdefghijkl\r');
    await program.expect('answer <abcdefghijkl>');
    await expectClean(program);
  });
});

describe('beside an older listener', () => {
  test.each([
    ["once(tk, 'key')", "await once(tk, 'key');"],
    ['waitkey()', 'await tk.waitkey();'],
    [
      'the same listener once more',
      "tk.on('key', older); await tk.waitkey(); tk.off('key', older);",
    ],
  ])('a prompt goes on after %s, with what was typed ahead', async (_, interrupt) => {
    const program = run(`const older = () => {};
      const tk = new TermKey().on('key', older);
      const asking = ask();
      setImmediate(() => console.log('ready'));
      ${interrupt}
      await asking;
      tk.destroy();`);
    await program.expect('ready');
    program.type('abc\r');
    await program.expect('answer <bc>');
    await expectClean(program);
  });

  test("a loop goes on after once(process.stdin, 'data')", async () => {
    const program = run(`process.stdin.setRawMode(true).on('data', () => {});
      const tk = new TermKey();
      console.log('ready');
      for await (const key of tk) {
        if (key.is('c')) process.exit();
        const data = once(process.stdin, 'data');
        console.log('key', key.name);
        await data;
        setTimeout(() => console.log('over'), 5);
      }`);
    for (const [output, key] of Object.entries({ ready: 'a', 'key a': 'b', over: 'c' })) {
      await program.expect(output).then(() => program.type(key));
    }
    await expectClean(program);
  });

  test('replacing a listener hands nothing over', async () => {
    const program = run(`const tk = new TermKey().on('key', () => {});
      process.stdin.on('data', () => {});
      const first = () => {};
      tk.on('key', first).on('suspend', () => console.log('suspended'));
      await sleep(5);
      tk.off('key', first).on('key', () => {});
      await sleep(5);
      process.exit();`);
    await expectClean(program);
    expect(program.output).not.toContain('suspended');
  });

  test('with no other reader, the older one hears all of a burst at once', async () => {
    const terminal = openPty();
    const heard = [];
    const tk = terminal.open().on('key', (key) => heard.push(key));
    terminal.type('abc');
    await new Promise((done) => tk.once('key', done));
    expect(names(heard)).toEqual(['a', 'b', 'c']);
  });

  test("a loop around once(tk, 'key') gets all of a burst", async () => {
    const program = run(`const tk = new TermKey().on('key', () => {});
      process.stdin.on('data', () => {});
      setImmediate(() => console.log('ready'));
      let text = '';
      while (text.length < 3) text += (await once(tk, 'key'))[0].text;
      console.log('got', text);
      process.exit();`);
    await program.expect('ready');
    program.type('abc');
    await program.expect('got abc');
    await expectClean(program);
  });
});

describe('a query only borrows the terminal', () => {
  test("one in a 'suspend' listener leaves the prompt its keys", async () => {
    const program = run(`const tk = new TermKey().on('key', () => {});
      const events = [];
      tk.on('resume', () => events.push('resume')).on('suspend', async () => {
        events.push('suspend');
        console.log('modes', await tk.query.mode(25), await tk.query.mode(1049));
      });
      await ask();
      await once(tk, 'resume');
      console.log(events.join());
      tk.destroy();`);
    await program.expect('modes 1 2');
    program.type('bob\r');
    await program.expect(/answer <bob>.*\n[^s]*suspend,resume\r/s);
    await expectClean(program);
  });

  test('keys that are typed during one go to the prompt, and its modes stay off', async () => {
    const program = run(
      `const tk = new TermKey({ altScreen: true }).on('key', () => {});
      const asking = ask();
      console.log('mode', await tk.query.mode(1049));
      await asking;
      tk.destroy();`,
      { delay: 100 },
    );
    await program.expect('1049$p');
    program.type('bo');
    await program.expect('mode 2');
    program.type('b\r');
    await program.expect('answer <bob>');
    await expectClean(program);
  });

  test('keys that are typed during one go to the instance that began last', async () => {
    const terminal = openPty();
    const [older, newer] = [terminal.open().on('key', () => {}), terminal.open()];
    const key = newer.waitkey({ signal: AbortSignal.timeout(10_000) });
    const answer = older.query.deviceAttributes({ timeout: 10_000 });
    terminal.type('a');
    expect((await key).name).toBe('a');
    await answer;
  });

  test("'resume' comes when the prompt ends, even while one is pending", async () => {
    const program = run(`const tk = new TermKey().on('key', () => {});
      process.stdin.on('data', () => {});
      setTimeout(() => process.stdin.pause(), 50);
      (async () => { for (;;) await tk.query.deviceAttributes(); })();
      await once(tk, 'resume');
      console.log('resumed');
      process.exit();`);
    await program.expect('resumed');
    await expectClean(program);
  });

  test('one that must identify the terminal first outlasts the start of a prompt', async () => {
    const program = run(`const tk = new TermKey();
      tk.query.mode(25).then((value) => console.log('mode', value));
      await ask();`);
    await program.expect('mode 1');
    program.type('bob\r');
    await program.expect('answer <bob>');
    await expectClean(program);
  });

  test('such a query gives null under a loan, and takes nothing from the child', async () => {
    const program = run(`const tk = new TermKey();
      const answer = tk.query.mode(25, { timeout: Infinity });
      console.log('mode', await tk.whileStopped(() => answer));`);
    await program.expect('mode null');
    await expectClean(program);
  });

  test('after one inside a loan, the child has the terminal', async () => {
    const program = run(`const [tk, other] = [new TermKey(), new TermKey()];
      await tk.whileStopped(async () => {
        await other.query.deviceAttributes();
        spawnSync(${CHILD});
      });`);
    await program.expect('ready');
    program.type('hi\r');
    await program.expect('child <hi>');
    await expectClean(program);
  });
});

describe('whileStopped lends the terminal', () => {
  test.each([
    ['a second instance', "new TermKey({ mouse: true }).on('key', () => {});"],
    ['an earlier stdin listener', "process.stdin.setRawMode(true).on('data', () => {});"],
  ])('%s rests, and the child gets its input', async (_, other) => {
    const program = run(`${other}
      await new TermKey().whileStopped(() => once(spawn(${CHILD}), 'exit')); process.exit();`);
    await program.expect('ready');
    expect(program.terminal.leftOn()).toEqual([]);
    await typeSlowly(program, 'abcdefgh\r');
    await program.expect('child <abcdefgh>');
    await expectClean(program);
  });

  test('a prompt that begins inside it works, and then it is lent again', async () => {
    const program = run(`const tk = new TermKey().on('key', () => {});
      await tk.whileStopped(async () => { await ask(); await once(spawn(${CHILD}), 'exit'); });
      tk.destroy();`);
    await program.expect('Name');
    program.type('Bob\r');
    await program.expect('ready');
    program.type('abc\r');
    await program.expect('child <abc>');
    await expectClean(program);
  });
});

describe('who may take input', () => {
  test('with readAhead off, a child that a listener runs gets every key', async () => {
    const program = run(`const tk = new TermKey({ readAhead: false });
      tk.on('key', (key) => key.is('q') ? tk.destroy()
        : spawnSync('sh', ['-c', 'echo ready; sleep 0.1; echo "<$(dd bs=1 count=8 2>/dev/null)>"'], { stdio: 'inherit' }));
      console.log('listening');`);
    await program.expect('listening');
    program.type('e');
    await program.expect('ready');
    await typeSlowly(program, 'abcdefghq');
    await program.expect('<abcdefgh>');
    await expectClean(program);
  });

  test('a query takes nothing beyond its reply', async () => {
    const program = run('await new TermKey().query.deviceAttributes(); await sleep(50);');
    program.terminal.receive = (text, send) => text.includes(DA1) && send(`${DA1_REPLY}ls`);
    expect(await program.finished()).toEqual({ status: 0, restored: true, unread: 'ls' });
  });

  test('a wait for a key inside the test of a reply is an error, and no hang', async () => {
    const terminal = openPty();
    const tk = terminal.open();
    const asked = tk.query.send('', () => tk.waitkeySync());
    terminal.type('a');
    await expect(asked).rejects.toMatchObject({ code: 'ERR_INVALID_STATE' });
  });
});

test.runIf(process.platform === 'linux')(
  'with readAhead off, Ctrl+C reaches a child that is run while a listener waits',
  async () => {
    const program = run(`new TermKey({ paste: true, readAhead: false }).on('key', () => {});
      await sleep(10); spawnSync('sh', ['-c', 'echo ready; exec cat'], { stdio: 'inherit' });`);
    await program.expect('ready');
    await typeSlowly(program, 'a\x03');
    await expectClean(program, 130);
  },
);

test('a long reply is read in time by an instance that does not read ahead', async () => {
  const program = run(
    "console.log('length', String((await new TermKey().query.clipboard())?.length));",
  );
  const reply = `\x1b]52;c;${Buffer.alloc(3e6, 'x').toString('base64')}\x07${DA1_REPLY}`;
  program.terminal.receive = (text, send) => text.includes(DA1) && send(reply);
  await program.expect('length 3000000');
});
