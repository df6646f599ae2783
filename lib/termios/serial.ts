// What a serial line has beyond termios: any speed, modem lines and a break.
import * as check from '../base/checks';
import { succeeded, systemError } from '../base/errors';
import { tcdrain } from './queues';
import { tcgetattr, tcsetattr } from './settings';
import { constants, descriptor, system } from './system';

/** Each line is true while it is raised. */
export interface ModemLines {
  dtr: boolean;
  rts: boolean;
  cts: boolean;
  dsr: boolean;
  dcd: boolean;
  ri: boolean;
}

const LINES = ['dtr', 'rts', 'cts', 'dsr', 'dcd', 'ri'] as const;
/** A receiver can follow a sender whose speed is off by about this much. */
const SPEED_TOLERANCE = 0.03;
/** POSIX asks for a break of between 250 and 500 ms. */
const BREAK_MS = 275;

/** Returns the speed of the terminal `fd`, in bits a second. */
export function getBaudRate(fd: number): number {
  return succeeded(system('ioctl').getSpeed(descriptor(fd)), 'ioctl');
}

/** A speed that has a constant is set by that, so that `tcgetattr` and `stty` show it. */
function applySpeed(fd: number, rate: number): void {
  const code: number | undefined = Reflect.get(constants, `B${rate}`);
  if (code === undefined) succeeded(system('ioctl').setSpeed(fd, rate), 'ioctl');
  else tcsetattr(fd, constants.TCSANOW, { ...tcgetattr(fd), ispeed: code, ospeed: code });
}

/** Sets both speeds of the terminal `fd` to `rate` bits a second, such as 115200 or 250000. */
export function setBaudRate(fd: number, rate: number): void {
  check.integer('rate', rate, 1);
  const before = getBaudRate(fd);
  try {
    applySpeed(fd, rate);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EINVAL') throw error;
  }
  // A driver that lacks the speed may report success, and use another.
  if (Math.abs(getBaudRate(fd) - rate) <= rate * SPEED_TOLERANCE) return;
  applySpeed(fd, before);
  throw systemError('EINVAL', 'ioctl', `this device has no baud rate of ${rate}`);
}

/** Throws for a negative `result`. A terminal that refuses the request lacks `feature`. */
function supported(result: number, fd: number, feature: string): number {
  if (result >= 0) return result;
  const error: NodeJS.ErrnoException = systemError(result, 'ioctl');
  const isLacking = /^E(NOTTY|INVAL|OPNOTSUPP|NOTSUP)$/.test(error.code ?? '');
  throw isLacking && system('isatty').isatty(fd)
    ? systemError(result, 'ioctl', `this device has no ${feature}`)
    : error;
}

/** Returns the state of the modem lines of the serial port `fd`. */
export function getModemLines(fd: number): ModemLines {
  const bits = supported(system('ioctl').getLines(descriptor(fd)), fd, 'modem lines');
  const entries = LINES.map((name, place) => [name, (bits & (1 << place)) !== 0]);
  return Object.fromEntries(entries) as ModemLines;
}

/** Raises or drops DTR and RTS on the serial port `fd`. A line that is not named stays as it is. */
export function setModemLines(
  fd: number,
  lines: { readonly dtr?: boolean | undefined; readonly rts?: boolean | undefined },
): void {
  const call = system('ioctl').setLines;
  descriptor(fd);
  const given = check.options('lines', check.record('lines', lines), ['dtr', 'rts']);
  let [raised, dropped] = [0, 0];
  for (const [place, name] of (['dtr', 'rts'] as const).entries()) {
    if (given[name] === undefined) continue;
    if (check.boolean(`lines.${name}`, given[name])) raised |= 1 << place;
    else dropped |= 1 << place;
  }
  if (raised) supported(call(fd, raised, true), fd, 'modem lines');
  if (dropped) supported(call(fd, dropped, false), fd, 'modem lines');
}

/** The system's own tcsendbreak would block a thread, and so hold up the exit of the process. */
async function sendBreak(fd: number): Promise<void> {
  const { setBreak } = system('ioctl');
  await tcdrain(fd);
  supported(setBreak(fd, true), fd, 'break');
  const end = (): number => setBreak(fd, false);
  process.on('exit', end);
  await new Promise((resolve) => setTimeout(resolve, BREAK_MS));
  process.off('exit', end);
  succeeded(end(), 'ioctl');
}

/** This holds the latest break of each descriptor, as the end of one would cut another short. */
const breaks = new Map<number, Promise<void>>();

/** Sends a break after the pending output, and resolves when the break has ended. */
export async function tcsendbreak(fd: number): Promise<void> {
  const send = (): Promise<void> => sendBreak(fd);
  const sent = breaks.get(descriptor(fd))?.then(send, send) ?? send();
  breaks.set(fd, sent);
  try {
    await sent;
  } finally {
    if (breaks.get(fd) === sent) breaks.delete(fd);
  }
}
