import { caseStream, journalEntry, readJournal, type JournalEntry } from '../../platform/journal.ts';
import type { Platform } from '../../platform/platform.ts';
import { dueKey, TIMER } from '../../platform/tasks/due-rows.ts';
import { loadDossier, dossierKey, type Case, type Dossier } from '../case.ts';
import { logKey, type LogEntry } from '../case-log.ts';
import type { FlowTables } from '../flow-tables.ts';
import { placesOf } from '../lists.ts';
import { fault, orUnreadable, type Fault } from './fault.ts';

/** Picks one entry of each case, so that a walk through the log meets it once: the second, if the first is lost. */
export async function isFirstInLog(platform: Platform, service: string, { caseId, entry }: LogEntry): Promise<boolean> {
  if (entry !== 2) return entry === 1;
  // If the journal has lost it, the log's first entry leads to that fault.
  const first = await journalEntry(platform, caseStream(service, caseId), 1).catch(() => undefined);
  return first !== undefined && !(await platform.store.get(logKey(service, { at: first.at, caseId, entry: 1 })));
}

/**
 * Checks a case on a hub that may be at work. Whatever goes with a case is written with it, so a fault counts only if
 * a second look finds it too, and the case has stood still meanwhile.
 */
export async function settledFaults(
  platform: Platform,
  service: string,
  caseId: string,
  check: (dossier: Dossier) => Promise<Fault[]>,
): Promise<Fault[]> {
  const look = (): Promise<Fault[]> =>
    orUnreadable('case', caseId, async () => check(await loadDossier(platform, service, caseId)));
  const revision = async (): Promise<string | undefined> =>
    (await platform.store.get(dossierKey(service, caseId)))?.revision;
  for (let first = await look(); first.length > 0; first = await look()) {
    const [before, second] = [await revision(), await look()];
    if (before === (await revision())) return second.filter(({ cause }) => first.some((one) => one.cause === cause));
  }
  return [];
}

/** The journal must have just the entries that the case counts, each in the log too, and must tell the case's history. */
export async function journalFaults(platform: Platform, service: string, dossier: Dossier): Promise<Fault[]> {
  const { id: caseId, stored, history, case: current } = dossier;
  const entries = new Map<number, Pick<JournalEntry, 'at' | 'event' | 'detail'>>();
  for await (const { cursor, at, event, detail } of readJournal(platform, caseStream(service, caseId))) {
    // A delivery's entry goes by its time, and changes no case.
    if (/^\d+$/.test(cursor)) entries.set(Number(cursor), { at, event, detail });
  }
  if (!stored) return [fault('case', caseId, 'The journal or the log knows of it, and its own row is missing.')];

  const counted = stored.data.entries;
  const lost = Array.from({ length: counted }, (_, index) => index + 1).filter((entry) => !entries.has(entry));
  if (lost.length > 0) return lost.map((entry) => fault('journal', caseId, `Entry ${entry} is missing.`));
  if (entries.size > counted)
    return [fault('case', caseId, `It has taken ${counted} entries of its journal, which has ${entries.size}.`)];

  const logged = await platform.store.getMany(
    [...entries].map(([entry, { at }]) => logKey(service, { at, caseId, entry })),
  );
  const faults = logged.flatMap((row, index) =>
    row ? [] : [fault('journal', caseId, `Entry ${index + 1} is missing from the log.`)],
  );
  const changes = [...entries.values()].flatMap(({ at, event, detail }) =>
    typeof detail?.state === 'string' ? [{ at, event, state: detail.state }] : [],
  );
  const told = (steps: typeof changes): string => steps.map(({ at, event, state }) => [at, event, state]).join();
  const last = changes.at(-1)?.state;
  if (last !== current?.state)
    faults.push(
      fault('case', caseId, `It is ${current?.state ?? 'empty'}, and its journal says ${last ?? 'unopened'}.`),
    );
  else if (told(changes) !== told([...history]))
    faults.push(fault('case', caseId, 'Its history is not the one that its journal tells.'));
  return faults;
}

/** A deadline without its due row would never fire by itself. */
export async function timerFaults({ store }: Platform, service: string, { id, deadlines }: Case): Promise<Fault[]> {
  const timers = Object.entries(deadlines);
  const rows = await store.getMany(
    timers.map(([timer, at]) => dueKey({ service, lane: 'hub', at, kind: TIMER, id: `${id}#${timer}` })),
  );
  return timers.flatMap(([timer], index) => (rows[index] ? [] : [fault('timer', id, `${timer} has no due row.`)]));
}

/** A case that is not in a list would await its party unseen. */
export async function listFaults(
  { store }: Platform,
  service: string,
  tables: FlowTables,
  dossier: Dossier,
): Promise<Fault[]> {
  const places = dossier.case ? placesOf(service, tables, dossier.case, dossier.history[0]!.at) : [];
  const rows = await store.getMany(places);
  return places.flatMap(({ pk }, index) =>
    rows[index] ? [] : [fault('list', dossier.id, `It is missing from ${pk}.`)],
  );
}
