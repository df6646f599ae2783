// Small programs in which termkey shares the terminal, or has to notice what else happens to it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import { TermKey } from 'termkey';
import { createInput } from 'termkey/readline';
import {
  args,
  busy,
  replaceTerminal,
  resize,
  see,
  seeModes,
  sleep,
  type,
  unlessHung,
} from './observer.mjs';

const output = process.stdout;
const chordOf = async (waiting) => (await unlessHung(waiting)).chord ?? 'hangs';

function ask(rl, text) {
  const answer = rl.question('?');
  type(`${text}\r`);
  return unlessHung(answer);
}

async function prompt(input, text) {
  const rl = createInterface({ input, output });
  return ask(rl, text).finally(() => rl.close());
}

/** Another copy of the package, whose inside differs from this one's. */
async function otherCopy() {
  const own = realpathSync('node_modules/termkey');
  for (const name of ['dist', 'package.json', 'build/Release/termkey.node']) {
    cpSync(`${own}/${name}`, `other/${name}`, { recursive: true });
  }
  for (const name of readdirSync('other/dist').filter((each) => each.endsWith('.js'))) {
    const code = readFileSync(`other/dist/${name}`, 'utf8');
    writeFileSync(`other/dist/${name}`, code.replace(/(SHARING_PROTOCOL = ")\w+/, '$1another'));
  }
  // An older release needs a package of its own to find its addon.
  spawnSync('ln', ['-s', `${own}/node_modules`, 'other/node_modules']);
  return {
    ...(await import('./other/dist/index.mjs')),
    ...(await import('./other/dist/readline.mjs')),
  };
}

async function showCursorAndResize(options, replaces) {
  const tk = new TermKey({ ...options, hideCursor: true }).on('key', () => {});
  await sleep(200);
  output.write('\x1b[?25h');
  if (replaces) replaceTerminal();
  resize(100, 30);
  await sleep(600);
  seeModes('on');
  tk.destroy();
}

/** After the loan, the loop that lent the terminal must get the keys again. */
async function waitInLoan(wait) {
  const tk = new TermKey();
  type('a');
  for await (const key of tk) {
    if (key.is('b')) break;
    const result = await tk.whileStopped(wait);
    see('in the loan', result);
    if (result === 'hangs') process.exit();
    type('b');
  }
  tk.destroy();
}

const PROGRAMS = {
  async 'a key that is typed before a stream stops'() {
    const tk = TermKey.fromStream(process.stdin.setRawMode(true), { output, focus: true });
    type('a');
    busy(300);
    tk.stop();
    tk.start();
    see('the key', await chordOf(tk.waitkey()));
    tk.destroy();
  },
  async 'a question on an open adapter, in whileStopped'() {
    const rl = createInterface({ input: createInput(), output });
    await waitInLoan(() => ask(rl, 'Bob'));
    rl.close();
  },
  async 'a question on an open adapter that is not raw, in whileStopped'() {
    const rl = createInterface({ input: createInput(), output, terminal: false });
    await sleep(10);
    await waitInLoan(() => ask(rl, 'Bob'));
    rl.close();
  },
  async 'a new listener on an open adapter, in whileStopped'() {
    const input = createInput()
      .setRawMode(true)
      .on('keypress', () => {});
    await waitInLoan(
      () => type(50, 'x') ?? unlessHung(once(input.resume(), 'keypress').then(([text]) => text)),
    );
    input.destroy();
  },
  async 'a wait on an earlier stream, in whileStopped'() {
    const earlier = TermKey.fromStream(process.stdin.setRawMode(true));
    await waitInLoan(() => type(50, 'x') ?? chordOf(earlier.waitkey()));
    earlier.destroy();
  },
  async "a new 'line' listener on an open adapter, in whileStopped"() {
    const rl = createInterface({ input: createInput(), output });
    await waitInLoan(() => type(50, 'Bob\r') ?? unlessHung(once(rl, 'line').then(String)));
    rl.close();
  },
  async 'a wait that begins beside whileStopped, and not in it'() {
    const earlier = TermKey.fromStream(process.stdin.setRawMode(true));
    setInterval(() => earlier.waitkey(), 20);
    const child = () => spawn('sh', ['-c', 'sleep 0.3; head -n 1'], { stdio: [0, 'pipe', 2] });
    const read = () => type(100, 'line\r') ?? unlessHung(once(child().stdout, 'data').then(String));
    see('the child', await new TermKey().whileStopped(read));
    process.exit();
  },
  async 'an adapter that is destroyed out of raw mode'() {
    const input = createInput()
      .setRawMode(true)
      .on('readable', () => input.read());
    await sleep(50);
    input.setRawMode(false);
    await sleep(50);
    input.destroy();
    await sleep(50);
    see('stdin flows', process.stdin.readableFlowing === true);
  },
  'a cursor that the program has shown': () => showCursorAndResize({}),
  'a cursor that the program has shown, with every check': () =>
    showCursorAndResize({ keyboard: 'auto', altScreen: true }),
  'the cursor of a new terminal, which lacks our kitty flags': () =>
    showCursorAndResize({ keyboard: 'auto' }, true),
  'the cursor of a new terminal, which lacks our alternate screen': () =>
    showCursorAndResize({ altScreen: true }, true),
  async 'prompts in turn, from two copies'() {
    const other = await otherCopy();
    const answers = [];
    for (const create of [createInput, other.createInput, createInput]) {
      answers.push(await prompt(create(), `n${answers.length}`));
    }
    see('the answers', answers);
  },
  async 'a signal that ends the second of two copies'() {
    const other = await otherCopy();
    new TermKey().stop();
    process.on('SIGUSR2', () => {});
    new other.TermKey({ mouse: true }).on('key', () => {});
    await sleep(20);
    process.kill(process.pid, 'SIGTERM');
  },
  async 'a prompt in the middle of a loop'() {
    const [tk, events] = [new TermKey({ paste: true }), []];
    for (const event of ['suspend', 'resume']) tk.on(event, () => events.push(event));
    type(':');
    for await (const key of tk) {
      if (key.is('q')) break;
      events.push(await prompt(process.stdin, 'Bob'));
      type('q');
    }
    see('the events', events);
    tk.destroy();
  },
  async "keys that are typed behind a prompt's Enter"() {
    const [tk, heard] = [new TermKey(), []];
    const hear = async ({ chord }) => {
      heard.push(chord);
      if (chord !== 'p') return;
      const rl = createInterface({ input: process.stdin, output });
      rl.once('line', () => rl.close());
    };
    tk.on('key', hear);
    type(50, 'pBob\rxq');
    await sleep(500);
    see('the keys', heard);
    tk.destroy();
  },
  async 'a child in whileStopped'() {
    const child = () => spawnSync('head', ['-n', '1'], { stdio: [0, 'pipe', 2], encoding: 'utf8' });
    await waitInLoan(() => type(100, 'line\r') ?? child().stdout);
  },
  async 'keys that one instance leaves for the next'() {
    const first = new TermKey();
    type('abc');
    const chords = [await chordOf(first.waitkey())];
    first.destroy();
    const second = new TermKey();
    see('the keys', [...chords, await chordOf(second.waitkey()), await chordOf(second.waitkey())]);
    second.destroy();
  },
  async 'Ctrl+C under a keyboard protocol'() {
    const tk = new TermKey({ keyboard: 1 });
    const interrupted = once(process, 'SIGINT');
    type('\x1b[99;5u');
    see('the signal', await unlessHung(Promise.race([interrupted, tk.waitkey()])));
    tk.destroy();
  },
};

if (args.length === 0) {
  see('names', Object.keys(PROGRAMS));
} else {
  setTimeout(() => process.exit(4), 12_000).unref();
  await PROGRAMS[args[0]]();
  // A program that should have ended by itself shows that it has not.
  setTimeout(() => process.exit(3), 2000).unref();
}
