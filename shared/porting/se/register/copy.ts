import type { Platform } from '../../../platform/platform.ts';
import type { Store } from '../../../platform/store/store.ts';
import type { Cell } from '../../../platform/tabular/write-csv.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { DAY, MINUTE, type Instant } from '../../../platform/time/instant.ts';
import { HUB } from '../../case.ts';
import type { Engine } from '../../engine.ts';
import { shelveCsv } from '../../shelf.ts';
import { loadReference, type SeReference } from '../reference.ts';
import { COPY_TASK, type Copy } from '../rules/queries.ts';
import { SE } from '../service.ts';
import { recordsIn, registerOf } from './records.ts';

/** Table 7.4 after the id and the numbers, and then the Porting ID, by which K3 and Q4 name a record. */
const COLUMNS = [
  'donorServiceProvider',
  'donorNetwork',
  'recipientServiceProvider',
  'recipientNetwork',
  'portingTime',
  'geographicalInformation',
  'serviceInformation',
  'additionalChargingInformation',
  'specialPointOfInterconnection',
  'pricePerMinute',
  'pricePerCall',
  'priceCode',
  'terminationTime',
  'vacancyEndTime',
  'portingId',
] as const;

/** Holds one block of numbers at a time. */
async function* rowsOf(store: Store, now: Instant): AsyncGenerator<Cell[]> {
  for await (const entries of registerOf(store).entriesByBlock()) {
    for (const record of recordsIn(entries, now))
      yield [`${record.caseId}-${record.from}`, record.from, record.to, ...COLUMNS.map((column) => record[column])];
  }
}

/** Section 13.4. */
export const copyTask = (platform: Platform, engine: Engine<SeReference>): Task<string> => ({
  kind: COPY_TASK,
  leaseMs: 15 * MINUTE,
  async run(caseId) {
    const { state, parties, data } = (await engine.load(caseId)).case as Copy;
    if (state !== 'COPY_REQUESTED') return;
    const [now, { settings }] = await Promise.all([platform.clock.now(), loadReference(platform)]);
    const { records, writes } = await shelveCsv(
      platform,
      SE,
      { name: data.file, kind: 'full', party: parties.sender, madeAt: now, until: now + settings.copyDays * DAY },
      ['referenceId', 'firstNumber', 'lastNumber', ...COLUMNS],
      rowsOf(platform.store, now),
    );
    await engine.signal({ caseId, name: 'COPIED' }, { actor: HUB, detail: { records }, writes });
  },
});
