// Terminals that do something other than what they say, each played by the emulator.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { expectClean, runOnEmulator } from '../support/program.mjs';
import { playing, TERMINALS } from '../support/terminals.mjs';

describe("keyboard: 'auto' with releases", () => {
  test.each([
    ['kitty', 'kitty true a', { kitty: 31, otherKeys: 0 }, '\x1b[97u'],
    ['Windows Terminal 1.25', 'win32 true a', { kitty: 0, otherKeys: 0 }, '\x1b[65;30;97;1;0;1_'],
    ['WezTerm', 'modifyOtherKeys false ', { kitty: 0, otherKeys: 2 }, 'a'],
    ['zellij', 'kitty false ', { kitty: 1, otherKeys: 0 }, '\x1b[97u'],
    ['Neovim', 'kitty false ', { kitty: 31, otherKeys: 0 }, '\x1b[97u'],
    ['Vim', 'modifyOtherKeys false ', { kitty: 0, otherKeys: 2 }, 'a'],
  ])('on %s', async (name, said, inForce, press) => {
    const program = runOnEmulator(
      `const tk = new TermKey({ keyboard: 'auto', releases: true });
      const { protocol, releases } = await tk.query.keyboard();
      console.log('ready');
      await tk.waitkey();
      console.log('(' + [protocol, releases, [...tk.held]].join(' ') + ')');`,
      TERMINALS[name],
    );
    await program.expect('ready');
    expect(program.terminal.keyboard()).toEqual(inForce);
    program.type(press);
    expect((await program.expect(/\((.*)\)/))[1]).toBe(said);
    await expectClean(program);
  });
});

test.each([{}, { altScreen: true }])(
  'flags that are not popped are set back, with %j',
  async (more) => {
    const source = `await new TermKey(${JSON.stringify({ keyboard: 'auto', ...more })}).query.keyboard();`;
    const program = runOnEmulator(source, { pops: false });
    await program.finished();
    expect(program.output).toContain('\x1b[>5u');
    expect(program.terminal.keyboard().kitty).toBe(0);
  },
);

test("the shell's own flags stay, even if they are the same as ours", async () => {
  const source = "await new TermKey({ keyboard: 'auto' }).query.keyboard();";
  const program = runOnEmulator(source, { prefix: "printf '\\033[>5u';" });
  await program.finished();
  expect(program.terminal.leftOn()).toEqual(['main 5']);
});

test('JediTerm is not asked for its version, which would change its cursor', async () => {
  const source = 'console.log(await new TermKey().query.version());';
  const program = runOnEmulator(source, TERMINALS.JediTerm);
  await program.expect('null');
  await expectClean(program);
  expect(program.output).not.toMatch(/\x1b\[>0?q/);
});

describe('a reply that a multiplexer passes on after its own reply to DA1', () => {
  async function run(source, attributes, request, reply) {
    const program = runOnEmulator(source, playing(...attributes, { replies: {} }));
    await program.expect(request);
    await sleep(100);
    program.type(reply);
    return program;
  }

  test('is the answer, in mosh', async () => {
    const source = 'console.log(await new TermKey().query.clipboard());';
    const program = await run(source, ['62', '1;10;0'], ']52;', '\x1b]52;c;Y2xpcA==\x07');
    await program.expect('clip\r');
    await expectClean(program);
  });

  test('is not left for the shell by a program that exits first, in GNU screen', async () => {
    const source = `const tk = new TermKey();
      await tk.query.keyboard();
      tk.query.color('background');
      setTimeout(process.exit, 40);`;
    await expectClean(await run(source, ['1;2', '83;40900;0'], ']11;', '\x1b]11;rgb:00/00/ff\x07'));
  });
});

describe('the interrupt key under a keyboard protocol', () => {
  test.each([
    ['^Q', '\x1b[99;5u', '\x1b[113;5u', 'ctrl+c'],
    ['^Q', '\x1b[27;5;99~', '\x1b[27;5;113~', 'ctrl+c'],
    ['^C', '\x1b[113;5u', '\x1b[12559;5u', 'ctrl+q'],
    ['^]', '\x1b[99;5u', '\x1b[57:93;5u', 'ctrl+c'],
  ])('after stty intr %s, %j is a key and %j interrupts', async (intr, key, interrupt, chord) => {
    const program = runOnEmulator(
      `const tk = new TermKey({ keyboard: 'auto' });
      await tk.query.keyboard();
      console.log('ready');
      for await (const key of tk) console.log(key.chord);`,
      { prefix: `stty intr '${intr}';` },
    );
    await program.expect('ready');
    program.type(key);
    await program.expect(chord);
    program.type(interrupt);
    expect(await program.finished()).toMatchObject({ status: 130, unread: '' });
    expect(program.terminal.leftOn()).toEqual([]);
  });
});

test('a stream on our own terminal leaves no reply to the reading back', async () => {
  const program = runOnEmulator(
    `const tk = TermKey.fromStream(process.stdin.setRawMode(true), { output: process.stdout, keyboard: 'auto' });
    await tk.query.keyboard();
    tk.setModes({ releases: true });
    tk.destroy();
    process.exit();`,
    { delay: 30 },
  );
  await expectClean(program);
  expect(program.output).not.toContain('\x1b[=');
});

test('a colour that will not come does not make the exit swallow typing', async () => {
  const program = runOnEmulator("new TermKey().query.color('background'); process.exit();", {
    replies: { '\x1b[c': ['\x1b[?6c', 'ls'] },
  });
  expect(await program.finished()).toMatchObject({ unread: 'ls' });
});

test("the program's own flags are pushed beside an instance that has chosen win32-input-mode", async () => {
  const program = runOnEmulator(
    `await new TermKey({ keyboard: 'auto' }).query.keyboard();
    console.log(JSON.stringify(await new TermKey({ keyboard: 31 }).query.keyboard()));`,
    TERMINALS['Windows Terminal 1.25'],
  );
  await program.expect('{"protocol":"kitty","releases":true}');
  await expectClean(program);
});
