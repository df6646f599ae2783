// Runs when a clone or a git URL is installed, and before packing.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hostPrebuild, root } from './project.mts';

// `npm pack` prints the tarball's name, and only that, on stdout.
const run = (script: string): unknown =>
  execSync(`npm run ${script}`, { cwd: root, stdio: ['ignore', 2, 2] });

run('build:js');
if (!['pack', 'publish'].includes(process.env.npm_command ?? '')) {
  run('build:addon');
  // What is installed from a git URL is packed first, and that leaves build/ behind.
  const prebuild = join(root, 'prebuilds', hostPrebuild());
  mkdirSync(dirname(prebuild), { recursive: true });
  if (!existsSync(prebuild)) copyFileSync(join(root, 'build/Release/termkey.node'), prebuild);
}
