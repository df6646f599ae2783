// Terminals for the emulator to play. Each has the options of `emulator`, and its `env`.
const [DA1, DA2, POSITION, VERSION] = ['\x1b[c', '\x1b[>c', '\x1b[6n', '\x1b[>0q'];

const COMMON = { [POSITION]: '\x1b[7;9R' };
const MODERN = {
  ...COMMON,
  '\x1b[14t': '\x1b[4;480;640t',
  '\x1b[16t': '\x1b[6;20;8t',
  '\x1b]10;?\x07': '\x1b]10;rgb:ffff/ffff/ffff\x07',
  '\x1b]11;?\x07': '\x1b]11;rgb:1e1e/2020/3030\x1b\\',
  '\x1b]4;1;?\x07': '\x1b]4;1;rgb:cd/00/00\x07',
  '\x1b]52;c;?\x07': '\x1b]52;c;Y2xpcA==\x07',
  '\x1bP+q544E\x1b\\': '\x1bP1+r544E=787465726D\x1b\\',
};

export function playing(first, second, { version, replies = MODERN, ...options } = {}) {
  const own = {
    [DA1]: `\x1b[?${first}c`,
    ...(second && { [DA2]: `\x1b[>${second}c` }),
    ...(version && { [VERSION]: `\x1bP>|${version}\x1b\\` }),
  };
  return { kitty: false, ...options, replies: { ...own, ...replies } };
}

export const TERMINALS = {
  xterm: playing('64;1;2;22', '41;379;0', { version: 'XTerm(379)' }),
  kitty: playing('62', '1;4000;29', {
    version: 'kitty(0.29.0)',
    kitty: true,
    replies: { ...MODERN, '\x1b[?996n': '\x1b[?997;1n' },
    env: { TERM: 'xterm-kitty' },
  }),
  'kitty over SSH': playing('62', '1;4000;29', { version: 'kitty(0.29.0)', kitty: true }),
  'Windows Terminal 1.22': playing('61;4;6;7;14;21;22;23;24;28;32;42', '0;10;1', { win32: true }),
  VTE: playing('65;1;9', '65;7600;1', { version: 'VTE(7600)' }),
  'xterm.js': playing('1;2', '0;276;0'),
  tmux: playing('1;2', '84;0;0', { version: 'tmux 3.3a', replies: COMMON }),
  'GNU screen': playing('1;2', '83;40900;0', { replies: COMMON }),
  PuTTY: playing('6', '0;136;0', { replies: COMMON }),
  st: playing('6', undefined, { replies: COMMON }),
  "Apple's Terminal": playing('1;2', '1;95;0', { env: { TERM_PROGRAM: 'Apple_Terminal' } }),
  'Windows Terminal 1.25': playing('61;4;6;7;14;21;22;23;24;28;32;42;52', '0;10;1', {
    win32: true,
    kitty: true,
  }),
  WezTerm: playing('65;4;6;18;22', '1;277;0', { version: 'WezTerm 20240203', win32: true }),
  zellij: playing('62;4', '0;4301;1', { kitty: true, keeps: (flags) => flags & 1 }),
  Neovim: playing('61;22;52', '0;100;0', { kitty: true, replies: COMMON }),
  Vim: playing('1;2', '0;100;0', {
    kitty: true,
    keeps: (flags) => (flags === 1 ? 1 : 0),
    replies: COMMON,
  }),
  JediTerm: playing('6', undefined, { replies: { ...COMMON, [DA2]: '\x1b[?6c' } }),
  'an unknown terminal': playing('62;22', undefined, { replies: {} }),
  'a dumb terminal': playing('1;0', undefined, { replies: {}, env: { TERM: 'dumb' } }),
};
