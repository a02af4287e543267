import type { Platform } from '../../../platform/platform.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { CALENDAR } from '../calendar.ts';
import { blocksAt } from '../log/blocks.ts';
import { namedBy } from '../log/pages.ts';
import { LogReader } from '../log/reader.ts';
import { Claims, portOf } from '../rules/claims.ts';
import type { Entry } from '../rules/log.ts';
import { ownersOn } from '../rules/owners.ts';
import type { Correction } from '../wire/corrections.ts';

// Peers drop a faulty line in silence. So before one is queued, it is read as they would read it on its day.

const LAST_DAY: Day = '2096-12-31';

export async function faultOfCorrection(
  platform: Platform,
  entry: Entry,
  correction: Correction,
): Promise<string | undefined> {
  const share = await new LogReader(platform.store).shareOf(namedBy(entry));
  const { findings, objections } = new Claims([...share, entry], await blocksAt(platform));
  const objection = correction.kind === 'single-message' && objections.get(portOf(correction.record));
  if (objection) return `${objection.author} has objected to that port, which must be published afresh.`;
  return findings.find((finding) => finding.entry === entry)?.reason;
}

/** The first fault among lines of block files or block error files, with that line's place. */
export async function faultOfBlocks(
  platform: Platform,
  added: readonly Entry[],
): Promise<{ place: number; reason: string } | undefined> {
  const { listed, entries } = await blocksAt(platform);
  const { findings } = ownersOn(LAST_DAY, listed, [...entries, ...added], CALENDAR);
  const finding = findings.find(({ entry }) => added.includes(entry));
  return finding && { place: added.indexOf(finding.entry), reason: finding.reason };
}
