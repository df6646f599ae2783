// Builds dist/, as layout.mts divides it.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { COPIED, layOut } from './layout.mts';
import { root } from './project.mts';

const ENTRY_POINTS = ['index', 'termios', 'curses', 'readline', 'ink', 'keymap'];
// Under this key a file gives the package's other files what they import from it.
const INTERNAL = "Symbol.for('termkey.internal')";

const dist = join(root, 'dist');
const sourceOf = (name: string): string => (name === 'index' ? 'index' : `${name}/index`);
const { files, homes, shared } = await layOut(
  new Map([...ENTRY_POINTS, 'cli'].map((name) => [`lib/${sourceOf(name)}.ts`, name])),
);

const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  external: ['*.node'],
  logLevel: 'warning',
};

async function namesByModule(modules: string[]): Promise<Map<string, string[]>> {
  const options = { entryPoints: modules, outdir: dist, write: false, metafile: true } as const;
  const { metafile } = await build({ ...common, ...options, format: 'esm' });
  return new Map(Object.values(metafile.outputs).map((out) => [out.entryPoint ?? '', out.exports]));
}

const exported = await namesByModule([...new Set([...files.keys(), ...shared])]);
const namesOf = (module: string): string[] => exported.get(module) ?? [];
const fileOf = (module: string): string => `./${files.get(homes.get(module) ?? '')}.js`;

function importFromItsFile(module: string): string {
  const inner = files.has(module) ? '' : `[${INTERNAL}]['${module}']`;
  return `export const { ${namesOf(module).join(', ')} } = require('${fileOf(module)}')${inner};`;
}

/** Keeps every module that belongs to another file out of the one that begins with `first`. */
const only = (first: string): Plugin => ({
  name: 'only',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir, namespace }) => {
      if (namespace === 'elsewhere' || path.endsWith('.node')) return { path, external: true };
      const module = `${relative(root, resolve(resolveDir, path)).replaceAll('\\', '/')}.ts`;
      if (COPIED.includes(module) || (homes.get(module) ?? first) === first) return undefined;
      if (kind === 'require-call') return { path: fileOf(module), external: true };
      return { path: module, namespace: 'elsewhere' };
    });
    onLoad({ filter: /./, namespace: 'elsewhere' }, ({ path }) => ({
      contents: importFromItsFile(path),
    }));
  },
});

function entryFor(first: string): string {
  const inner = [...shared].filter((module) => homes.get(module) === first && module !== first);
  const modules = [first, ...inner];
  const objectOf = (module: string): string =>
    `{ ${namesOf(module).map((name) => `${name}: module${modules.indexOf(module)}.${name}`)} }`;
  const internal = `{ ${inner.map((module) => `'${module}': ${objectOf(module)}`)} }`;
  return [
    ...modules.map((module, at) => `import * as module${at} from './${module.slice(0, -3)}';`),
    `module.exports = ${objectOf(first)};`,
    "Object.defineProperty(module.exports, '__esModule', { value: true });",
    inner.length
      ? `Object.defineProperty(module.exports, ${INTERNAL}, { value: ${internal} });`
      : '',
  ].join('\n');
}

rmSync(dist, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', join(root, 'lib')], { stdio: 'inherit' });

for (const [first, name] of files) {
  await build({
    ...common,
    stdin: { contents: entryFor(first), resolveDir: root },
    outfile: join(dist, `${name}.js`),
    format: 'cjs',
    banner: { js: `${name === 'cli' ? '#!/usr/bin/env node\n' : ''}'use strict';` },
    plugins: [only(first)],
  });
}
for (const name of ENTRY_POINTS) {
  // `import` gets the very objects that `require` does, so there is one of each class and state.
  const exports =
    `export const { ${namesOf(`lib/${sourceOf(name)}.ts`).join(', ')} } = library;\n` +
    'export default library;\n';
  // Node is quicker to require CommonJS than to import it, but bundlers can follow only the import.
  writeFileSync(
    join(dist, `${name}.node.mjs`),
    "import { createRequire } from 'node:module';\n\n" +
      `const library = createRequire(import.meta.url)('./${name}.js');\n${exports}`,
  );
  // Bundlers disagree on the default import of CommonJS, but not on a named one.
  writeFileSync(join(dist, `${name}.cjs`), `exports.library = require('./${name}.js');\n`);
  writeFileSync(
    join(dist, `${name}.mjs`),
    `import { library } from './${name}.cjs';\n\n${exports}`,
  );
  const types = `'./types/${sourceOf(name)}.js'`;
  writeFileSync(join(dist, `${name}.d.ts`), `export * from ${types};\n`);
  writeFileSync(
    join(dist, `${name}.d.mts`),
    `import * as library from ${types};\nexport * from ${types};\nexport default library;\n`,
  );
}
chmodSync(join(dist, 'cli.js'), 0o755);
