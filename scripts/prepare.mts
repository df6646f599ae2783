// Runs when a clone or a git URL is installed. It is the script `postprepare`, because npm counts
// `prepare` in a tarball as an install script, and --strict-allow-scripts then refuses the package.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hostPrebuild, root } from './project.mts';

execSync('npm run build', { cwd: root, stdio: ['ignore', 2, 2] });
// What is installed from a git URL is packed first, and that leaves build/ behind.
const prebuild = join(root, 'prebuilds', hostPrebuild());
mkdirSync(dirname(prebuild), { recursive: true });
if (!existsSync(prebuild)) copyFileSync(join(root, 'build/Release/termkey.node'), prebuild);
