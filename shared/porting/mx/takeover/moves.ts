import { amended } from '../../../platform/amended.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { put } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { Inbound } from '../../profile.ts';
import type { NumberEntry } from '../../register.ts';
import { registerChangeKey } from '../daily/catalogue.ts';
import type { Move } from '../move.ts';
import { registerOf } from '../serving.ts';

/** Each number's last move, even one that has yet to take effect. */
export const lastMoves = ({ store }: Platform, ranges: readonly NumberRange[]): Promise<Map<string, Move>> =>
  registerOf(store).over(ranges, Infinity);

export const importedEntry = (number: string, since: Instant, move: Move): NumberEntry<Move> => ({
  number,
  since,
  serving: amended(move, { imported: since }),
});

/** Tells the next full download of a change. Also after a batch that changes nothing: its first try may have died before this. */
export async function noteRegisterChange({ store }: Platform): Promise<void> {
  await retryOnConflict(() => store.write([put(registerChangeKey, null)]));
}

/** The event by which the engine takes a case from another hub. */
export const takeOverEvent = <M>(caseId: string, message: M, digest: string): Inbound<M> => ({
  caseId,
  type: 'take-over',
  sender: 'admin',
  message,
  fingerprint: digest,
  received: { body: JSON.stringify(message), digest },
});
