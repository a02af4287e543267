import type { Access } from '../platform/access.ts';
import { journalArea, journalWrite, type JournalStream } from '../platform/journal.ts';
import type { Platform } from '../platform/platform.ts';
import { blobFolder } from '../platform/store/packed.ts';
import type { Write } from '../platform/store/store.ts';
import { MAIL } from './service.ts';

export const JOURNALLING: Access = { appends: [journalArea(MAIL)], writesFiles: [blobFolder(MAIL)] };

/** What came to an address, and what became of the mail that it sent away. It holds envelopes, and no content. */
export const trafficStream = (address: string): JournalStream => ({
  service: MAIL,
  name: `traffic#${address.toLowerCase()}`,
});

export const trafficWrite = async (
  platform: Platform,
  address: string,
  event: 'delivered' | 'queued' | 'relayed' | 'failed' | 'trimmed' | 'expired',
  detail: Record<string, unknown>,
): Promise<Write> =>
  journalWrite(platform, trafficStream(address), {
    at: await platform.clock.now(),
    actor: 'hub',
    event,
    outcome: event === 'failed' ? 'refused' : 'accepted',
    detail,
  });
