// Decides which file of dist/ each module of lib/ goes into. Each goes into exactly one, so that
// there is one of every class and every piece of state.
import { build } from 'esbuild';
import { root } from './project.mts';

/** Modules are named by their path from the project's root. */
export interface Layout {
  /** The name of each file, by the module whose exports it has. */
  readonly files: ReadonlyMap<string, string>;
  /** For each module, the first module of the file that it is in. */
  readonly homes: ReadonlyMap<string, string>;
  /** The modules that are imported from another file than their own. */
  readonly shared: ReadonlySet<string>;
}

export const MAIN = 'lib/index.ts';

/**
 * These hold no state, and are copied into each file that uses them. The bundler puts constants in
 * the place of their names, and the command has to print without loading the addon.
 */
export const COPIED: readonly string[] = ['lib/generated/native.ts', 'lib/base/printable.ts'];

type Graph = Record<string, { imports: { path: string; kind: string; external?: boolean }[] }>;

function importsOf(graph: Graph, module: string, kind: string): string[] {
  return (graph[module]?.imports ?? [])
    .filter((each) => each.kind === kind && !each.external && !COPIED.includes(each.path))
    .map((each) => each.path);
}

function reachable(graph: Graph, first: string, isBoundary: (module: string) => boolean): string[] {
  const found = new Set([first]);
  for (const module of found) {
    for (const next of importsOf(graph, module, 'import-statement')) {
      if (!isBoundary(next)) found.add(next);
    }
  }
  return [...found];
}

/** Returns a module that two files would need, if there is one. */
function place(graph: Graph, files: Map<string, string>, homes: Map<string, string>) {
  homes.clear();
  for (const module of reachable(graph, MAIN, () => false)) homes.set(module, MAIN);
  for (const first of files.keys()) {
    if (first === MAIN) continue;
    if (homes.get(first) === MAIN)
      throw new Error(`${first} is loaded late, and also at the start`);
    const isBoundary = (module: string): boolean => files.has(module) || homes.get(module) === MAIN;
    for (const module of reachable(graph, first, isBoundary)) {
      if (homes.has(module)) return module;
      homes.set(module, first);
    }
  }
  return undefined;
}

const partName = (module: string): string =>
  module.slice('lib/'.length, -'.ts'.length).replaceAll('/', '-');

/**
 * The main entry point is one file, as every further file would add to a program's start. A module
 * that lib/ loads with `require` begins a file of its own, which only its users pay for.
 */
export async function layOut(entryPoints: ReadonlyMap<string, string>): Promise<Layout> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [...entryPoints.keys()],
    bundle: true,
    platform: 'node',
    packages: 'external',
    external: ['*.node'],
    outdir: 'unused',
    write: false,
    metafile: true,
  });
  const graph = metafile.inputs;
  const files = new Map(entryPoints);
  for (const module of Object.keys(graph)) {
    for (const late of importsOf(graph, module, 'require-call')) files.set(late, partName(late));
  }
  const homes = new Map<string, string>();
  for (let common = place(graph, files, homes); common; common = place(graph, files, homes)) {
    files.set(common, partName(common));
  }
  const shared = [...homes].flatMap(([module, home]) =>
    importsOf(graph, module, 'import-statement').filter((each) => homes.get(each) !== home),
  );
  return { files, homes, shared: new Set(shared) };
}
