// Purpose: keeps our native signal handlers in step with the program's own listeners. For that it
// listens on `process`, wraps two methods of `vm.Script`, and on Windows wraps `process._kill`.
// Risk: `process.listenerCount` includes our listeners, and those methods are not Node's own.
import { Script } from 'node:vm';
import { addon } from '../addon/addon';
import { builtins } from '../base/builtins';
import { ofFirstCopy } from '../base/copies';

// In Node, a signal's flags tell the default handler from that of a listener. In Deno and Bun they do
// not, so there we have to count the listeners.
const DEFAULTS_ARE_DISGUISED = 'deno' in process.versions || 'bun' in process.versions;

export function isMainThread(): boolean {
  return builtins.workerThreads().isMainThread;
}

function signalNumber(event: string | symbol): number | undefined {
  if (typeof event !== 'string' || !event.startsWith('SIG')) return undefined;
  const { signals } = builtins.os().constants;
  return signals[event as NodeJS.Signals];
}

function rearm(event: string | symbol): void {
  const signal = signalNumber(event);
  if (signal === undefined) return;
  addon.updateSignals();
  if (DEFAULTS_ARE_DISGUISED && process.listenerCount(event) === 0 && isMainThread()) {
    addon.claimSignal(signal);
  }
}

function onNewListener(event: string | symbol): void {
  const signal = signalNumber(event);
  if (signal === undefined || !isMainThread()) return;
  addon.yieldSignal(signal);
  // Some runtimes install their handler before this listener runs, and some after.
  addon.updateSignals();
  process.nextTick(rearm, event);
}

/** Restores before Node prints the error, which would otherwise vanish with the alternate screen. */
function onUncaughtError(): void {
  const handled =
    process.listenerCount('uncaughtException') > 0 ||
    process.hasUncaughtExceptionCaptureCallback?.();
  if (!handled && isMainThread()) addon.restoreForExit();
}

let rearmIsDue = false;

/**
 * When `vm` has watched for SIGINT, it leaves Node's own handler in the place of ours. The REPL
 * stops watching only after its script has returned and it has set the raw mode again.
 */
export function rearmSoon(): void {
  if (rearmIsDue) return;
  rearmIsDue = true;
  process.nextTick(() => {
    rearmIsDue = false;
    addon.updateSignals();
  });
}

function rearmAfterScripts(): void {
  const { prototype } = Script;
  for (const name of ['runInThisContext', 'runInContext'] as const) {
    const run = prototype[name] as (...args: unknown[]) => unknown;
    prototype[name] = function (this: unknown, ...args: unknown[]): unknown {
      try {
        return Reflect.apply(run, this, args);
      } finally {
        const options = args[name === 'runInContext' ? 1 : 0] as { breakOnSigint?: unknown };
        if (options?.breakOnSigint) {
          addon.updateSignals();
          rearmSoon();
        }
      }
    };
  }
}

/** On Windows, libuv ends a process at once for SIGINT, SIGQUIT, SIGKILL and SIGTERM. */
const TERMINATING_SIGNALS = [2, 3, 9, 15];

/** No exit handler runs when a Windows process kills itself, as signal-exit does after Ctrl+C. */
function restoreBeforeOwnKill(): void {
  // `process.kill` looks this up at each call, so a reference to it that was taken early works too.
  const internals = process as { _kill?: (pid: number, signal: number) => unknown };
  const kill = internals._kill;
  if (!kill) return;
  internals._kill = (pid, signal) => {
    const isOurs = Number(pid) === process.pid || Number(pid) === 0;
    if (isOurs && TERMINATING_SIGNALS.includes(signal)) addon.restoreForExit();
    return kill.call(process, pid, signal);
  };
}

/** Electron puts its own handlers in the place of ours after the top of the main script has run. */
function rearmAfterStartup(): void {
  const rearmAll = (): void => addon.updateSignals();
  setImmediate(rearmAll).unref();
  if (Reflect.get(process, 'type') !== 'browser') return;
  // An ES module's event loop turns even before that. A bundler must not see this as an import.
  try {
    builtins.module().createRequire(process.execPath)('electron').app.whenReady().then(rearmAll);
  } catch {
    // Something other than Electron's main process has set `process.type`.
  }
}

/** Call after starting a client on a terminal. */
export function watchSignals(): void {
  if (DEFAULTS_ARE_DISGUISED) for (const event of ['SIGINT', 'SIGTERM']) rearm(event);
  rearmSoon();
  ofFirstCopy('signalListeners', () => {
    const emitter: NodeJS.EventEmitter = process;
    emitter.on('newListener', onNewListener);
    emitter.on('removeListener', rearm);
    emitter.on('uncaughtExceptionMonitor', onUncaughtError);
    if (!DEFAULTS_ARE_DISGUISED) rearmAfterScripts();
    if (process.platform === 'win32') restoreBeforeOwnKill();
    else rearmAfterStartup();
    return true;
  });
}

const ignore = (): void => {};
let childWatchers = 0;

/**
 * While someone listens for SIGCHLD, Node does not replace the handler for each child that it
 * starts. So ours stays in front, and sees a child before it is reaped. Returns what undoes this.
 */
export function watchChildren(): () => void {
  if (process.platform !== 'linux' || DEFAULTS_ARE_DISGUISED) return ignore;
  if (childWatchers++ === 0) process.on('SIGCHLD', ignore);
  addon.updateSignals();
  return () => --childWatchers === 0 && process.off('SIGCHLD', ignore);
}

/** Under ConPTY, Node learns of a resize only from the console's record, which we have just read. */
export function announceConsoleResize(): void {
  if (process.platform === 'win32') process.nextTick(() => process.emit('SIGWINCH'));
}
