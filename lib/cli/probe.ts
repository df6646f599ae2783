// `termkey --probe`: asks the terminal what it supports.
import { printable, printableJson } from '../base/printable';
import { type Color, TermKey } from '../index';
import { userChoices } from '../instance/user-choices';
import type { Command } from './arguments';

const MODES = {
  'mouse clicks': 1000,
  'mouse drags': 1002,
  'mouse moves': 1003,
  'SGR mouse': 1006,
  'pixel mouse': 1016,
  focus: 1004,
  'bracketed paste': 2004,
  'synchronized output': 2026,
  'color scheme': 2031,
  'in-band resize': 2048,
  'win32 input': 9001,
};

async function survey(tk: TermKey, term: string | undefined) {
  const { query } = tk;
  const askMode = async (mode: number) => [mode, await query.mode(mode)] as const;
  const [version, deviceAttributes, kittyFlags, cursor, foreground, background, modes] =
    await Promise.all([
      query.version(),
      query.deviceAttributes(),
      query.kittyFlags(),
      query.cursorPosition(),
      query.color('foreground'),
      query.color('background'),
      Promise.all(Object.values(MODES).map(askMode)),
    ]);
  const found = { version, deviceAttributes, kittyFlags, cursor, foreground, background };
  const keyboard = deviceAttributes && (await tryKeyboard(tk));
  const name = term ?? process.env.TERM ?? null;
  return { term: name, ...found, modes: Object.fromEntries(modes), keyboard };
}

/** Asks for all that a keyboard protocol can give, and reports what the terminal made of that. */
async function tryKeyboard(tk: TermKey) {
  tk.setModes({ keyboard: 'auto', releases: true });
  const support = await tk.query.keyboard();
  return { ...support, kittyFlags: await tk.query.kittyFlags() };
}

function hex(color: Color | null): string | null {
  return color && `#${Buffer.from([color.r, color.g, color.b]).toString('hex')}`;
}

function support(value: number | null | undefined): string | null {
  if (value === null || value === undefined) return null;
  return value === 0 || value === 4 ? 'no' : 'yes';
}

function table(report: Awaited<ReturnType<typeof survey>>): string {
  const { cursor, kittyFlags, keyboard } = report;
  const inForce = keyboard?.kittyFlags ?? null;
  const inTmux = report.version?.startsWith('tmux');
  const silence = inTmux ? 'unknown: tmux does not pass the request on' : 'no answer';
  const noKitty = inTmux ? null : 'no';
  const rows = [
    ['TERM', report.term ?? 'not set'],
    ['version', report.version],
    ['device attributes', report.deviceAttributes?.join(';')],
    ['kitty keyboard', report.deviceAttributes && (kittyFlags === null ? noKitty : 'yes')],
    ...(inForce === null
      ? []
      : [['kitty flags in force', `${inForce} of 31, and ${kittyFlags} before`]]),
    [
      "keyboard: 'auto'",
      keyboard && `${keyboard.protocol}, ${keyboard.releases ? 'with' : 'no'} releases`,
    ],
    ['cursor position', cursor && `line ${cursor.line}, column ${cursor.col}`],
    ['foreground', hex(report.foreground)],
    ['background', hex(report.background)],
    ...Object.entries(MODES).map(([name, mode]) => [
      `${name} (${mode})`,
      support(report.modes[mode]),
    ]),
  ];
  return rows
    .map(([name, value]) => `${name?.padEnd(28)}${printable(value ?? silence)}`)
    .join('\n');
}

function openOwnTerminal(term: string | undefined): TermKey {
  try {
    return new TermKey({ fd: 'tty', term });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ENXIO') throw cause;
    throw new Error(
      '--probe needs a terminal to ask, and this process has no controlling terminal',
      { cause },
    );
  }
}

export async function probe({ json, term }: Command): Promise<void> {
  for (const name of userChoices().ignored) {
    const value = printableJson(process.env[name]);
    process.stderr.write(`termkey: ${name}=${value} cannot be read, and is ignored\n`);
  }
  const tk = openOwnTerminal(term);
  const report = await survey(tk, term).finally(() => tk.destroy());
  process.stdout.write(`${json ? printableJson(report) : table(report)}\n`);
}
