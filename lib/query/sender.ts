// Puts one instance's questions to its terminal, but none that the terminal would misread.
import { LOWEST_TURN } from '../addon/turns';
import { Role } from '../generated/native';
import type { Reader } from '../sharing/client';
import type { Asker } from './caller';
import { QUERY_TIMEOUT, type Question, type Risk } from './queries';
import { type Environment, Profile, type Traits } from './terminals';

/** How a question waits for its answer. */
export type Patience = Pick<
  Asker<unknown>,
  'turn' | 'timeout' | 'keepsAlive' | 'reject' | 'unasked'
>;

export interface Asking<Answer> extends Patience, Pick<Asker<Answer>, 'resolve' | 'late'> {
  /** It was not sent, as the terminal was silent, and now the terminal has spoken after all. */
  readonly heardLate?: (() => void) | undefined;
}

/** A terminal outlives its instances, so its profile is kept under an object that does too. */
const profiles = new WeakMap<object, Profile>();

export class Interviewer {
  readonly profile: Profile;
  readonly #reader: Reader;
  readonly #sendRequest: Asker<unknown>['send'];
  readonly #environment: Environment;

  constructor(
    reader: Reader,
    terminal: object,
    sendRequest: Asker<unknown>['send'],
    environment: Environment,
  ) {
    this.profile = profiles.get(terminal) ?? new Profile();
    profiles.set(terminal, this.profile);
    this.#reader = reader;
    this.#sendRequest = sendRequest;
    this.#environment = environment;
  }

  /** Undefined until the terminal has said enough. */
  traits(risk?: Risk): Traits | undefined {
    return this.profile.traits(this.#environment, risk);
  }

  /** False too while that is not known. */
  parses(risk: Risk): boolean {
    return this.traits(risk)?.parses.includes(risk) ?? false;
  }

  /** It always settles `asking`, which is at once if there is no terminal that can be asked. */
  ask<Answer>(question: Question<Answer>, asking: Asking<Answer>): void {
    const { risk } = question;
    if (!risk) {
      this.#send(question, asking);
      return;
    }
    const sendIfParsed = (traits: Traits, heard: boolean): void => {
      if (traits.parses.includes(risk)) this.#send(question, asking);
      else asking.resolve(null, heard);
    };
    this.identify(risk, asking, sendIfParsed);
  }

  identify(
    risk: Risk | undefined,
    patience: Patience & Pick<Asking<unknown>, 'heardLate'>,
    then: (traits: Traits, heard: boolean) => void,
  ): void {
    const { turn, timeout, keepsAlive, reject, unasked, heardLate: late } = patience;
    this.profile.identify(
      this.#environment,
      risk,
      (question, resolve) =>
        this.#send(question, { turn, timeout, keepsAlive, reject, unasked, resolve, late }),
      then,
    );
  }

  #send<Answer>(question: Question<Answer>, asking: Asking<Answer>): void {
    const reader = this.#reader;
    const isDumb = this.#environment.term === 'dumb' && !question.isVague;
    // A question that the program waits for takes the terminal back for its reader.
    const mayAsk = reader.role === Role.ACTIVE || (reader.isStarted && asking.turn > LOWEST_TURN);
    if (!mayAsk || reader.source.hasEnded || isDumb) {
      asking.unasked?.();
      asking.resolve(null, false);
      return;
    }
    reader.converse().ask(question, {
      ...asking,
      reader,
      send: this.#sendRequest,
      profile: this.profile,
      overtaken: question.isPassedOn && ((giveUp) => this.#awaitOuterTerminal(asking, giveUp)),
    });
  }

  #awaitOuterTerminal({ turn, timeout, keepsAlive }: Patience, giveUp: () => void): void {
    const patience = { turn, timeout, keepsAlive, reject() {} };
    // What is known without DA2 rules a multiplexer out.
    this.identify('capability', patience, ({ passesOn }) =>
      passesOn ? setTimeout(giveUp, QUERY_TIMEOUT).unref() : giveUp(),
    );
  }
}
