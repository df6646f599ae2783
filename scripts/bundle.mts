// Builds dist/. Each entry point is one file, as every further file would add to a program's start.
// A module that lib/ loads with `require` is a file of its own, which only its users pay for. It
// gets copies of what it imports, so that must hold no state that matters.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { root } from './project.mts';

const ENTRY_POINTS = ['index', 'termios', 'curses', 'readline', 'ink', 'keymap'];
const dist = join(root, 'dist');
const sourceOf = (name: string): string => (name === 'index' ? 'index' : `${name}/index`);
const files = new Map(
  [...ENTRY_POINTS, 'cli'].map((name) => [name, join(root, 'lib', sourceOf(name))]),
);

const separateFiles: Plugin = {
  name: 'separate-files',
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const source = resolve(resolveDir, path);
      // The other entry points share the class, and with it who is reading.
      if (source === files.get('index')) return { path: './index.js', external: true };
      if (kind !== 'require-call') return undefined;
      const name = `lazy-${basename(path)}`;
      files.set(name, source);
      return { path: `./${name}.js`, external: true };
    });
  },
};

const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  outdir: dist,
  logLevel: 'warning',
  plugins: [separateFiles],
};

async function exportedNames(name: string): Promise<string[]> {
  const entryPoints = [`${files.get(name)}.ts`];
  const built = await build({
    ...common,
    entryPoints,
    format: 'esm',
    write: false,
    metafile: true,
  });
  return Object.values(built.metafile.outputs).flatMap((output) => output.exports);
}

rmSync(dist, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', join(root, 'lib')], { stdio: 'inherit' });

// Building one file may add more.
for (const [name, source] of files) {
  await build({ ...common, entryPoints: { [name]: `${source}.ts` }, format: 'cjs' });
}
for (const name of ENTRY_POINTS) {
  // `import` gets the very objects that `require` does, so there is one of each class and state.
  writeFileSync(
    join(dist, `${name}.mjs`),
    `import { createRequire } from 'node:module';\n\n` +
      `const library = createRequire(import.meta.url)('./${name}.js');\n` +
      `export const { ${(await exportedNames(name)).join(', ')} } = library;\n` +
      'export default library;\n',
  );
  const types = `'./types/${sourceOf(name)}.js'`;
  writeFileSync(join(dist, `${name}.d.ts`), `export * from ${types};\n`);
  writeFileSync(
    join(dist, `${name}.d.mts`),
    `import * as library from ${types};\nexport * from ${types};\nexport default library;\n`,
  );
}
chmodSync(join(dist, 'cli.js'), 0o755);
