import { journalWrite, type JournalStream } from '../../../platform/journal.ts';
import type { Platform } from '../../../platform/platform.ts';
import type { Write } from '../../../platform/store/store.ts';
import { HUB } from '../../case.ts';
import { PL } from '../service.ts';

/** The packages that went to and from one operator. Their messages are in their cases' journals. */
export const packageStream = (party: string): JournalStream => ({ service: PL, name: `packages#${party}` });

export async function packageEntry(
  platform: Platform,
  party: string,
  outcome: 'accepted' | 'refused' | 'repeat' | 'failed' | 'incident',
  detail: Readonly<Record<string, unknown>>,
): Promise<Write> {
  const actor = detail.direction === 'in' ? party : HUB;
  const at = await platform.clock.now();
  return journalWrite(platform, packageStream(party), { at, actor, event: 'package', outcome, detail });
}
