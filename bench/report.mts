/** One table of results. */
export interface Table {
  readonly title: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export const ratio = (value: number): string => `${value.toFixed(value < 2 ? 2 : 1)}×`;
export const millions = (rate: number): string => (rate / 1e6).toFixed(rate < 1e7 ? 2 : 1);

export function percentile(values: readonly number[], fraction: number): number {
  const sorted = values.toSorted((left, right) => left - right);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * fraction))] as number;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

export function markdown({ title, head, rows }: Table): string {
  const widths = head.map((_, column) =>
    Math.max(...[head, ...rows].map((row) => row[column]?.length ?? 0)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${widths.map((width, column) => (cells[column] ?? '').padEnd(width)).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [`### ${title}`, '', ...[head, rule, ...rows].map(line), ''].join('\n');
}

/** Returns each contender's median. They take turns, so that a noisy spell falls on all. */
export function race(names: string[], rounds: number, ms: (name: string) => number): number[] {
  const times = Array.from({ length: rounds }, () => names.map(ms));
  return names.map((_, at) => median(times.map((round) => round[at] ?? 0)));
}
