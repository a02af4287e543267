import { Problem } from '../platform/http/problem.ts';
import { journalWrite, unreadableStream } from '../platform/journal.ts';
import { inTurn, type Platform } from '../platform/platform.ts';
import { keyedDigest } from '../platform/secrets.ts';
import { Engine, type Answer } from './engine.ts';
import type { Decision, Inbound, Profile, Refusal, Rule } from './profile.ts';

/** One message as a known party handed it in, by whichever transport. */
export type Arrival = { readonly sender: string; readonly staff?: string } & (
  | { readonly form: 'wire'; readonly bytes: Buffer }
  | { readonly form: 'json'; readonly type: string; readonly json: unknown; readonly text: string }
);

/** Which case a message is for, and either the rule that decides on it or a fault that has nothing to do with the case. */
export type Reading<R> = { readonly inbound: Inbound<never> } & (
  { readonly rule: Rule<R, never> } | { readonly refusal: Refusal }
);

export interface ReadingAids<R> {
  readonly platform: Platform;
  readonly engine: Engine<R>;
  /** For a message's `fingerprint` and for the journal. It is keyed, so a subscriber's data cannot be guessed from it. */
  readonly digest: (purpose: 'resend' | 'journal', text: string) => string;
}

/**
 * A country's way from an arrival to its case. It writes nothing.
 * It throws a `Problem` only where the sender is to get no message of the specification's, as for malformed JSON.
 */
export type Reader<R> = (arrival: Arrival, aids: ReadingAids<R>) => Promise<Reading<R>>;

export interface Outcome extends Answer {
  readonly caseId: string;
  readonly type: string;
}

/** Takes a party's message from its arrival to a durable verdict. */
export class Desk<R> {
  readonly #platform: Platform;
  readonly #service: string;
  readonly #engine: Engine<R>;
  readonly #reader: Reader<R>;

  constructor(platform: Platform, profile: Profile<R>, reader: Reader<R>) {
    this.#platform = platform;
    this.#service = profile.service;
    this.#engine = new Engine(platform, profile);
    this.#reader = reader;
  }

  /** @throws Problem for a message that cannot be given to any case */
  async take(arrival: Arrival): Promise<Outcome> {
    return this.decide((aids) =>
      this.#reader(arrival, aids).catch(async (error: unknown) => {
        if (error instanceof Problem) await this.#recordUnreadable(arrival, error);
        throw error;
      }),
    );
  }

  /** For a message that came by a way of the country's own, such as in a package. */
  async decide(read: (aids: ReadingAids<R>) => Promise<Reading<R>>): Promise<Outcome> {
    const reading = await read(await this.#aids());
    const { inbound } = reading;
    const { caseId, type } = inbound;
    // Every operator confirms a broadcast at once. In one process they would only make each other start again.
    const answer = await inTurn(this.#platform.host, `${this.#service} desk ${caseId}`, () =>
      'rule' in reading ? this.#engine.receive(inbound, reading.rule) : this.#engine.refuse(inbound, reading.refusal),
    );
    return { caseId, type, ...answer };
  }

  /** What would be decided now. Nothing is stored or sent. */
  async rehearse(arrival: Arrival): Promise<{ caseId: string; decision: Decision }> {
    const reading = await this.#reader(arrival, await this.#aids());
    const decision =
      'rule' in reading ? await this.#engine.rehearse(reading.inbound, reading.rule) : { refusal: reading.refusal };
    return { caseId: reading.inbound.caseId, decision };
  }

  async #aids(): Promise<ReadingAids<R>> {
    const key = await this.#platform.secrets.get('data-key');
    const digest = (purpose: string, text: string): string => keyedDigest(key, purpose, text);
    return { platform: this.#platform, engine: this.#engine, digest };
  }

  #recordUnreadable(arrival: Arrival, problem: Problem): Promise<void> {
    const original = arrival.form === 'json' ? arrival.text : arrival.bytes.toString('latin1');
    const author = { actor: arrival.sender, staff: arrival.staff };
    return recordUnreadable(this.#platform, this.#service, author, original, problem);
  }
}

/** Journals a known party's message that reached no case. Its text could hide a secret, so only a digest is kept. */
export async function recordUnreadable(
  platform: Platform,
  service: string,
  author: { readonly actor: string; readonly staff?: string },
  original: string,
  problem: Problem,
): Promise<void> {
  const { secrets, clock, store } = platform;
  const entry = {
    at: await clock.now(),
    ...author,
    event: 'unreadable',
    outcome: 'refused',
    received: { digest: keyedDigest(await secrets.get('data-key'), 'journal', original) },
    detail: { cause: problem.message },
  };
  await store.write([await journalWrite(platform, unreadableStream(service, author.actor), entry)]);
}
