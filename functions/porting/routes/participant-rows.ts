import { firstSecret, type Caller } from '../../../shared/platform/credentials.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import type { Write } from '../../../shared/platform/store/store.ts';

export const noSuchParticipant = (code: string): Problem => new Problem(404, `No participant has the code ${code}.`);

/** Commits a participant's rows with the journal's entry, and with its first secret if it has none. */
export const saveParticipant = <P extends { readonly code: string }>(
  platform: Platform,
  service: string,
  caller: Caller,
  saved: P,
  rows: () => Write[] | Promise<Write[]>,
): Promise<P & { secret?: string }> =>
  retryOnConflict(async () => {
    const { secret, writes } = await firstSecret(platform.store, service, saved.code);
    await commitStaffAction(platform, service, caller, 'save-participant', saved, [...(await rows()), ...writes]);
    return { ...saved, secret };
  });
