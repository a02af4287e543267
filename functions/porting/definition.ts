import type * as z from 'zod';
import type { Access } from '../../shared/platform/access.ts';
import type { Caller } from '../../shared/platform/credentials.ts';
import type { FrameEnd } from '../../shared/platform/frames.ts';
import type { Route } from '../../shared/platform/http/route.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import type { Write } from '../../shared/platform/store/store.ts';
import type { Task } from '../../shared/platform/tasks/task.ts';
import type { Instant } from '../../shared/platform/time/instant.ts';
import type { Gauge } from '../../shared/platform/watch.ts';
import type { Case } from '../../shared/porting/case.ts';
import type { Country } from '../../shared/porting/country.ts';
import type { Outcome, Reader } from '../../shared/porting/desk.ts';
import type { Engine } from '../../shared/porting/engine.ts';
import type { NumberRange } from '../../shared/porting/number-ranges.ts';
import type { BlockList } from '../../shared/porting/plan/block-list.ts';
import type { Label, MessageDraft, Presentation } from '../../shared/porting/presentation.ts';
import type { Profile, Refusal } from '../../shared/porting/profile.ts';
import type { Participant } from '../../shared/porting/reference/participants.ts';
import type { Reference } from '../../shared/porting/reference/reference.ts';
import type { RollCall } from '../../shared/porting/roll-call.ts';

/** All that `countryService` needs to make a country's functions. `S` is its settings, and `P` a participant. */
export interface CountryDefinition<S = unknown, P extends Participant = Participant> extends Country {
  /** The module whose default export is the service, from the project's root. */
  readonly entry: string;
  readonly profile: Profile<Reference<S, P>>;
  /** What its rules, routes and tasks touch besides cases, sets, the register, the plan, the shelf and reference data. */
  readonly access?: Access;
  /** The same schema as its `referenceLoader` has. */
  readonly settings: z.ZodType<S>;
  /** The code by which the hub signs, which no participant may have. */
  readonly hubCode: (settings: S) => string;
  readonly participants: {
    readonly kinds: readonly [string, ...string[]];
    /** What a participant has besides its code, name and kind. Everyone may read them in the directory. */
    readonly fields?: z.ZodRawShape;
    /** The fields that only the administrator may read. */
    readonly confidential?: readonly string[];
    /** Rows to commit with a change to one, such as due rows. */
    readonly followUp?: (participant: P, now: Instant) => readonly Write[];
    /** Throws a `Problem` for one that cannot stand beside the others. */
    readonly check?: (participant: P, reference: Reference<S, P>) => void;
  };
  readonly blocks: BlockList;
  readonly messages: Messages<Reference<S, P>>;
  readonly numbers: NumberBook;
  /** What `GET /xx/ports/{PortID}` shows this caller, beyond what it shows of any case. */
  readonly particulars: (current: Case, caller: Caller, reference: Reference<S, P>) => Particulars;
  readonly folios?: Folios;
  /** It publishes nothing on the shelf, and so has no `/xx/files`. */
  readonly hasNoFiles?: boolean;
  readonly presentation: () => Presentation;
  readonly draft: (type: string, request: DraftRequest) => Promise<MessageDraft>;
  /** Up to a few of its own. They run with the grants of its rules. */
  readonly routes?: readonly Route[];
  readonly tasks?: (platform: Platform, engine: Engine<Reference<S, P>>) => readonly Task[];
  readonly gauges?: readonly Gauge[];
  /** Runs at every start or deployment, so it must be safe to repeat. */
  readonly setup?: (platform: Platform) => Promise<void>;
}

export interface Messages<R> {
  /** Those that a participant may send. `body` only describes the JSON form: `read` checks it. */
  readonly types: Readonly<Record<string, { readonly title: string; readonly body: z.ZodType }>>;
  readonly read: Reader<R>;
  /** For `POST /xx/messages`. Absent where the specification's form has a way in of its own. */
  readonly wire?: Wire;
  /** A message that the hub sent, as the mailbox and the journal show it. `frame` is in Base64. */
  readonly show: (body: string) => { text: string; fields: Record<string, unknown>; frame?: string };
  /** The specification's code for a refusal, and the cause in English. */
  readonly explain: (refusal: Refusal) => { code: string; detail: string };
  /** By the name of the hub's reason for a refusal. */
  readonly reasons: Readonly<Record<string, Label & { readonly code: string }>>;
  /** The codes with which one operator turns another down. */
  readonly rejections: Readonly<Record<string, Label>>;
}

export interface Wire {
  readonly mediaType: string;
  /** Of one request, or one file. */
  readonly maxBytes: number;
  /** For messages that come back to back, which then also go over TLS and by SFTP. Without it, a body is one message. */
  readonly frameEnd?: FrameEnd;
  /** The body with which `POST /xx/messages` answers a message. Without it, the answer lists the verdicts as JSON. */
  readonly answer?: (outcome: Outcome, sender: string) => string;
}

/** `ida` is the provider and `cr` its network or its routing number, as in Mexico's routes. */
export interface Serving {
  readonly ida: string;
  readonly cr: string;
  readonly ported: boolean;
}

export interface NumberBook {
  /** Describes what `lookUp` and `history` give besides. */
  readonly fields?: z.ZodRawShape;
  /** In the order asked. Undefined for a number that nobody has. */
  readonly lookUp: (
    platform: Platform,
    numbers: readonly string[],
    at: Instant,
  ) => Promise<readonly ((Serving & { readonly kind?: string }) | undefined)[]>;
  /** Oldest first. `party` is who asks, unless that is the hub's own side. */
  readonly history: (
    platform: Platform,
    number: string,
    party?: string,
  ) => Promise<readonly (Serving & { readonly since: Instant; readonly portId: string })[]>;
  /** The numbers of these ranges that are ported, or are about to be. */
  readonly portedIn: (platform: Platform, ranges: readonly NumberRange[]) => Promise<Iterable<string>>;
}

/** For `GET /xx/ports?folio=`, where the parties have an id of their own for a case. */
export interface Folios {
  readonly schema: z.ZodString;
  /** The ids of its cases. The route leaves out those that the caller may not see. */
  readonly find: (platform: Platform, folio: string, caller: Caller) => Promise<readonly string[]>;
}

export interface Particulars {
  readonly numbers: readonly NumberRange[];
  /** The id by which the parties know the case, where that is not the hub's. */
  readonly folioId?: string;
  /** What the request said, by the message's own names. */
  readonly request?: Readonly<Record<string, string>>;
  readonly executionDate?: Instant;
  /** Times that bar a message or mark it late, and fire no timer. */
  readonly limits?: Readonly<Record<string, Instant | undefined>>;
  readonly rejection?: { readonly code?: string; readonly comments?: string };
  /** By the type of the message that confirms. */
  readonly confirmations?: Readonly<Record<string, RollCall>>;
  /** The ids of cases that belong with it, such as the other parts of its set. */
  readonly related?: readonly string[];
  /** What has gone wrong without ending the case, in English. */
  readonly flags?: readonly string[];
  /** Of the messages that the flow allows, those that make sense from this caller now, the due one first. */
  readonly moves?: readonly string[];
}

export interface DraftRequest {
  readonly platform: Platform;
  readonly sender: string;
  readonly now: Instant;
  readonly current?: Case;
  readonly number?: string;
}
