import { hash } from 'node:crypto';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Inbound, Refusal } from '../../profile.ts';
import { because, closes, codeOf, wrongState } from '../codes.ts';
import { PLI_CBD, WARSAW } from '../service.ts';
import type { Fields } from '../wire/messages.ts';
import type { Letter, Message, PlCase } from './case.ts';

/**
 * An E16 or an E40 about the case of another message.
 * @param seed tells it from every other, since no counter is shared
 */
export function fromHub(about: Fields, seed: string, now: Instant, more: Partial<Fields>): Fields {
  const drawn = BigInt(`0x${hash('sha256', seed)}`) % 10n ** 13n;
  return {
    'event-id': PLI_CBD + String(drawn).padStart(13, '0'),
    'event-date': WARSAW.wallClock(now),
    'case-id': about['case-id'],
    dirnum: about.dirnum,
    // An E14 need not name its recipient, and an E23 has no donor.
    recipient: about.recipient ?? PLI_CBD,
    donor: about.donor ?? about.recipient,
    operation: 'INSERT',
    ...more,
  };
}

/** The E16 for a message that changed nothing. One that closes its case is sent by the closing. */
export function refusalNotice(
  { message, fingerprint }: Inbound<Message>,
  { reason }: Refusal,
  current: PlCase | undefined,
  { now, letters }: { now: Instant; letters: number },
): Letter[] {
  const { type, sender, fields, kind = current?.data.kind ?? 'mnp' } = message;
  if (closes(reason, type)) return [];
  const notice = fromHub(fields, `${fingerprint} ${letters}`, now, { reason: codeOf(reason) });
  return [{ type: 'E16', to: [sender], kind, fields: notice }];
}

const AFTER_E12 = ['RECEIVED_E12', 'SENT_E12', 'RECEIVED_E13', 'SENT_E13', 'AWAITING_UPDATE'];

/** Why a message has no place in its case's state. */
export function stateFault({ type, fields }: Message, { flow, state }: PlCase): Refusal {
  if ((type === 'E17' || type === 'E18') && flow === 'port' && AFTER_E12.includes(state)) return because('TOO_LATE');
  const hasEnded = /E1[678]|COMPLETED|CLOSED/.test(state);
  return type === 'E06' && fields.operation === 'INTERVENTION' && hasEnded
    ? because('NOT_REOPENED')
    : wrongState(state);
}

/** Poland's reasons for what the flow table refuses. */
export function reword(refusal: Refusal, message: Message, current: PlCase | undefined): Refusal {
  switch (refusal.reason) {
    case 'ID_IN_USE':
      return because('CASE_ID_USED', 'case-id');
    case 'WRONG_STATE':
      return stateFault(message, current!);
    case 'WRONG_SENDER':
      return because('MISMATCH', refusal.detail, `You are not the case's ${refusal.detail}.`);
    default:
      return because('UNKNOWN_CASE', 'case-id');
  }
}
