import type { Platform } from '../platform/platform.ts';
import { unpack, type Packed } from '../platform/store/packed.ts';
import type { Key, Revision } from '../platform/store/store.ts';
import { CASE_ROW } from '../platform/tasks/worker.ts';
import type { Instant } from '../platform/time/instant.ts';
import type { NumberRange } from './number-ranges.ts';

/** One run of a flow, such as a port. `D` is what its country keeps about it. */
export interface Case<S extends string = string, D = unknown> {
  readonly id: string;
  readonly flow: string;
  readonly state: S;
  /** Who plays each role. Only they can see the case. */
  readonly parties: Readonly<Record<string, string>>;
  /** The role whose turn it is, where the state alone does not say. */
  readonly awaits?: string;
  /** When each of the state's timers runs out. */
  readonly deadlines: Readonly<Record<string, Instant>>;
  /** The numbers that the case holds or awaits, while its state says so and until `until`. */
  readonly claim?: { readonly numbers: readonly NumberRange[]; readonly until?: Instant };
  readonly data: D;
}

/** The actor of what no party or member of staff caused. */
export const HUB = 'hub';

/** One change of a case. A refused or repeated message makes none. */
export interface Step {
  readonly at: Instant;
  readonly event: string;
  readonly actor: string;
  readonly state: string;
  readonly sent: readonly { readonly type: string; readonly to: readonly string[] }[];
}

/** The row of an id. It counts what was said under the id, which can be more than a case: a refusal opens none. */
export interface DossierRow {
  /** The real time at which the case was opened. */
  readonly opened?: Instant;
  readonly entries: number;
  readonly letters: number;
  /** The id was used up by a request that was refused. */
  readonly spent?: boolean;
  readonly content?: Packed<{ readonly case: Case; readonly history: readonly Step[] }>;
}

export interface Dossier {
  readonly id: string;
  readonly stored?: { readonly revision: Revision; readonly data: DossierRow };
  readonly case?: Case;
  /** Its length is the case's version. */
  readonly history: readonly Step[];
}

export const caseArea = (service: string): string => `${service}.case`;

export const dossierKey = (service: string, id: string): Key<DossierRow> => ({
  pk: `${caseArea(service)}#${id}`,
  sk: CASE_ROW,
});

export async function loadDossier({ store, files }: Platform, service: string, id: string): Promise<Dossier> {
  const stored = await store.get(dossierKey(service, id));
  const content = stored?.data.content && (await unpack(files, stored.data.content));
  return { id, stored, case: content?.case, history: content?.history ?? [] };
}

/** When the case came to its present state. */
export function stateSince({ history }: Dossier): Instant | undefined {
  return history[history.findLastIndex(({ state }) => state !== history.at(-1)?.state) + 1]?.at;
}

export const isPartyTo = (current: Case, party: string): boolean => Object.values(current.parties).includes(party);

export interface Deadline {
  readonly timer: string;
  readonly at: Instant;
}

export const nextDeadline = (current: Case | undefined): Deadline | undefined =>
  Object.entries(current?.deadlines ?? {})
    .map(([timer, at]) => ({ timer, at }))
    .sort((a, b) => a.at - b.at)[0];

/** A deadline rules from its very instant, whether or not its timer has fired. */
export function overdue(current: Case | undefined, now: Instant): Deadline | undefined {
  const next = nextDeadline(current);
  return next && next.at <= now ? next : undefined;
}
