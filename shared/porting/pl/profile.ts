import { single } from '../number-ranges.ts';
import { rule, type Inbound, type Profile, type Rule } from '../profile.ts';
import { ticksFor } from './delivery/ticks.ts';
import { caseFacts, openingFacts, settingOf } from './facts.ts';
import { exxFlows } from './flows.ts';
import { rewordSharing, sharingFlow, sharingNumbers, sharingRules } from './ranges/sharing.ts';
import { loadReference, type Reference } from './reference.ts';
import { close, complete, hearOfDelivery, lapse, loseOperator, type HubRule } from './rules/by-hub.ts';
import { isExx, type Letter, type Message, type PlCase } from './rules/case.ts';
import { confirmPort, orderPort, releaseNumber, stopPort } from './rules/follow-port.ts';
import { refusalNotice, reword } from './rules/notices.ts';
import { requestPort } from './rules/request-port.ts';
import { reroute } from './rules/reroute.ts';
import { checkReturn, returnNumber } from './rules/return-number.ts';
import { PL } from './service.ts';
import { writeContent } from './wire/content.ts';
import type { Content, Fields, InboundType } from './wire/messages.ts';

const opening = (decide: typeof requestPort): Rule<Reference, Message> =>
  rule(openingFacts, (_, message: Message, facts, now) => decide(message, facts, now));

export const MESSAGE_RULES: Readonly<Record<InboundType, Rule<Reference, Message>>> = {
  E03: opening(requestPort),
  E06: rule(caseFacts, confirmPort),
  E12: rule(caseFacts, orderPort),
  E13: rule(caseFacts, releaseNumber),
  E14: opening(returnNumber),
  E17: rule(caseFacts, stopPort),
  E18: rule(caseFacts, stopPort),
  E23: opening(reroute),
  E41: rule(caseFacts, checkReturn),
};

const UNSENT = [
  'UNSENT_E03',
  'UNSENT_E06',
  'UNSENT_E12',
  'UNSENT_E13',
  'UNSENT_E14',
  'UNSENT_E16',
  'UNSENT_E40',
] as const;

const BY_HUB: Readonly<Record<string, HubRule<never>>> = {
  DELIVERED: hearOfDelivery,
  UPDATE: complete,
  NO_E06: lapse('NO_E06', 'donor'),
  NO_E12: lapse('NO_E12', 'recipient'),
  NO_E13: lapse('NO_E13', 'donor'),
  NO_E41: lapse('NO_E41', 'recipient'),
  ...Object.fromEntries(UNSENT.map((timer) => [timer, lapse(timer)])),
  end: close('CLOSED_BY_STAFF'),
  DISPLACE: close('DISPLACED'),
  OPERATOR_LEFT: loseOperator,
};

const exxRules = Object.fromEntries(Object.entries(BY_HUB).map(([event, decide]) => [event, rule(settingOf, decide)]));

export const flows = [...exxFlows, sharingFlow];

/** The subscriber's data is for the donor. The journal, which the hub's staff read, has none of it. */
export const masked = ({ name, ...fields }: Fields): Fields =>
  fields['identifier-value'] ? { ...fields, ...(name && { name: '***' }), 'identifier-value': '***' } : fields;

const isSharing = ({ type }: { type: string }): boolean => type.startsWith('X');

export const profile: Profile<Reference> = {
  service: PL,
  flows,
  rules: { ...Object.fromEntries(exxFlows.map(({ name }) => [name, exxRules])), sharing: sharingRules },
  loadReference,
  encode: ({ type, fields }) => writeContent({ type, fields } as Content),
  redact: (message) => (message.type === 'E03' ? { ...message, fields: masked(message.fields as Fields) } : undefined),
  numbersOf: (current) => (isExx(current) ? [single(current.data.request.dirnum)] : sharingNumbers(current)),
  channelOf: (message) => (isSharing(message) ? 'exchange' : (message as Letter).kind),
  followUp: ticksFor,
  reword: (refusal, inbound, current) =>
    isSharing(inbound)
      ? rewordSharing(refusal, inbound, current)
      : reword(refusal, inbound.message as Message, current as PlCase | undefined),
  // An X01 or an X02 is refused in its call.
  refusalNotice: (inbound, refusal, current, context) =>
    isSharing(inbound)
      ? []
      : refusalNotice(inbound as Inbound<Message>, refusal, current as PlCase | undefined, context),
};
