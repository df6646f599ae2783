// Draws rates as groups of bars.
import { millions } from './report.mts';

export interface Group {
  readonly name: string;
  /** Events a second, by contender. */
  readonly rates: readonly (readonly [string, number])[];
}

const [WIDTH, LEFT, BAR_SPACE, ROW, GAP] = [720, 170, 490, 20, 34];

export function chart(title: string, groups: readonly Group[]): string {
  const highest = Math.max(...groups.flatMap(({ rates }) => rates.map(([, rate]) => rate)));
  const parts = [`<text x="16" y="28" font-size="15" font-weight="bold">${title}</text>`];
  let y = 28;
  for (const { name, rates } of groups) {
    y += GAP;
    parts.push(`<text x="16" y="${y}" font-weight="bold">${name}</text>`);
    for (const [contender, rate] of rates) {
      y += ROW;
      const width = Math.max(1, Math.round((rate / highest) * BAR_SPACE));
      const fill = contender === 'termkey' ? '#0969da' : '#afb8c1';
      parts.push(
        `<text x="${LEFT - 8}" y="${y}" text-anchor="end">${contender}</text>`,
        `<rect x="${LEFT}" y="${y - 12}" width="${width}" height="15" rx="2" fill="${fill}"/>`,
        `<text x="${LEFT + width + 6}" y="${y}">${millions(rate)}</text>`,
      );
    }
  }
  const size = `width="${WIDTH}" height="${y + 20}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">`,
    `<title>${title}</title>`,
    `<rect ${size} rx="6" fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}
