import { badFields, describeFaults, Problem, type FieldFault } from '../../platform/http/problem.ts';
import type { Arrival, Reader, Reading, ReadingAids } from '../desk.ts';
import type { Inbound, Refusal } from '../profile.ts';
import { refuse } from './causes.ts';
import { caseOfHubMessage, idOf } from './ids.ts';
import { messageRule } from './message-rules.ts';
import { loadReference, type SeReference } from './reference.ts';
import { canGoToHub, isSendable, type SendableType } from './rules/addressing.ts';
import { checkMessage } from './wire/check.ts';
import { directoryNumber, messageId } from './wire/fields.ts';
import { readFrame, writeFrame, type Draft } from './wire/frame.ts';
import { parametersOf } from './wire/json.ts';
import { isMessageType, type Message } from './wire/messages.ts';
import { masked } from './wire/redact.ts';
import { show } from './wire/show.ts';

type Aids = ReadingAids<SeReference>;

function caseIdOf(message: Message<SendableType>): string {
  const { type, sender, receiver, messageId } = message;
  if (type === 'K4' || type === 'Q5')
    return caseOfHubMessage(message.oppositeMessageId) ?? idOf('stray', sender, messageId);
  if (type === 'A2') return idOf('message', receiver, sender, message.oppositeMessageId);
  // The parts of a coherent order share their Porting ID, and only B1, C1 and C3 have counters.
  if (type !== 'K3' && type !== 'P3' && 'portingId' in message)
    return idOf('port', message.portingId, message.firstNumber);
  return idOf('message', sender, receiver, messageId);
}

/** A message that reaches no case. It could hold anything anywhere, so only well-formed parts of its label are kept. */
function stray(arrival: Arrival, { type = '', fields }: Draft, refusal: Refusal, digest: string): Reading<SeReference> {
  const { sender, staff } = arrival;
  const numbers = [fields.firstNumber, fields.lastNumber].map((number) => directoryNumber.safeParse(number).data);
  const [firstNumber, lastNumber] = numbers.includes(undefined) ? [] : numbers;
  const message = { messageId: messageId.safeParse(fields.messageId).data, firstNumber, lastNumber };
  const inbound: Inbound = {
    caseId: idOf('stray', sender, message.messageId ?? ''),
    type: isMessageType(type) ? type : 'unreadable',
    sender,
    staff,
    message,
    fingerprint: digest,
    received: { digest },
  };
  return { inbound: inbound as Inbound<never>, refusal };
}

const badParameters = (faults: readonly FieldFault[]): Refusal =>
  refuse('BAD_PARAMETER', faults[0]?.field, describeFaults(faults)).refusal;

function fromFrame(bytes: Buffer): { message: Message } | { draft: Draft; refusal: Refusal } {
  const draft = readFrame(bytes);
  const badFrame = (cause: string) => ({ draft, ...refuse('BAD_FRAME', undefined, cause) });
  if (draft.status === 'short') return badFrame('It ends before its closing flag');
  if (draft.status === 'broken') return badFrame(draft.cause);
  if (draft.length < bytes.length) return badFrame('Octets follow its closing flag');
  const checked = checkMessage(draft.type, draft.fields);
  return 'faults' in checked ? { draft, refusal: badParameters(checked.faults) } : checked;
}

async function fromJson(
  { type, json, sender }: Arrival & { form: 'json' },
  { platform }: Aids,
): Promise<{ message: Message }> {
  if (!isSendable(type)) throw new Problem(404, 'A participant sends no message of that type.');
  const [now, reference] = await Promise.all([
    platform.clock.now(),
    canGoToHub(type) ? loadReference(platform) : undefined,
  ]);
  const checked = checkMessage(type, parametersOf(type, json, { sender, now, hubCode: reference?.settings.hubCode }));
  if ('faults' in checked) throw badFields(checked.faults);
  return checked;
}

export const readMessage: Reader<SeReference> = async (arrival, aids) => {
  const { sender, staff } = arrival;
  const digest = aids.digest('journal', arrival.form === 'json' ? arrival.text : arrival.bytes.toString('latin1'));
  const read = arrival.form === 'json' ? await fromJson(arrival, aids) : fromFrame(arrival.bytes);
  if ('refusal' in read) return stray(arrival, read.draft, read.refusal, digest);

  const { message } = read;
  const { type, version } = message;
  const draft = { type, fields: message };
  if (message.sender !== sender) return stray(arrival, draft, refuse('FALSE_SENDER', 'sender').refusal, digest);
  if (!isSendable(type)) return stray(arrival, draft, refuse('HUB_MESSAGE').refusal, digest);
  // A reminder differs from its original in these three alone (section 6.11).
  const content = writeFrame(type, { ...message, timestamp: '', version: '', previousTimestamp: '' });
  const hubCode = type === 'Z1' ? (await loadReference(aids.platform)).settings.hubCode : undefined;
  const inbound: Inbound = {
    caseId: caseIdOf(message as Message<SendableType>),
    type,
    sender,
    staff,
    message,
    fingerprint: aids.digest('resend', content),
    stamp: version,
    received: { body: show(writeFrame(type, masked(type, message, hubCode) ?? message)).text, digest },
  };
  return { inbound: inbound as Inbound<never>, rule: messageRule };
};
