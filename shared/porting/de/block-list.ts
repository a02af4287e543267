import type { Platform } from '../../platform/platform.ts';
import { blockListReader, type BlockList } from '../plan/block-list.ts';
import type { PlanReader } from '../plan/import-job.ts';
import { noteChanges } from './log/former-lists.ts';
import { portedIn } from './look-up.ts';
import { GERMANY } from './service.ts';

const LIST: BlockList = {
  kinds: { geographic: ['fixed', 'Ortsnetz', 'geografisch'] },
  aliases: { von: 'from', bis: 'to', Portierungskennung: 'holder', Eigentümer: 'holder', owner: 'holder' },
  // Area codes start with 49 too, but no block has more than 11 digits.
  numberOf: (digits) => digits.replace(/^(0049|0|49(?=\d{10}))/, ''),
  newHolder: { kind: 'remote' },
};

/** A new node gets its first blocks from the regulator's list, since no response has them (section 6.1.3). */
export function blockListOf(platform: Platform): PlanReader {
  const read = blockListReader(platform, GERMANY, LIST, {
    portedIn: (ranges) => portedIn(platform, ranges),
    hubCode: async () => undefined,
  });
  return async (request, ...file) => {
    const judged = await read(request, ...file);
    if (judged.content && !request.dryRun) await noteChanges(platform, judged.content.bytes);
    return judged;
  };
}
