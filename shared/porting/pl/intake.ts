import { Problem, validated } from '../../platform/http/problem.ts';
import { put, type Key } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { Reader, Reading, ReadingAids } from '../desk.ts';
import type { Inbound, Rule } from '../profile.ts';
import { because, PACKAGE_CODES } from './codes.ts';
import { masked, MESSAGE_RULES } from './profile.ts';
import { readSharing } from './ranges/sharing.ts';
import { loadReference, operatorOf, type Reference, type Settings } from './reference.ts';
import type { Message } from './rules/case.ts';
import { formFault } from './rules/checks.ts';
import { PL } from './service.ts';
import { timeOf } from './times.ts';
import { writeContent } from './wire/content.ts';
import type { Exchange, Fields, InboundType } from './wire/messages.ts';
import { schemaOf } from './wire/schema.ts';

export const eventArea = `${PL}.event`;

/** Holds the fingerprint of the message that took an event-id. */
const eventKey = (id: string): Key<string> => ({ pk: `${eventArea}#${id}`, sk: 'event' });

/** A message takes its event-id if it changes a case, so a refused one can be corrected and sent again. */
const takingId =
  (decide: Rule<Reference, Message>, fingerprint: string): Rule<Reference, Message> =>
  async (current, message, context) => {
    const key = eventKey(message.fields['event-id']);
    if (await context.work.get(key)) return { refusal: because('EVENT_ID_USED', 'event-id') };
    const decision = await decide(current, message, context);
    return decision.case ? { ...decision, writes: [...(decision.writes ?? []), put(key, fingerprint)] } : decision;
  };

/** Where a message came from. */
export interface Origin {
  /** The same for a resend, and for nothing else. */
  readonly place: string;
  readonly staff?: string;
  /** An earlier message of its package has its event-id. */
  readonly isTwin?: boolean;
}

export async function readExx(
  message: Message,
  origin: Origin,
  aids: ReadingAids<Reference>,
): Promise<Reading<Reference>> {
  const { type, sender, fields, kind } = message;
  const fingerprint = aids.digest('resend', `${sender} ${type} ${origin.place}`);
  const inbound: Inbound<Message> = {
    ...{ caseId: fields['case-id'], type, sender, staff: origin.staff, message, fingerprint },
    received: {
      body: writeContent({ type, fields: masked(fields) }),
      digest: aids.digest('journal', writeContent({ type, fields })),
    },
    // A package is worked on again after a crash, and must then send no second E16.
    refusalStands: kind !== undefined,
  };
  // Whether another operator has used an id is none of the sender's business.
  const taker = fields['event-id'].startsWith(sender) && (await aids.platform.store.get(eventKey(fields['event-id'])));
  const refusal =
    (origin.isTwin ? because('EVENT_ID_TWICE', 'event-id') : undefined) ??
    (taker && taker.data !== fingerprint ? because('EVENT_ID_USED', 'event-id') : undefined) ??
    formFault(message);
  const outcome = refusal ? { refusal } : { rule: takingId(MESSAGE_RULES[type], fingerprint) };
  return { inbound: inbound as Inbound<never>, ...outcome };
}

/** Why the hub takes no Exx message just now, with the code that a package gets. */
export function closure(settings: Settings, now: Instant): { reason: number; description: string } | undefined {
  const { intakeFrom, intakeUntil, isSuspended } = settings;
  if (timeOf(now) < intakeFrom || timeOf(now) >= intakeUntil)
    return { reason: PACKAGE_CODES.OUT_OF_HOURS, description: 'Paczka otrzymana poza godzinami przetwarzania' };
  return isSuspended ? { reason: PACKAGE_CODES.SUSPENDED, description: 'Wstrzymano proces NP' } : undefined;
}

/** One message as JSON, which is Portico's stand-in for the hub's portal. */
export const readJson: Reader<Reference> = async (arrival, aids) => {
  if (arrival.form !== 'json') throw new Error('Packages have a way of their own.');
  const { sender, staff, json, text } = arrival;
  const type = arrival.type as InboundType | Exchange['type'];
  const [reference, arrivedAt] = await Promise.all([loadReference(aids.platform), aids.platform.clock.now()]);
  if (!operatorOf(reference, sender)) throw new Problem(403, 'Your operator has been removed from the hub.');
  const checked: unknown = validated(schemaOf(type), json, 'The body');
  if (type === 'X01' || type === 'X02')
    return readSharing({ sender, staff, via: 'json', exchange: { type, fields: checked } as Exchange, text }, aids);

  const { intakeFrom, intakeUntil } = reference.settings;
  const closed = closure(reference.settings, arrivedAt);
  if (closed) {
    const isLate = closed.reason === PACKAGE_CODES.OUT_OF_HOURS;
    const cause = isLate ? `The hub takes messages from ${intakeFrom} to ${intakeUntil}.` : 'Porting is suspended.';
    throw new Problem(409, cause, { reasonCode: String(closed.reason) });
  }
  const fields = checked as Fields;
  // A form that is sent again has a later event-date.
  const place = writeContent({ type, fields: { ...fields, 'event-date': '' } });
  return readExx({ type, sender, fields, arrivedAt }, { place, staff }, aids);
};
