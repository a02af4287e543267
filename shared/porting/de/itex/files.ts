import type { Platform } from '../../../platform/platform.ts';
import { sortable } from '../../../platform/store/scan.ts';
import type { Key, Store } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { homeFileKey } from '../exchange/home-files.ts';
import { Desk, deskKey, type Sealed } from './desk.ts';

/** Why a file is refused, or one of its records. */
export interface Refusal {
  readonly record?: number;
  readonly code: number;
  readonly cause: string;
}

/** A file that a hosted operator sent or received. */
export interface ItexFile {
  readonly id: number;
  readonly direction: 'in' | 'out';
  readonly peer: string;
  readonly name: string;
  /** When it was fetched, or last put in the mailbox. */
  readonly at: Instant;
  readonly state: 'queued' | 'sent' | 'fetched' | 'reading' | 'processed' | 'refused';
  readonly records?: number;
  readonly refusals: readonly Refusal[];
  /** How many of its steps have been committed. */
  readonly done: number;
}

/** The place of a record in an order's dialogue. */
export interface Source {
  readonly order: string;
  readonly entry: number;
}

export interface FileContent {
  /** The GEFS file, with a character for each byte. Until one that came has been accepted, it is all that came. */
  readonly text: string;
  /** For each record that we sent. A notification has none, nor has the reply about an unknown order. */
  readonly sources?: readonly (Source | null)[];
}

/** A hosted operator's traffic with one peer. The lists hold files' ids, in order. */
export interface Traffic {
  /** Of the last file that was made. */
  readonly sequence: number;
  readonly unsent: readonly number[];
  readonly unread: readonly number[];
}

export const fileKey = (operator: string, id: number): Key<Sealed<ItexFile>> => deskKey(operator, 'file', sortable(id));
export const contentKey = (operator: string, id: number): Key<Sealed<FileContent>> =>
  deskKey(operator, 'content', sortable(id));
export const trafficKey = (operator: string, peer: string): Key<Sealed<Traffic>> => deskKey(operator, 'traffic', peer);

/** Names a file whatever its version. Sequence numbers wrap, so it needs the minute too. */
export const seenKey = (
  { operator, peer }: { operator: string; peer: string },
  direction: ItexFile['direction'],
  { made, sequence }: { made: string; sequence: number },
): Key<number> => deskKey(operator, 'seen', `${direction}#${peer}#${made.slice(0, 12)}#${sequence}`);

/** Whether the peer has yet to fetch a file that we sent. */
export const isInMailbox = async (
  store: Store,
  operator: string,
  { peer, name }: Pick<ItexFile, 'peer' | 'name'>,
): Promise<boolean> =>
  (await store.get(homeFileKey({ publisher: operator, reader: peer }, 'itex/fetch', name))) !== undefined;

export async function changeTraffic(
  desk: Desk,
  peer: string,
  change: (traffic: Traffic) => Partial<Traffic>,
): Promise<Traffic> {
  const key = trafficKey(desk.operator, peer);
  const before = (await desk.get(key)) ?? { sequence: 0, unsent: [], unread: [] };
  const traffic = { ...before, ...change(before) };
  desk.set(key, traffic);
  return traffic;
}

export async function changeFile(desk: Desk, id: number, change: (file: ItexFile) => Partial<ItexFile>): Promise<void> {
  const file = (await desk.get(fileKey(desk.operator, id)))!;
  desk.set(fileKey(desk.operator, id), { ...file, ...change(file) });
}

export type Step = (desk: Desk) => Promise<void>;

/**
 * Runs each of a file's steps exactly once, however often this is called, as many in a transaction as fit.
 * @param file they stop if it leaves this state or gets another name
 */
export async function runSteps(
  platform: Platform,
  operator: string,
  file: ItexFile,
  steps: readonly Step[],
): Promise<void> {
  const some = async (desk: Desk): Promise<boolean> => {
    const now = (await desk.get(fileKey(operator, file.id)))!;
    let { done } = now;
    if (now.state !== file.state || now.name !== file.name || done >= steps.length) return false;
    while (done < steps.length && !desk.isFull) await steps[done++]!(desk);
    await changeFile(desk, file.id, () => ({ done }));
    return done < steps.length;
  };
  while (await Desk.transact(platform, operator, some));
}
