import type { DocumentKind } from '../documents/document.ts';

/** How a request ended: with a document of some kind, with a further step, or refused. */
export type Outcome = DocumentKind | 'cookie' | 'password' | 'challenge' | 'redirect' | 'page' | 'key' | 'refused';

export interface Reply {
  readonly status: number;
  readonly outcome: Outcome;
  /** A sentence for the trace. It never holds a secret or a number, since a sandbox also sends it to the client. */
  readonly why: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Buffer;
}

/** Ends a request. A 403 makes a client erase its settings, so it never stands for a fault or a limit. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly reply: Reply;

  constructor(status: number, why: string, rest?: Pick<Reply, 'headers' | 'body'>) {
    super(why);
    this.reply = { status, outcome: 'refused', why, ...rest };
  }
}

/** The only refusal that says its cause to anyone, since it tells nothing of any subscriber. */
export const malformed = (why: string): Refusal =>
  new Refusal(400, why, { headers: { 'content-type': 'text/plain; charset=utf-8' }, body: `${why}\n` });

export const forbidden = (why: string): Refusal => new Refusal(403, why);

/** Tells a client to forget its token or cookie, and to start again. */
export const unproved = (why: string): Refusal => new Refusal(511, why);

export const busy = (why: string, waitMs: number): Refusal =>
  new Refusal(503, why, { headers: { 'retry-after': String(Math.max(1, Math.ceil(waitMs / 1000))) } });

export const withHeaders = (reply: Reply, headers: Readonly<Record<string, string>>): Reply => ({
  ...reply,
  headers: { ...reply.headers, ...headers },
});
