// Draws docs/termkey.svg from what the command really prints: npx tsx scripts/picture.mts
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.mts';

const INPUT = [
  ...['é', '\x1b[1;6A', '\x1b[1;2P', '\x1b[13;5u', '\x1b[106;1:3u', '\x1b[<0;12;4M'],
  ...['\x1b[200~two\rlines\x1b[201~', '\x1b[I', '\x1b[48;30;100;0;0t', '\x1b'],
].join('');
const LINE = 20;

const output = execFileSync(process.execPath, [join(root, 'dist/cli.js')], { input: INPUT });
const lines = ['$ npx termkey --all --keyboard kitty', ...String(output).trimEnd().split('\n')];
const texts = lines.map((line, index) => {
  const escaped = line.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll(' ', '\u00a0');
  const fill = index === 0 ? '#7ee787' : '#e6edf3';
  return `<text x="16" y="${28 + index * LINE}" fill="${fill}">${escaped}</text>`;
});
const size = `width="700" height="${lines.length * LINE + 24}"`;
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="monospace" font-size="14">`,
  '<title>The termkey command, showing a line for each event</title>',
  `<rect ${size} rx="8" fill="#0d1117"/>`,
  ...texts,
  '</svg>\n',
];
writeFileSync(join(root, 'docs/termkey.svg'), svg.join('\n'));
