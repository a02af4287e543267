import { hash } from 'node:crypto';
import type { Access } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { lastRow, sortable } from '../../platform/store/scan.ts';
import { put, type Store, type Write } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { Plan } from './plan.ts';

export interface PlanVersion {
  /** Named by the hash of its content. */
  readonly file: string;
  readonly since: Instant;
  readonly source: string;
  readonly ranges: number;
  readonly numbers: number;
}

export const planArea = (service: string): string => `${service}.plan`;
export const planFolder = (service: string): string => `${service}/plans/`;
export const planFileOf = (service: string, content: Buffer): string =>
  `${planFolder(service)}${hash('sha256', content)}.json`;
export const planReading = (service: string): Access => ({
  reads: [planArea(service)],
  readsFiles: [planFolder(service)],
});

/** The write that puts a version in force. The last row of the partition is the pointer. */
export const adoptPlan = (pk: string, version: PlanVersion): Write =>
  put({ pk, sk: `${sortable(version.since)}#${sortable(Date.now())}` }, version);

/** The version in force at an instant. The first version also stands for all the time before it. */
export async function versionAt(store: Store, pk: string, instant: Instant): Promise<PlanVersion | undefined> {
  const latest = (await lastRow<PlanVersion>(store, { pk, steady: true }))?.data;
  if (!latest || latest.since <= instant) return latest;
  const row = await lastRow<PlanVersion>(store, { pk, to: `${sortable(instant)}$` });
  return (row ?? (await store.query<PlanVersion>({ pk, limit: 1 })).rows[0])?.data;
}

const KEPT_VERSIONS = 3;

export interface Plans<A extends object> {
  readonly loadPlan: (platform: Platform, file: string | undefined) => Promise<Plan<A>>;
  readonly planAt: (platform: Platform, instant: Instant) => Promise<Plan<A>>;
}

const plansByService = new Map<string, Plans<object>>();

/** A national plan is a few megabytes, so each process reads a version once and searches it in memory. */
export function plansOf<A extends object>(service: string): Plans<A> {
  if (!plansByService.has(service)) plansByService.set(service, keptPlans(planArea(service)));
  return plansByService.get(service) as unknown as Plans<A>;
}

function keptPlans(pk: string): Plans<object> {
  const none = new Plan<object>([]);
  const kept = new Map<string, Promise<Plan<object>>>();
  let lastUsed: string | undefined;

  function loadPlan({ files }: Platform, file: string | undefined): Promise<Plan<object>> {
    if (file === undefined) return Promise.resolve(none);
    if (file === lastUsed && kept.has(file)) return kept.get(file)!;
    lastUsed = file;
    const plan =
      kept.get(file) ??
      files.read(file).then((bytes) => {
        if (!bytes) throw new Error(`The plan ${file} is missing from the file store.`);
        return Plan.fromBytes(bytes);
      });
    if (!kept.delete(file)) plan.catch(() => kept.delete(file));
    kept.set(file, plan);
    if (kept.size > KEPT_VERSIONS) kept.delete(kept.keys().next().value!);
    return plan;
  }

  return {
    loadPlan,
    planAt: async (platform, instant) => loadPlan(platform, (await versionAt(platform.store, pk, instant))?.file),
  };
}
