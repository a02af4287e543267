import type { Answer } from '../kit.ts';

export type Profile = Answer<'get', '/{country}/profile'>;
export type Flow = Profile['flows'][number];
export type MessageForm = Profile['forms'][string];
export type FormField = MessageForm['fields'][number];
export type Draft = Answer<'get', '/{country}/messages/{type}/draft'>;
export type Case = Answer<'get', '/{country}/ports/{PortID}'>;
export type CaseSummary = Answer<'get', '/{country}/ports'>['cases'][number];
export type Attachment = NonNullable<Case['attachments']>[number];
export type JournalEntry = Answer<'get', '/{country}/ports/{PortID}/journal'>['entries'][number];
export type Participant = Answer<'get', '/{country}/participants/directory'>['participants'][number];
export type ReasonCodes = Answer<'get', '/{country}/reason-codes'>;

/** A message that the hub sent. Its text is `xml`, or else `text` with its `fields` already read. */
export interface Sent {
  readonly xml?: string;
  readonly text?: string;
  readonly fields?: Readonly<Record<string, unknown>>;
}
export type Letter = Omit<Answer<'get', '/{country}/mailbox'>['messages'][number], 'xml'> & Sent;

export interface Range {
  readonly from: string;
  readonly to: string;
}

/** The answer to any message, or to its dry run. */
export interface Verdict {
  readonly verdict: 'accepted' | 'queued' | 'refused';
  readonly portId: string;
  readonly state?: string;
  readonly reasonCode?: string;
  readonly reason?: string;
  readonly detail?: string;
  readonly field?: string;
  readonly parties?: Readonly<Record<string, string>>;
  readonly queuedUntil?: string;
}
