import { rule, type Inbound, type Outgoing, type Profile, type Refusal, type Resend } from '../profile.ts';
import { refusalText } from './causes.ts';
import { plainFacts, setFacts } from './facts.ts';
import { flows } from './flows.ts';
import { hubMessageId } from './ids.ts';
import { loadReference, type SeReference } from './reference.ts';
import { remind } from './rules/announcement.ts';
import { endPart, partOverdue, setOverdue } from './rules/coherent.ts';
import { terminate } from './rules/disconnection.ts';
import { giveUpInquiry } from './rules/inquiry.ts';
import { lapse } from './rules/order.ts';
import { relay, type Process } from './rules/process.ts';
import { copied } from './rules/queries.ts';
import { enable } from './rules/renumbering.ts';
import { activate, chase, release } from './rules/reports.ts';
import { completeTransfer } from './rules/transfer.ts';
import { SE } from './service.ts';
import { addressedTo, writeFrame } from './wire/frame.ts';
import type { Label, Message, MessageType } from './wire/messages.ts';
import { masked } from './wire/redact.ts';
import { timestampOf } from './wire/timestamp.ts';

const reminders = { T2: rule(plainFacts, remind), T3: rule(plainFacts, remind) };
const TERMINATION = rule(plainFacts, terminate);

/** What a Z1 names when the faulty message has no readable id. */
const NO_MESSAGE_ID = '0';

function refusalNotice({ type, sender, message }: Inbound, refusal: Refusal): Outgoing[] {
  // Two systems would otherwise trade Z1 for ever.
  if (type === 'Z1') return [];
  const { messageId = NO_MESSAGE_ID, firstNumber, lastNumber } = message as Partial<Label>;
  const fields = { firstNumber, lastNumber, oppositeMessageId: messageId, cause: refusalText(refusal) };
  return [{ type: 'Z1', to: [sender], fields }];
}

/** A reminder (section 6.11) is relayed or answered again. A copy with the same version was only sent twice. */
function echo({ type, sender, message }: Inbound, { isRestamped, sent }: Resend): Outgoing[] {
  if (!isRestamped) return [];
  const { receiver } = message as Message;
  if (sent.some((one) => one.type === type && one.to.includes(receiver))) return [relay(message as Message)];
  return sent
    .filter(({ type, to }) => to.includes(sender) && type !== 'Q4')
    .map(({ type, body }) => ({ type, to: [sender], fields: {}, body }));
}

export const sweden: Profile<SeReference> = {
  service: SE,
  flows,
  rules: {
    port: {
      ...reminders,
      K1K2WAIT: rule(plainFacts, chase),
      RELEASE: rule(plainFacts, release),
      PORTING: rule(plainFacts, activate),
      LAPSE: rule(plainFacts, lapse),
      PORTTIME3: rule(setFacts, partOverdue),
      SET_ENDED: rule(setFacts, endPart),
      SET_OVERDUE: rule(plainFacts, setOverdue),
    },
    inquiry: { T3: rule(plainFacts, giveUpInquiry) },
    removal: { ...reminders, TERMINATION },
    renumbering: { ...reminders, PORTING: rule(plainFacts, enable), TERMINATION },
    transfer: { ...reminders, PORTING: rule(plainFacts, completeTransfer) },
    copy: { COPIED: rule(plainFacts, copied) },
  },
  loadReference,
  encode({ type, to, fields }, { settings }, now, { caseId, letter }) {
    const timestamp = timestampOf(now);
    const label = { sender: settings.hubCode, receiver: to[0], timestamp, version: '1', previousTimestamp: timestamp };
    // A relayed message has its own label, and a reminder its own id and version.
    return writeFrame(type as MessageType, {
      ...label,
      messageId: hubMessageId(caseId, String(letter), now),
      ...fields,
    });
  },
  redact(message) {
    const fields = masked(message.type, message.fields);
    return fields && { ...message, fields };
  },
  numbersOf: (current) => (current as Process).data.named,
  addressed: addressedTo,
  reword: (refusal, { type }, current) =>
    type === 'B1' && current && refusal.reason === 'UNKNOWN_CASE'
      ? { reason: 'ID_IN_USE', field: 'portingId' }
      : refusal,
  refusalNotice,
  echo,
};
