// The native clock stamps input. This puts its times on the scale of `performance.now()`.
import { addon } from './addon';

let offset: number | undefined;

/** Both clocks are read several times, and the quickest try counts, as it has the least error. */
function measureOffset(): number {
  let [best, shortest] = [0, Infinity];
  for (let tries = 0; tries < 8; tries++) {
    const before = performance.now();
    const native = addon.now();
    const after = performance.now();
    if (after - before < shortest) [best, shortest] = [after - native / 1000, after - before];
  }
  return best;
}

export function onPerformanceScale(microseconds: number): number {
  offset ??= measureOffset();
  return microseconds / 1000 + offset;
}

export function onNativeScale(milliseconds: number): number {
  offset ??= measureOffset();
  return Math.round((milliseconds - offset) * 1000);
}
