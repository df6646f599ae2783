import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const project = (name, testTimeout, globalSetup = []) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.mjs`],
    globalSetup,
    testTimeout,
    hookTimeout: testTimeout,
    expect: { poll: { timeout: 20_000, interval: 5 } },
    env: { LC_ALL: 'C.UTF-8', LANG: 'C.UTF-8', TERM: 'xterm-256color' },
    // The built package is tested as Node loads it.
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    // The tests mostly wait for other processes, so even two cores can run two files at once.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    maxConcurrency: 4,
    projects: [
      project('unit', 60_000),
      project('system', 240_000),
      project('package', 600_000, 'test/package/pack.mjs'),
      project('released', 600_000, 'test/released/builds.mjs'),
    ],
  },
});
