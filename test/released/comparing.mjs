// Compares what the same program observes on the release and on the candidate.
import { expect } from 'vitest';
import { candidate, release } from './builds.mjs';
import { DIFFERENCES } from './differences.mjs';

const TRIES = 4;
const SHOWN = 300;

export function isListed(name, now, before = []) {
  const listed = DIFFERENCES[release.commit] ?? [];
  const agreesWithout = (part) =>
    before.some((old) => old.replace(part, '') === now.replace(part, ''));
  return listed.some(
    (entry) =>
      entry.cases.test(name) &&
      (entry.ignoring ? agreesWithout(entry.ignoring) : entry.now.test(now)),
  );
}

/** Both texts from a little before the place where they part. */
function excerpts(before, now) {
  let from = 0;
  while (before[from] === now[from]) from++;
  const cut = (text) => text.slice(Math.max(0, from - SHOWN / 3), from + SHOWN);
  return `\n    release:   ${cut(before)}\n    candidate: ${cut(now)}`;
}

/**
 * `run` takes a build's folder, and gives its observations by name. A case that only the candidate
 * has is new, and so no break. Timing can change what one run observes, so a case differs only if no
 * run on the candidate agrees with any run on the release.
 */
export async function expectNoBreak(title, run) {
  const [before, now] = [new Map(), new Map()];
  let differing;
  for (let tries = 0; tries < TRIES && differing?.length !== 0; tries++) {
    const [old, fresh] = await Promise.all([run(release.folder), run(candidate.folder)]);
    for (const name of differing ?? Object.keys(old)) {
      before.set(name, [...(before.get(name) ?? []), JSON.stringify(old[name]) ?? 'nothing']);
      now.set(name, [...(now.get(name) ?? []), JSON.stringify(fresh[name]) ?? 'nothing']);
    }
    const agrees = (name, value) =>
      before.get(name).includes(value) || isListed(`${title}: ${name}`, value, before.get(name));
    differing = [...before.keys()].filter(
      (name) => !now.get(name).some((value) => agrees(name, value)),
    );
  }
  const report = differing.map(
    (name) => `${title}: ${name}${excerpts(before.get(name)[0], now.get(name)[0])}`,
  );
  if (report.length > 0)
    expect.fail(`differences that differences.mjs does not list:\n${report.join('\n')}`);
  expect(before.size).toBeGreaterThan(0);
}
