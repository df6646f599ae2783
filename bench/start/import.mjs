// The same as require.cjs, for a program that imports.
const began = process.hrtime.bigint();
const name = String(process.argv[2]);
const library = await import(name);
process.stdout.write('a frame\n');
if (name === 'termkey') {
  // These are the README's options, and the first step of its loop.
  const tk = new library.TermKey({ ctrlC: 'key', keyboard: 'auto', mouse: true, paste: true });
  tk[Symbol.asyncIterator]().next();
} else if (name === 'node:readline') {
  library.emitKeypressEvents(process.stdin);
  process.stdin.setRawMode(true).on('keypress', () => {});
}
const took = process.hrtime.bigint() - began;
process.getBuiltinModule('node:fs').writeSync(3, String(Number(took) / 1e6));
// Nothing answers on this terminal, so restoring it would wait for replies.
process.kill(process.pid, 'SIGKILL');
