import { authorOf, type Caller } from './credentials.ts';
import { journalWrite, staffStream } from './journal.ts';
import type { Platform } from './platform.ts';
import type { Write } from './store/store.ts';

/** The entry in the staff's journal for something that one of them did. */
export const staffActionWrite = async (
  platform: Platform,
  service: string,
  caller: Caller,
  event: string,
  detail: Record<string, unknown>,
): Promise<Write> =>
  journalWrite(platform, staffStream(service), {
    at: await platform.clock.now(),
    ...authorOf(caller),
    event,
    outcome: 'accepted',
    detail,
  });

/** Commits a change by the hub's staff together with its entry in the journal. */
export async function commitStaffAction(
  platform: Platform,
  service: string,
  caller: Caller,
  event: string,
  detail: Record<string, unknown>,
  writes: readonly Write[],
): Promise<void> {
  await platform.store.write([...writes, await staffActionWrite(platform, service, caller, event, detail)]);
}

/** For what a party may do unjournalled, or under its own name alone. It comes before the deed, so none goes unnamed. */
export async function noteMember(
  platform: Platform,
  service: string,
  caller: Caller,
  event: string,
  detail: Record<string, unknown>,
): Promise<void> {
  if (caller.staff) await commitStaffAction(platform, service, caller, event, detail, []);
}
