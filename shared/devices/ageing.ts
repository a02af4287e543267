import type { Platform } from '../platform/platform.ts';
import { put, type Key } from '../platform/store/store.ts';
import { STEP_MS, type Job } from '../platform/tasks/jobs.ts';
import { joinLine } from '../platform/tasks/lines.ts';
import { DAY, type Instant } from '../platform/time/instant.ts';
import { BATCH_CHANGES, type Change } from './entry.ts';
import { LEDGER_AREA, type Ledger } from './ledger.ts';
import { listOrganisations } from './organisations.ts';
import { age } from './rules/age.ts';
import { DEVICES } from './service.ts';
import { loadSettings } from './settings.ts';

export const AGEING = 'ageing';

/** The last batch whose inserts have been aged. The ledger is in order of time, so no IMEI needs a timer. */
const agedKey: Key<number> = { pk: LEDGER_AREA, sk: 'aged' };

export const orderAgeing = (platform: Platform, token: string): Promise<void> =>
  joinLine(platform, { service: DEVICES, name: AGEING }, { kind: AGEING, id: `${AGEING}-${token}`, state: 0 });

/** Its state is how many instances it has aged. */
export function ageingJob(platform: Platform, ledger: Ledger): Job<number> {
  const { store, clock } = platform;

  /** Undefined if no further batch is that old. */
  async function nextInserts(by: Instant, end: number): Promise<{ inserts: Change[]; through: number } | undefined> {
    const after = (await store.get(agedKey))?.data ?? 0;
    const inserts: Change[] = [];
    let through = after;
    for await (const batch of ledger.between(after, Math.min(end, after + BATCH_CHANGES))) {
      if (batch.at > by) break;
      const more = (await batch.changes()).filter(({ entry }) => entry.action === 'I' && entry.list !== 'W');
      if (inserts.length + more.length > BATCH_CHANGES) break;
      inserts.push(...more);
      through = batch.batch;
    }
    return through > after ? { inserts, through } : undefined;
  }

  return {
    kind: AGEING,
    async step(aged) {
      const { ageAfterDays, systemId: system } = await loadSettings(store);
      if (ageAfterDays === null) return { result: { aged } };
      const [by, end] = [(await clock.now()) - ageAfterDays * DAY, await ledger.end()];
      const editions = new Map((await listOrganisations(store)).map(({ id, edition }) => [id, edition]));
      for (const stopAt = Date.now() + STEP_MS / 3; Date.now() < stopAt;) {
        const { inserts, through } = (await nextInserts(by, end.batch)) ?? {};
        if (!inserts || !through) return { result: { aged } };
        aged += await ledger.append(async ({ batch, at, read }) => {
          const changes = age(await read(inserts.map(({ subject }) => subject)), inserts, {
            batch,
            at,
            system,
            editions,
          });
          return { changes, writes: [put(agedKey, through)], result: changes.length };
        });
      }
      return { next: aged, progress: 0.5 };
    },
  };
}
