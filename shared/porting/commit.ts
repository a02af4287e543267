import { amended } from '../platform/amended.ts';
import { caseStream, journalWrite, type JournalEntry, type SentMessage } from '../platform/journal.ts';
import { letterId, post, type Letter } from '../platform/outbox.ts';
import type { Platform } from '../platform/platform.ts';
import { pack } from '../platform/store/packed.ts';
import { ABSENT, put, remove, type Store, type Write } from '../platform/store/store.ts';
import { dueKey, dueOf, dueRows, schedule, TIMER, type Due } from '../platform/tasks/due-rows.ts';
import { END_OF_TIME, type Instant } from '../platform/time/instant.ts';
import { broadcastWrites, type Broadcast } from './broadcast.ts';
import { dossierKey, isPartyTo, stateSince, type Case, type Deadline, type Dossier, type Step } from './case.ts';
import { logWrite, type LogEntry } from './case-log.ts';
import type { FlowTables } from './flow-tables.ts';
import { listWrites } from './lists.ts';
import type { Decision, Outgoing, Profile, Signal } from './profile.ts';
import { RangeRegister } from './range-register.ts';

export const SIGNAL = 'signal';
const FEW_SIGNALS = 10;

/** A decision, with the journal's account of what caused it. */
export interface Change<R> {
  readonly dossier: Dossier;
  readonly cause: Omit<JournalEntry, 'sent'>;
  readonly decision: Decision;
  readonly reference: R;
}

/** The engine's rows for one change: the case's next version, the journal's entry, the outbox, and the due rows. */
export async function writesOf<R>(
  platform: Platform,
  profile: Profile<R>,
  tables: FlowTables,
  change: Change<R>,
): Promise<{ writes: Write[]; sent: readonly SentMessage[] }> {
  const { service } = profile;
  const { dossier, cause, decision, reference } = change;
  const { id: caseId, stored } = dossier;
  const { at } = cause;
  const before = stored?.data ?? { entries: 0, letters: 0 };
  const [entries, current] = [before.entries + 1, decision.case ?? dossier.case];

  const opened = before.opened ?? (current && Date.now());
  // A stranger's refusal is numbered as if there were no case, or its id would tell that there is one.
  const isNumbered =
    opened !== undefined && (decision.case !== undefined || !decision.refusal || isPartyTo(current!, cause.actor));

  const { send = [] } = decision;
  const encode = (message: Outgoing, index: number): string =>
    message.body ?? profile.encode(message, reference, at, { caseId, letter: before.letters + index + 1 });
  const sent = send.map((message, index) => ({
    id: isNumbered ? letterId(opened, caseId, before.letters + index + 1) : letterId(Date.now(), caseId, index),
    type: message.type,
    to: [...new Set(message.to)],
    body: encode(message, index),
    channel: profile.channelOf?.(message, current),
    attachments: message.attachments,
  }));
  const journalled = sent.map((message, index) => {
    const redacted = profile.redact?.(send[index]!);
    return redacted ? { ...message, body: encode(redacted, index) } : message;
  });
  const entry = { sent: journalled, ...cause };
  const recipients = [...new Set(sent.flatMap(({ to }) => to))];
  const writes = [
    await journalWrite(platform, caseStream(service, caseId), entry, entries),
    logWrite(service, logEntryOf(change, entries, recipients)),
    ...(profile.followUp?.({ caseId, entry: entries, sent, at }, reference) ?? []),
  ];
  const broadcasts: Broadcast[] = [];
  for (const [index, { id, to, type, channel, attachments, body }] of sent.entries()) {
    const letter = { type, channel, attachments, at, body: await pack(platform.files, service, body) };
    const { broadcast, onDelivery: signal } = send[index]!;
    const isParty = (party: string): boolean => current !== undefined && isPartyTo(current, party);
    const waits = (party: string): boolean => broadcast === true && !isParty(party);
    const copyFor = (party: string): Letter => (signal && isParty(party) ? amended(letter, { signal }) : letter);
    writes.push(...to.flatMap((party) => (waits(party) ? [] : [post({ service, party }, id, copyFor(party))])));
    if (to.some(waits)) broadcasts.push({ id, letter, to: to.filter(waits) });
  }
  writes.push(
    ...broadcastWrites(service, { caseId, entry: entries, at }, broadcasts),
    ...signalWrites(service, `${caseId}.${entries}`, at, decision.signals ?? []),
    ...(decision.register
      ? await new RangeRegister(platform.store, service).writesOf(caseId, decision.register, at)
      : []),
  );
  let { content } = before;
  if (decision.case) {
    content = await pack(platform.files, service, {
      case: decision.case,
      history: [...dossier.history, stepOf(entry, decision.case)],
    });
    writes.push(
      ...timerWrites(service, dossier.case, decision.case),
      ...listWrites(profile, tables, {
        before: dossier.case,
        after: decision.case,
        opened: dossier.history[0]?.at ?? at,
      }),
    );
  }
  const after = amended(before, {
    opened,
    entries,
    letters: before.letters + sent.length,
    content,
    ...(decision.spendsId && { spent: true }),
  });
  return { writes: [put(dossierKey(service, caseId), after, stored?.revision ?? ABSENT), ...writes], sent };
}

/** A few signals get a row each, and run side by side. More would crowd the commit, so they share one. */
function signalWrites(service: string, cause: string, at: Instant, signals: readonly Signal[]): Write[] {
  const groups = signals.length > FEW_SIGNALS ? [signals] : signals.map((signal) => [signal]);
  return groups.map((group, index) =>
    schedule({ service, lane: 'hub', at, kind: SIGNAL, id: `${group[0]!.caseId}#${cause}.${index}` }, group),
  );
}

const stepOf = ({ at, event, actor, sent = [] }: JournalEntry, { state }: Case): Step => ({
  at,
  event,
  actor,
  state,
  sent: sent.map(({ type, to }) => ({ type, to })),
});

function logEntryOf({ dossier, cause, decision }: Change<unknown>, entry: number, to: readonly string[]): LogEntry {
  const { at, actor, event, outcome } = cause;
  const { case: next, refusal, measures } = decision;
  const change = next && {
    flow: next.flow,
    parties: next.parties,
    from: dossier.case?.state,
    since: stateSince(dossier),
    to: next.state,
  };
  return { at, caseId: dossier.id, entry, actor, event, outcome, reason: refusal?.reason, to, change, measures };
}

/** Keeps one due row for each deadline. */
function timerWrites(service: string, before: Case | undefined, after: Case): Write[] {
  const due = ([timer, at]: [string, Instant]): Due => ({
    service,
    lane: 'hub',
    at,
    kind: TIMER,
    id: `${after.id}#${timer}`,
  });
  const onlyIn = (one: Case | undefined, other: Case | undefined): Due[] =>
    Object.entries(one?.deadlines ?? {})
      .filter(([timer, at]) => other?.deadlines[timer] !== at)
      .map(due);
  return [
    ...onlyIn(before, after).map((ended) => remove(dueKey(ended))),
    ...onlyIn(after, before).map((started) => schedule(started, after.id)),
  ];
}

/** Every deadline of every case, soonest first. */
export async function* runningTimers(store: Store, service: string): AsyncGenerator<Deadline & { caseId: string }> {
  for await (const { key } of dueRows(store, [service], 'hub', END_OF_TIME)) {
    const { kind, id, at } = dueOf(key)!;
    const [caseId = '', timer = ''] = id.split('#');
    if (kind === TIMER) yield { caseId, timer, at };
  }
}
