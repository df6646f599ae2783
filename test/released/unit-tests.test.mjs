// The release's own unit tests, on the candidate's build.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/files.mjs';
import { candidate, release } from './builds.mjs';
import { isListed } from './comparing.mjs';

test("the release's unit tests pass", { timeout: 900_000 }, async () => {
  const cwd = temporaryFolder();
  const filter = (path) => !/^(node_modules|dist|build|prebuilds)$/.test(basename(path));
  cpSync(release.folder, cwd, { recursive: true, filter });
  symlinkSync(join(release.folder, 'node_modules'), join(cwd, 'node_modules'));
  for (const name of ['package.json', 'dist', 'build/Release/termkey.node']) {
    cpSync(join(candidate.folder, name), join(cwd, name), { recursive: true });
  }
  // A race in a released test cannot be mended any more, so a test that fails gets two more tries.
  const flags = ['--project=unit', '--retry=2', '--reporter=json', '--outputFile=report.json'];
  await new Promise((done) =>
    execFile('node_modules/.bin/vitest', ['run', ...flags], { cwd }, done),
  );
  const report = JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'));
  const failures = report.testResults.flatMap(({ name, message, assertionResults }) =>
    [
      { fullName: '', failureMessages: message ? [message] : [], status: message && 'failed' },
      ...assertionResults,
    ]
      .filter(({ status }) => status === 'failed')
      .map((each) => [
        `unit tests: ${basename(name)}: ${each.fullName}`,
        each.failureMessages[0].slice(0, 600),
      ]),
  );
  expect(failures.filter(([name, message]) => !isListed(name, message))).toEqual([]);
  expect(report.numPassedTests).toBeGreaterThan(report.numTotalTests / 2);
});
