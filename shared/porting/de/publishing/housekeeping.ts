import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { addMonths, type Day } from '../../../platform/time/zone.ts';
import { setAlarm } from '../alarms.ts';
import { listHomeFiles, removeHomeFile } from '../exchange/home-files.ts';
import { listPeerings } from '../exchange/peerings.ts';
import { zone } from '../service.ts';
import { ruzBegan } from '../settings.ts';
import { readFileName } from '../wire/file-names.ts';

/** Section 5.4.2. */
const NEGLECT_MONTHS = 2;
/** What the publisher deletes after the RUZ (sections 4.6.2, 6.1.3 and 6.3). */
const EXPIRING: readonly (string | undefined)[] = ['correction', 'blocks', 'block-errors'];

/** Clears out an operator's home directories, and gives the peers that still get its files. */
export async function suppliedPeers(platform: Platform, operator: string, day: Day): Promise<string[]> {
  const { store } = platform;
  const [expiredBefore, neglectedBefore] = [await ruzBegan(store, day), addMonths(day, -NEGLECT_MONTHS)];
  const supplied = await mapInParallel(await listPeerings(store, operator), 8, async ({ peer }) => {
    const home = { publisher: operator, reader: peer };
    let neglected: string | undefined;
    for (const { name, at, path } of await listHomeFiles(store, home, '')) {
      if (!EXPIRING.includes(readFileName(name)?.kind))
        neglected ??= zone.dayOf(at) < neglectedBefore ? name : undefined;
      else if (zone.dayOf(at) < expiredBefore) await removeHomeFile(platform, home, '', name, path);
    }
    const text = `${peer} has left ${neglected} in its home for over two months, and gets no new files until it deletes its old ones.`;
    await setAlarm(platform, { kind: 'neglected-home', operator, peer }, neglected && text);
    return neglected ? [] : [peer];
  });
  return supplied.flat();
}
