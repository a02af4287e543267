import { randomUUID } from 'node:crypto';
import { roundArea } from '../../../platform/delivery/rounds.ts';
import { letterId, letterKey, threadOf, type Letter } from '../../../platform/outbox.ts';
import type { Platform } from '../../../platform/platform.ts';
import { unpack, type Packed } from '../../../platform/store/packed.ts';
import { scan, take } from '../../../platform/store/scan.ts';
import type { Key, Store, Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Lease } from '../../../platform/tasks/lease.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { loadDossier } from '../../case.ts';
import { PL, STREAMS, type Stream } from '../service.ts';

/** The packages of one kind that go to one operator. One worker at a time sends them. */
export interface Line {
  readonly party: string;
  readonly stream: Stream;
}

export interface Parcel {
  readonly date: Day;
  readonly number: number;
  readonly type: string;
  /** It is sent again exactly as it was signed. */
  readonly content: Packed<{ readonly ids: readonly string[]; readonly xml: string }>;
}

export interface LineState extends Line {
  readonly lease?: Lease;
  /** The last package that the operator accepted. */
  readonly last?: Pick<Parcel, 'date' | 'number'>;
  /** The one that it has yet to. */
  readonly open?: Parcel;
  readonly failure?: {
    readonly since: Instant;
    readonly tries: number;
    readonly cause: string;
    /** In real time. There is none while the timetable lets nothing go. */
    readonly retryAt?: Instant;
    readonly isIncident: boolean;
  };
}

export const DELIVERY_AREA = roundArea(PL);

export const lineKey = ({ party, stream }: Line): Key<LineState> => ({ pk: DELIVERY_AREA, sk: `${party}#${stream}` });

/** While it exists, a round is sure to look at the mailbox again, so nobody need ask for another. */
export const askedKey = ({ party, stream }: Line): Key<null> => ({ pk: `${DELIVERY_AREA}#${party}`, sk: stream });

export const allLines = async (store: Store): Promise<LineState[]> =>
  (await take(scan<LineState>(store, { pk: DELIVERY_AREA }))).map(({ data }) => data);

export const ROUND = 'round';

export interface Round extends Line {
  /** Something has been put right, so an earlier failure is no reason to wait. */
  readonly afresh?: boolean;
}

/** @param at in real time */
export const roundAt = (round: Round, at: Instant): Write =>
  schedule({ service: PL, lane: 'real', at, kind: ROUND, id: `${round.party}.${round.stream}#${randomUUID()}` }, round);

/** Has all of an operator's lines looked at now. */
export const roundsFor = (party: string): Write[] =>
  STREAMS.map((stream) => roundAt({ party, stream, afresh: true }, Date.now()));

/** Whether a case has a message for the party that no call has carried yet. */
export async function isUnsent(platform: Platform, line: Line, caseId: string): Promise<boolean> {
  const { store, files } = platform;
  const first = letterId((await loadDossier(platform, PL, caseId)).stored!.data.opened!, caseId, 1);
  const { pk } = letterKey({ service: PL, party: line.party }, first);
  // Before the letters: they leave the mailbox before their package is closed.
  const open = (await store.get(lineKey(line)))?.data.open;
  const letters = await take(scan<Letter>(store, { pk, prefix: threadOf(first) }));
  const carried = open ? (await unpack(files, open.content)).ids : [];
  return letters.some(({ key, data }) => data.signal && !carried.includes(key.sk));
}
