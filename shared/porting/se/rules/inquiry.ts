import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { counting, deadlineMissed } from '../../report/figures.ts';
import { rangeOf } from '../wire/check.ts';
import type { Message } from '../wire/messages.ts';
import { changed, lengthOf, relay, type NumberFacts, type Process } from './process.ts';

// Section 6.1. An inquiry reserves nothing.

export type Inquiry = Process<{ readonly messageId: string }>;

export function inquire(
  before: Inquiry | undefined,
  message: Message<'A1'>,
  { reference, caseId, holding: { kind } }: NumberFacts,
  now: Instant,
): Decision {
  const { sender, receiver, messageId, portingTime } = message;
  const inquiry: Inquiry = {
    id: caseId,
    flow: 'inquiry',
    state: 'INQUIRY_SENT',
    parties: { recipient: sender, donor: receiver },
    // When the sender's own two reminders have run out (section 6.11).
    deadlines: { T3: now + lengthOf(reference, kind, 'T1', 'T2', 'T3', 'T3') },
    data: { kind, named: before?.data.named ?? [rangeOf(message)], messageId, request: { portingTime } },
  };
  return { case: inquiry, send: [relay(message)] };
}

export const answerInquiry = (inquiry: Inquiry, message: Message<'A2'>): Decision => ({
  case: changed(inquiry, {
    state: 'ANSWERED',
    deadlines: { T3: undefined },
    data: { rejectCodes: message.rejectCauses?.map(({ code }) => code) },
  }),
  send: [relay(message)],
});

export const giveUpInquiry = (inquiry: Inquiry): Decision => ({
  case: changed(inquiry, { state: 'UNANSWERED', deadlines: { T3: undefined } }),
  measures: counting(deadlineMissed('T3', inquiry.parties.donor!)),
});
