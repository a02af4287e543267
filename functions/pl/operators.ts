import type { Platform } from '../../shared/platform/platform.ts';
import { loadReference, operatorOf, type Reference } from '../../shared/porting/pl/reference.ts';
import { noSuchParticipant } from '../porting/routes/participant-rows.ts';

/** The reference data, if it has this operator and has not removed it. */
export async function referenceWith(platform: Platform, code: string): Promise<Reference> {
  const reference = await loadReference(platform);
  if (!operatorOf(reference, code)) throw noSuchParticipant(code);
  return reference;
}
