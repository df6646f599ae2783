// Runs the steps of a read to their end, blocking or on the event loop.

import { nextTurn } from '../addon/turns';
import { abortError } from '../base/errors';
import type { Key } from '../events/types';
import { Step } from '../generated/native';
import { blockUntil, nextEvent } from '../sharing/blocking';
import { ERR, KEY_RESIZE } from './codes';
import { beginWait } from './interrupting';
import type { Screen } from './screen';
import { RESUMED, type Steps } from './steps';

/** Asynchronous reads run one after another, and this is the end of the last. */
let lastInLine: Promise<unknown> = Promise.resolve();

function codeOf(screen: Screen, event: Key): number {
  if (event.type === 'unicode') return event.codepoint;
  if (event.type !== 'resize') return event.type === 'function' ? event.number : ERR;
  const { stdscr } = screen;
  stdscr.resize(event.rows || stdscr.rows, event.cols || stdscr.cols);
  screen.touchAll();
  return KEY_RESIZE;
}

/** A line at a time, Ctrl+D ends the input only once. */
function endOfInput(screen: Screen): number {
  screen.client.delivery.ending = undefined;
  if (screen.active) screen.native.discard(false);
  return ERR;
}

function takeCode(screen: Screen): number | undefined {
  const event = nextEvent(screen.client, false);
  if (event) return codeOf(screen, event);
  if (screen.client.delivery.ending || !screen.active) return endOfInput(screen);
  return screen.wasDisturbed ? RESUMED : undefined;
}

/** Once a key has begun, its rest is waited for by ESCDELAY and not by the window's timeout. */
const keyHasBegun = (screen: Screen): boolean => screen.client.batches.step === Step.IN_KEY;

export function runBlocking<Result>(screen: Screen, steps: Steps<Result>): Result {
  const block = (timeout: number) => blockUntil(screen.client, timeout, () => takeCode(screen));
  let step = steps.next();
  while (!step.done) {
    const code = block(step.value.timeout) ?? (keyHasBegun(screen) ? block(-1) : undefined);
    step = steps.next(code ?? ERR);
  }
  return step.value;
}

/** Undefined if the wait was interrupted, or has timed out. */
async function waitForCode(screen: Screen, timeout: number, signal?: AbortSignal) {
  const wait = beginWait();
  const interrupt = (): void => wait.abort();
  const timer = timeout < 0 ? undefined : setTimeout(interrupt, timeout);
  signal?.addEventListener('abort', interrupt);
  try {
    const event = await screen.client.delivery.wait({ turn: nextTurn(), signal: wait.signal });
    return event ? codeOf(screen, event) : endOfInput(screen);
  } catch {
    if (signal?.aborted) throw abortError(signal.reason);
    return wait.signal.aborted ? undefined : endOfInput(screen);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', interrupt);
  }
}

async function nextCodeSoon(screen: Screen, timeout: number, signal?: AbortSignal) {
  const deadline = timeout < 0 ? Infinity : performance.now() + timeout;
  for (let left = timeout; ; ) {
    let code = (await waitForCode(screen, left, signal)) ?? screen.pushedBack.pop();
    // What is waiting now counts, even if the thread has not seen it yet.
    code ??= blockUntil(screen.client, 0, () => takeCode(screen));
    if (code !== undefined) return code;
    const isOverdue = performance.now() >= deadline;
    if (isOverdue && !keyHasBegun(screen)) return ERR;
    left = isOverdue || timeout < 0 ? -1 : Math.ceil(deadline - performance.now());
  }
}

async function run<Result>(screen: Screen, steps: Steps<Result>, signal?: AbortSignal) {
  if (signal?.aborted) throw abortError(signal.reason);
  let step = steps.next();
  while (!step.done) {
    const { timeout, midCharacter } = step.value;
    if (signal?.aborted && !midCharacter) throw abortError(signal.reason);
    step = steps.next(await nextCodeSoon(screen, timeout, midCharacter ? undefined : signal));
  }
  return step.value;
}

/** Concurrent calls are served in order. */
export function runAsync<Result>(
  screen: Screen,
  steps: Steps<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const leaveLine = (): void => reject(abortError(signal?.reason));
    signal?.addEventListener('abort', leaveLine);
    lastInLine = lastInLine.then(() => {
      signal?.removeEventListener('abort', leaveLine);
      return run(screen, steps, signal).then(resolve, reject);
    });
  });
}
