import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/files.mjs';
import { run } from '../support/system.mjs';

const make = (...args) =>
  run('sh', ['-c', 'make -s -C "$0" "$@" 2>&1', join(root, 'test/native'), ...args]);

test.each(['decoder', 'notation', 'terminfo', 'records'])(
  'a short fuzz of the %s target finds nothing',
  async (target) => {
    expect(await make(`fuzz-${target}`, 'SECONDS=15')).toMatch(/number_of_executed_units: \d{4}/);
  },
);

test('the reader thread has no race, with poll or with select', async () => {
  expect((await make('races')).match(/keys in order/g)).toHaveLength(2);
});
