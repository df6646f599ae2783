// Builds dist/: a CommonJS file for each entry point, the wrappers for `import`, and the types.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type BuildOptions, build, type OutputChunk } from 'rolldown';
import { root } from './project.mts';

const ENTRY_POINTS = ['index', 'termios', 'curses', 'readline', 'ink', 'keymap'];

const dist = join(root, 'dist');
const sourceOf = (name: string): string => (name === 'index' ? 'index' : `${name}/index`);
const entryPointAt = (path: string): string | undefined =>
  ENTRY_POINTS.find((name) => path === join(root, `lib/${sourceOf(name)}.ts`));

const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

const common = {
  cwd: root,
  platform: 'node',
  // The tests make an unlike copy of the package by changing the constant SHARING_PROTOCOL.
  optimization: { inlineConst: false },
  makeAbsoluteExternalsRelative: false,
  transform: { target: 'node20' },
  external: [/\.node$/, 'termkey/package.json'],
} satisfies BuildOptions;

const output = {
  dir: dist,
  format: 'cjs',
  strict: true,
  esModule: true,
  comments: false,
  externalLiveBindings: false,
  dynamicImportInCjs: false,
  generatedCode: { symbols: false },
  chunkFileNames: 'shared-[name].js',
} satisfies BuildOptions['output'];

rmSync(dist, { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', join(root, 'lib')], { stdio: 'inherit' });

let publicNamesOfIndex: readonly string[] = [];

/** The bundler exports all that other entry points use. This moves that behind one hidden function. */
function withSharedNames(code: string): string {
  const shared: string[] = [];
  const rest = code.replace(/^exports\.([\w$]+) = (.+);\n?/gm, (line, name, value) => {
    shared.push(`${name}: ${value}`);
    return publicNamesOfIndex.includes(name) ? line : '';
  });
  return `${rest}\nObject.defineProperty(exports, "shared", { value: () => ({ ${shared.join(', ')} }) });\n`;
}

const usingSharedNames = (code: string): string =>
  code.replaceAll('= require("./index.js")', '$&.shared()');

// Each further file would add to a program's start, so index.js holds all that it needs.
const library = await build({
  ...common,
  input: Object.fromEntries(ENTRY_POINTS.map((name) => [name, `lib/${sourceOf(name)}.ts`])),
  preserveEntrySignatures: 'allow-extension',
  output,
  plugins: [
    {
      name: 'entry points',
      // The bundler moves shared code into index.js only if every entry point loads that file.
      transform: (code, id) =>
        (entryPointAt(id) ?? 'index') === 'index' ? null : `import '../index';\n${code}`,
      generateBundle(_, files) {
        for (const file of Object.values(files)) {
          if (file.type !== 'chunk') continue;
          const code =
            file.name === 'index' ? withSharedNames(file.code) : usingSharedNames(file.code);
          // One character beyond ASCII makes V8 keep the whole script as two bytes a character.
          file.code = code.replace(/[^\0-\x7f]/g, escaped);
        }
      },
      moduleParsed({ id, exports }) {
        if (entryPointAt(id) === 'index') publicNamesOfIndex = exports;
      },
    },
  ],
});
const exported = new Map(
  (library.output as OutputChunk[]).map((file) => [file.name, file.exports]),
);
exported.set('index', [...publicNamesOfIndex]);

// The command is built apart, as `--help` and `--build` must work where the addon cannot be loaded.
await build({
  ...common,
  input: { cli: 'lib/cli/index.ts' },
  output: { ...output, chunkFileNames: 'cli-[name].js' },
  plugins: [
    {
      name: 'the library',
      resolveId: (id) => (id === '../index' ? { id: './index.js', external: 'absolute' } : null),
    },
  ],
});
for (const name of ENTRY_POINTS) {
  // `import` gets the very objects that `require` does, so there is one of each class and state.
  const exports = `export const { ${exported.get(name)?.join(', ')} } = library;\nexport default library;\n`;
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
