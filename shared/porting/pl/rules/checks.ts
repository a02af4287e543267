import { MINUTE } from '../../../platform/time/instant.ts';
import type { Refusal } from '../../profile.ts';
import { because } from '../codes.ts';
import { operatorOf, type Reference } from '../reference.ts';
import { instantIn } from '../times.ts';
import { HOSTS, type Element, type InboundType } from '../wire/messages.ts';
import type { Message } from './case.ts';

// The checks that several messages share.

// No two clocks agree, and 100 would lose the case.
const CLOCKS_DIFFER_BY = 5 * MINUTE;

const OPENERS: readonly InboundType[] = ['E03', 'E14', 'E23'];
const FROM_DONOR: readonly InboundType[] = ['E06', 'E13', 'E14', 'E17'];

/** Whether the message names its sender in the role that sends it. */
export function roleFault({ type, sender, fields }: Message): Refusal | undefined {
  if (FROM_DONOR.includes(type)) return fields.donor === sender ? undefined : because('NOT_DONOR', 'donor');
  return fields.recipient === sender ? undefined : because('NOT_RECIPIENT', 'recipient');
}

/** What is wrong with a message whatever its case, and opens none. */
export function formFault(message: Message): Refusal | undefined {
  const { type, sender, fields, arrivedAt } = message;
  if (!fields['event-id'].startsWith(sender)) return because('FOREIGN_EVENT_ID', 'event-id');
  const [malformed] =
    Object.entries(fields).find(([name, text]) => name.endsWith('-date') && instantIn(text) === undefined) ?? [];
  if (malformed) return because('BAD_DATE', malformed, "Write YYYY-MM-DDTHH:MM:SS in Warsaw's time, with no zone.");
  if (instantIn(fields['event-date'])! > arrivedAt + CLOCKS_DIFFER_BY) return because('BAD_DATE', 'event-date');
  if (!OPENERS.includes(type)) return roleFault(message);
  return fields['case-id'].startsWith(sender) ? undefined : because('FOREIGN_CASE_ID', 'case-id');
}

export function hostFault({ fields }: Message, reference: Reference): Refusal | undefined {
  const unknown = HOSTS.find((name) => !operatorOf(reference, fields[name]!));
  return unknown && because('MISMATCH', unknown, `No operator has the id ${fields[unknown]}.`);
}

export function routingFault(routingNumber: string, reference: Reference): Refusal | undefined {
  for (const { code, routingNumbers } of reference.participants.values())
    if (routingNumbers?.includes(routingNumber) && operatorOf(reference, code)) return undefined;
  return because('UNKNOWN_ROUTING', 'routing-number');
}

export function connectionFault(named: Partial<Record<Element, string>>, reference: Reference): Refusal | undefined {
  const absent = (['recipient', 'donor', ...HOSTS] as const).find(
    (name) => (reference.participants.get(named[name] ?? '')?.status ?? 'connected') !== 'connected',
  );
  return absent && because('DISCONNECTED', absent);
}
