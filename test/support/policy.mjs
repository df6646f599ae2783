import { join } from 'node:path';
import { root, temporaryFolder } from './files.mjs';
import { run } from './system.mjs';

/** Runs test/native/policy.c on up to `clients` clients. Only `source` is linked, so it must be pure. */
export async function checkPolicy(clients, source = 'native/input/policy.c') {
  const program = join(temporaryFolder(), 'policy');
  const flags = ['-std=c11', '-O2', '-Inative', '-Inative/input', '-o', program];
  await run('cc', [...flags, 'test/native/policy.c', source], { cwd: root });
  return run(program, [String(clients)]);
}
