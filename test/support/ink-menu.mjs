// Uses examples/ink-menu.mjs, which the tests run on more than one version of Ink.
import { expect } from 'vitest';
import { emulator } from './emulator.mjs';
import { expectClean, supervised } from './program.mjs';

export async function expectMenuWorks(node, file) {
  const terminal = emulator();
  const program = Object.assign(supervised(`"${node}" "${file}"`, { terminal }), { terminal });
  await expect.poll(() => terminal.has(1000) && terminal.keyboard().kitty).toBe(5);
  for (const [input, shown] of [
    ['\x1b[<0;4;3M\x1b[<0;4;3m', '> [ ] cherry'],
    ['\r', '> [x] cherry'],
    ['\x1b[<65;4;3M', '> [ ] damson'],
    ['\x1b[13;2u', /\[x\] cherry\s+> \[x\] damson/],
    ['gg', '> [ ] apple'],
  ]) {
    program.type(input);
    await program.expect(shown);
  }
  program.type('q');
  await expectClean(program);
}
