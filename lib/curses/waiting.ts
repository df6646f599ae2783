// Runs a reading to its end, blocking or on the event loop.
import { addon } from '../core/addon';
import { blockUntil } from '../core/blocking';
import { abortError, succeeded } from '../core/errors';
import { NO_TURN, nextTurn } from '../core/turns';
import { Header, RecordType, Step, Word } from '../generated/native';
import { ERR, KEY_RESIZE } from './codes';
import { RESUMED, type Reading } from './reading';
import type { Screen } from './screen';

const words = addon.records;

/** The wait that is pending on the event loop, and the end of the line of those after it. */
let pending: { check(): void; end(): void } | undefined;
let lastInLine: Promise<unknown> = Promise.resolve();

function takeCode(screen: Screen): number | undefined {
  screen.session.take(false, 1);
  if (words[Header.COUNT] === 0) {
    if (!words[Header.FINISHED] && !words[Header.ERRNO]) return undefined;
    // A line at a time, Ctrl+D ends the input only once.
    screen.session.discard();
    return ERR;
  }
  const type = words[Header.LENGTH + Word.TYPE];
  const code = words[Header.LENGTH + Word.DATA]!;
  if (type !== RecordType.RESIZE) return type === RecordType.RESUMED ? RESUMED : code;
  const { stdscr } = screen;
  stdscr.resize(code || stdscr.rows, words[Header.LENGTH + Word.DATA + 1] || stdscr.cols);
  screen.touchAll();
  return KEY_RESIZE;
}

/** Once a key has begun, its rest is waited for by ESCDELAY and not by the window's timeout. */
const keyHasBegun = (): boolean => words[Header.STEP] === Step.IN_KEY;

export function runBlocking<Result>(screen: Screen, reading: Reading<Result>): Result {
  const take = (): number | undefined => takeCode(screen);
  let step = reading.next();
  while (!step.done) {
    screen.session.takeTurn(nextTurn());
    const code =
      blockUntil(screen.session, step.value.timeout, take) ??
      (keyHasBegun() ? blockUntil(screen.session, -1, take) : undefined);
    if (!pending) screen.session.takeTurn(NO_TURN);
    step = reading.next(code ?? ERR);
  }
  recheckPending();
  return step.value;
}

/** For whatever has ended the reader thread or added a code, while a promise may be waiting. */
export function recheckPending(): void {
  if (pending) setImmediate(() => pending?.check());
}

export function endPending(): void {
  pending?.end();
}

function nextCodeSoon(screen: Screen, timeout: number, signal?: AbortSignal): Promise<number> {
  const { session } = screen;
  return new Promise((resolve, reject) => {
    let overdue = false;
    const finish = (settle: () => void): void => {
      pending = undefined;
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
      // The next read may be for a window that decodes differently.
      session.pause();
      session.rewind();
      session.takeTurn(NO_TURN);
      settle();
    };
    const onAbort = (): void => finish(() => reject(abortError(signal?.reason)));
    const check = (): void => {
      // What is waiting now counts, even if the thread has not seen it yet.
      if (overdue) session.wait(0);
      const code = screen.pushedBack.pop() ?? takeCode(screen);
      if (code !== undefined || (overdue && !keyHasBegun())) finish(() => resolve(code ?? ERR));
      else if (succeeded(session.request(true), 'pthread_create')) recheckPending();
    };
    const expire = (): void => {
      overdue = true;
      check();
    };
    const timer = timeout < 0 ? undefined : setTimeout(expire, timeout);
    pending = { check, end: () => finish(() => resolve(ERR)) };
    session.takeTurn(nextTurn());
    session.onready = () => pending?.check();
    signal?.addEventListener('abort', onAbort);
    // By way of the event loop, so that a loop of reads leaves timers and I/O running.
    recheckPending();
  });
}

async function run<Result>(screen: Screen, reading: Reading<Result>, signal?: AbortSignal) {
  if (signal?.aborted) throw abortError(signal.reason);
  let step = reading.next();
  while (!step.done) {
    const { timeout, midCharacter } = step.value;
    if (signal?.aborted && !midCharacter) throw abortError(signal.reason);
    step = reading.next(await nextCodeSoon(screen, timeout, midCharacter ? undefined : signal));
  }
  return step.value;
}

/** Concurrent calls are served in order. */
export function runAsync<Result>(
  screen: Screen,
  reading: Reading<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const leaveLine = (): void => reject(abortError(signal?.reason));
    signal?.addEventListener('abort', leaveLine);
    lastInLine = lastInLine.then(() => {
      signal?.removeEventListener('abort', leaveLine);
      return run(screen, reading, signal).then(resolve, reject);
    });
  });
}
