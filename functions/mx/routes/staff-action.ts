import { authorOf, type Caller } from '../../../shared/platform/credentials.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { commitStaffAction, staffActionWrite } from '../../../shared/platform/staff-action.ts';
import type { Write } from '../../../shared/platform/store/store.ts';
import type { Dossier } from '../../../shared/porting/case.ts';
import { explain } from '../../../shared/porting/mx/reference/catalogue.ts';
import { loadReference, type Reference } from '../../../shared/porting/mx/reference/reference.ts';
import { MX } from '../../../shared/porting/mx/service.ts';
import { text } from '../../../shared/porting/mx/wire/fields.ts';
import type { Engine } from '../../../shared/porting/engine.ts';
import type { Signal } from '../../../shared/porting/profile.ts';

/** Why the administrator did something, for the journal. */
export const reasonSchema = text(1000).trim().min(1);

export const commitAction = (
  platform: Platform,
  caller: Caller,
  event: string,
  detail: Record<string, unknown>,
  writes: readonly Write[],
): Promise<void> => commitStaffAction(platform, MX, caller, event, detail, writes);

/** Has a case act on a word from the staff, which goes in its own journal and in the staff's. Gives the case afterwards. */
export async function actOnCase(
  platform: Platform,
  engine: Engine<Reference>,
  caller: Caller,
  signal: Signal,
  detail: Record<string, unknown>,
): Promise<Dossier> {
  const writes = [await staffActionWrite(platform, MX, caller, signal.name, { portId: signal.caseId, ...detail })];
  const decision = await engine.signal(signal, { ...authorOf(caller), detail, writes });
  const dossier = await engine.load(signal.caseId);
  if (!decision)
    throw new Problem(409, `The case is ${dossier.case?.state}, which takes no ${signal.name}.`, {
      state: dossier.case?.state,
    });
  if (!decision.refusal) return dossier;
  const { Comments } = explain(decision.refusal, await loadReference(platform), 'en');
  throw decision.refusal.reason === 'FILES_ALREADY_CUT'
    ? new Problem(409, Comments)
    : new Problem(400, Comments, { field: 'ranges' });
}
