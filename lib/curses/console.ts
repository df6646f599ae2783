// Windows has no terminfo, so this is what its console sends and obeys.

const FUNCTION_KEYS = [
  'OP',
  'OQ',
  'OR',
  'OS',
  ...[15, 17, 18, 19, 20, 21, 23, 24].map((n) => `[${n}~`),
];
const AFTER_ESCAPE = {
  ...{ kcuu1: '[A', kcud1: '[B', kcuf1: '[C', kcub1: '[D', khome: '[H', kend: '[F', kcbt: '[Z' },
  ...{ kich1: '[2~', kdch1: '[3~', kpp: '[5~', knp: '[6~', kDC: '[3;2~' },
  ...{ kri: '[1;2A', kind: '[1;2B', kRIT: '[1;2C', kLFT: '[1;2D', kHOM: '[1;2H', kEND: '[1;2F' },
  ...{ dch1: '[P', ich: '[%p1%d@' },
  ...Object.fromEntries(FUNCTION_KEYS.map((rest, index) => [`kf${index + 1}`, rest])),
};

/** Names and values, alternating. */
export const CONSOLE_TERMINFO: readonly string[] = [
  ...['kbs', '\x7f'],
  ...Object.entries(AFTER_ESCAPE).flatMap(([name, rest]) => [name, `\x1b${rest}`]),
];
