// Sends one instance's queries, but none that its terminal would misread.
import { LOWEST_TURN, nextTurn } from '../addon/turns';
import type { Caller, QueryClient, Wait, WriteRequest } from './caller';
import {
  deviceAttributes,
  type PassedOn,
  QUERY_TIMEOUT,
  type Query,
  type Risk,
  secondaryAttributes,
} from './queries';
import type { ReplyMatcher } from './reply-matcher';
import { type Environment, Profile, SILENT, type Traits } from './terminals';

/** The sender needs this much more of its client than the matcher does. */
export interface SendingClient extends QueryClient {
  readonly matcher: ReplyMatcher;
  readonly isStarted: boolean;
  /** The client's settings and modes are on. */
  readonly isActive: boolean;
  /** Nothing more will arrive. */
  readonly hasEnded: boolean;
  /** Runs `call` with `turn` as the client's turn for queries. */
  withTurn(turn: number, call: () => void, purpose: 'asks'): void;
}

/** This is for queries that the program did not ask for, and does not wait for. */
export const QUIETLY: Wait = {
  turn: LOWEST_TURN,
  timeout: QUERY_TIMEOUT,
  keepsAlive: false,
  reject() {},
};

/** `heardLate` is called if the terminal was silent, so that nothing was sent, and then speaks. */
type Identifying = Wait & { readonly heardLate?: (() => void) | undefined };

/** A terminal outlives its instances, so its profile is kept under an object that does too. */
const profiles = new WeakMap<object, Profile>();

export class QuerySender {
  readonly profile: Profile;
  readonly #client: SendingClient;
  readonly #write: WriteRequest;
  readonly #environment: Environment;

  constructor(
    client: SendingClient,
    terminal: object,
    write: WriteRequest,
    environment: Environment,
  ) {
    this.profile = profiles.get(terminal) ?? new Profile();
    profiles.set(terminal, this.profile);
    this.#client = client;
    this.#write = write;
    this.#environment = environment;
  }

  /** Returns undefined until the terminal has said enough. */
  traits(risk?: Risk): Traits | undefined {
    return this.profile.traits(this.#environment, risk);
  }

  /** Returns false too while that is not known. */
  parses(risk: Risk): boolean {
    return this.traits(risk)?.parses.includes(risk) ?? false;
  }

  /** Runs `send` for a program that waits, and so may borrow the terminal from a prompt. */
  forProgram<Answer>(
    timeout: number,
    send: (caller: Caller<Answer>) => void,
  ): Promise<Answer | null> {
    return new Promise((resolve, reject) => {
      const turn = nextTurn();
      const caller = { turn, timeout, keepsAlive: true, resolve, reject };
      this.#client.withTurn(turn, () => send(caller), 'asks');
    });
  }

  /** The caller is always resolved or rejected: at once, if there is no terminal to ask. */
  send<Answer>(query: Query<Answer>, caller: Caller<Answer> & Identifying): void {
    const { risk } = query;
    if (!risk) {
      this.#sendNow(query, caller);
      return;
    }
    this.identify(risk, caller, (traits, heard) =>
      traits.parses.includes(risk) ? this.#sendNow(query, caller) : caller.resolve(null, heard),
    );
  }

  /** Sends DA1 and DA2 as far as `traits(risk)` needs them, and then calls `then`, perhaps at once. */
  identify(
    risk: Risk | undefined,
    wait: Identifying,
    then: (traits: Traits, heard: boolean) => void,
  ): void {
    const { profile } = this;
    const traits = this.traits(risk);
    if (traits && !profile.isInDoubt) {
      then(traits, true);
      return;
    }
    // DA2 is sent only once. A second caller sends DA1, whose reply comes after that to the first.
    const follows = profile.awaitsSecondary;
    const sendsSecondary = profile.hasSpoken && !profile.isInDoubt && !follows;
    profile.awaitsSecondary ||= sendsSecondary;
    const resolve = (_: unknown, heard: boolean): void => {
      if (sendsSecondary || follows) profile.awaitsSecondary = false;
      if (heard) this.identify(risk, wait, then);
      else then(SILENT, false);
    };
    const query = sendsSecondary ? secondaryAttributes : deviceAttributes;
    this.#sendNow(query, { ...wait, resolve, late: wait.heardLate });
  }

  #sendNow<Answer>(query: Query<Answer>, caller: Caller<Answer>): void {
    const client = this.#client;
    const isDumb = this.#environment.term === 'dumb' && !query.isCustom;
    // Only a query that the program waits for takes the terminal back for a client that rests.
    const maySend = client.isActive || (client.isStarted && caller.turn > LOWEST_TURN);
    if (!maySend || client.hasEnded || isDumb || caller.isOver?.()) {
      caller.unsent?.();
      caller.resolve(null, false);
      return;
    }
    const traits = query.passedOn && this.traits();
    const mayBePassedOn = query.passedOn && (!traits || traits.passesOn === query.passedOn);
    // GNU screen's TERM is the only sign of it that there is before it has been identified.
    const { term, program } = this.#environment;
    const looksLikeScreen =
      query.passedOn === 'background' && /^screen/.test(term) && program !== 'tmux';
    client.matcher.send(query, {
      ...caller,
      client,
      write: this.#write,
      profile: this.profile,
      overtaken: mayBePassedOn
        ? (giveUp, insist) => this.#awaitOuterTerminal(query.passedOn, caller, giveUp, insist)
        : undefined,
      isPassedOn: traits ? Boolean(mayBePassedOn) : looksLikeScreen,
    });
  }

  #awaitOuterTerminal(
    request: PassedOn | undefined,
    wait: Wait,
    giveUp: () => void,
    insist: () => void,
  ): void {
    const { turn, timeout, keepsAlive } = wait;
    this.identify(undefined, { turn, timeout, keepsAlive, reject() {} }, ({ passesOn }) => {
      if (passesOn !== request) return giveUp();
      insist();
      setTimeout(giveUp, QUERY_TIMEOUT).unref();
    });
  }
}
