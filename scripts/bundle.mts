// Builds dist/. Each entry point is one file, as every further file would add to a program's start.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';
import { root } from './project.mts';

const dist = join(root, 'dist');
const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  outdir: dist,
  logLevel: 'warning',
};

function exportedNames(entry: string): string[] {
  const options: BuildOptions = {
    entryPoints: [entry],
    format: 'esm',
    write: false,
    metafile: true,
  };
  const outputs = buildSync({ ...common, ...options }).metafile?.outputs ?? {};
  return Object.values(outputs).flatMap((output) => output.exports);
}

rmSync(dist, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', join(root, 'lib')], { stdio: 'inherit' });

for (const name of ['index', 'termios', 'curses', 'cli']) {
  const entry = name === 'index' ? 'lib/index.ts' : `lib/${name}/index.ts`;
  buildSync({ ...common, entryPoints: { [name]: entry }, format: 'cjs' });
  if (name === 'cli') continue;
  // `import` gets the very objects that `require` does, so there is one of each class and state.
  writeFileSync(
    join(dist, `${name}.mjs`),
    `import { createRequire } from 'node:module';\n\n` +
      `const library = createRequire(import.meta.url)('./${name}.js');\n` +
      `export const { ${exportedNames(entry).join(', ')} } = library;\nexport default library;\n`,
  );
  const types = `'./types/${entry.slice('lib/'.length, -'.ts'.length)}.js'`;
  writeFileSync(join(dist, `${name}.d.ts`), `export * from ${types};\n`);
  writeFileSync(
    join(dist, `${name}.d.mts`),
    `import * as library from ${types};\nexport * from ${types};\nexport default library;\n`,
  );
}
chmodSync(join(dist, 'cli.js'), 0o755);
