// An asynchronous read has to look again when something other than input has changed, as after ungetch.
let pending: AbortController | undefined;

/** Makes the controller of the wait that is about to begin. */
export function beginWait(): AbortController {
  pending = new AbortController();
  return pending;
}

/** Ends the wait that is pending on the event loop, if there is one. */
export function interruptWait(): void {
  pending?.abort();
}
