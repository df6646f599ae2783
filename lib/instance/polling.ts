// `tk.poll`, which stands where a C program calls poll(2) before termkey_advisereadable.
import { nextTurn } from '../addon/turns';
import { Waiter } from '../input/waiters';
import type { Client } from '../sharing/client';

/** A negative `timeout` means none. */
export function poll(client: Client, timeout: number, signal?: AbortSignal): Promise<boolean> {
  const { delivery } = client;
  let timer: NodeJS.Timeout | undefined;
  let hasTimedOut = false;
  const ended = new Promise((resolve, reject) => {
    const turn = nextTurn();
    const succeed = (): void => {
      // Without the turn, another reader would have the input again before `advisereadable` is called.
      client.keepTurn(turn);
      resolve(undefined);
    };
    const waiter = new Waiter({ turn, signal }, succeed, reject);
    const end = (): void => {
      hasTimedOut = !client.hasInput;
      delivery.polls.serve(waiter, null);
      delivery.schedule();
    };
    delivery.polls.add(waiter);
    client.update();
    // Going by way of the event loop keeps a flood from starving timers.
    if (client.hasInput) setImmediate(() => client.hasInput && end());
    if (timeout >= 0) timer = setTimeout(end, timeout);
  });
  return ended.finally(() => clearTimeout(timer)).then(() => !hasTimedOut);
}
