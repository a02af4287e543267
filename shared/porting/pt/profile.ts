import type { Instant } from '../../platform/time/instant.ts';
import { referenceOnly, rule, type Context, type Decision, type Profile, type Rule } from '../profile.ts';
import { openingFacts, orderFacts, quarantineFacts, queryFacts } from './facts.ts';
import { flows } from './flows.ts';
import { loadReference, type Reference } from './reference.ts';
import { confirmPort, rejectPort, remindHolder } from './rules/answer-port.ts';
import { cancel, closeCancellation } from './rules/cancel.ts';
import { numbersOf, rangeIn, type Message, type PtCase } from './rules/case.ts';
import { changeNrn } from './rules/change-nrn.ts';
import { giveUp, hearOfSet } from './rules/coherent.ts';
import { confirmCancellation, confirmNotice, confirmUpdate } from './rules/confirm.ts';
import { rangeFault, type Opening } from './rules/holding.ts';
import { ask, deliver } from './rules/information.ts';
import { errorFor, reword } from './rules/refusals.ts';
import { requestPort } from './rules/request-port.ts';
import { announceMore, closeReturn, endQuarantine, hearOfPort, returnNumbers } from './rules/return-numbers.ts';
import { closeWindow, conclude, lock, openWindow, updateUnasked } from './rules/window.ts';
import { PT } from './service.ts';
import { writeLines } from './wire/lines.ts';
import { tableFromHub, type InboundType, type OutboundType } from './wire/messages.ts';
import type { Fields } from './wire/parameters.ts';
import { stampOf } from './wire/times.ts';

/** A range that is reversed or too wide is refused before anything is read for it. */
const opening =
  (decide: (message: Message, facts: Opening, now: Instant) => Decision): Rule<Reference, Message> =>
  async (_, message, context) => {
    const refusal = rangeFault(rangeIn(message.fields));
    return refusal ? { refusal } : decide(message, await openingFacts(context, message), context.now);
  };

const confirming = (decide: (current: PtCase, message: Message, now: Instant) => Decision): Rule<Reference, Message> =>
  rule(referenceOnly, (current: PtCase, message: Message, _, now) => decide(current, message, now));

export const MESSAGE_RULES: Readonly<Record<InboundType, Rule<Reference, Message>>> = {
  '001': opening(requestPort),
  '002': opening(returnNumbers),
  '003': opening(changeNrn),
  '005': rule(orderFacts, confirmPort),
  '008': rule(referenceOnly<Reference>, conclude),
  '009': rule(referenceOnly<Reference>, conclude),
  '011': confirming(confirmUpdate),
  '012': rule(referenceOnly<Reference>, cancel),
  '013': confirming(confirmCancellation),
  '015': confirming(confirmNotice),
  '016': async (_, message, context) => ask(message, await queryFacts(context, message), context.now),
  '018': rule(orderFacts, rejectPort),
};

/** The rule of a timer or a signal that brings no input of its own. */
const event = <F>(
  load: (context: Context<Reference>, current: PtCase) => F | Promise<F>,
  decide: (current: PtCase, facts: F, now: Instant) => Decision,
): Rule<Reference, never> => rule(load, (current: PtCase, _, facts, now) => decide(current, facts, now));

const plain = (decide: (current: PtCase, reference: Reference, now: Instant) => Decision): Rule<Reference, never> =>
  event(referenceOnly, decide);

const scheduled = {
  T7: plain(openWindow),
  T14: plain(updateUnasked),
  T8: rule(referenceOnly<Reference>, closeWindow),
  T10: plain(closeCancellation),
};

export const profile: Profile<Reference> = {
  service: PT,
  flows,
  rules: {
    port: {
      T2: event(orderFacts, giveUp('T2')),
      T3: plain(remindHolder),
      LAPSE: event(orderFacts, giveUp('LAPSE')),
      SET: event(orderFacts, hearOfSet),
      T9: plain(lock),
      ...scheduled,
    },
    'nrn-change': { T13: plain(lock), ...scheduled },
    return: {
      PORT: event(quarantineFacts, hearOfPort),
      T18: event(quarantineFacts, endQuarantine),
      MORE: plain(announceMore),
      T15: plain(closeReturn),
    },
    query: { FILE: rule(referenceOnly<Reference>, deliver) },
  },
  loadReference,
  encode(message, _, now) {
    const [type, fields] = [message.type as OutboundType, message.fields as Fields];
    return writeLines(type, tableFromHub(type, fields), { ...fields, DataHoraMensagem: stampOf(now) });
  },
  numbersOf: (current) => numbersOf(current as PtCase),
  reword: (refusal, inbound, current) => reword(refusal, inbound, current as PtCase | undefined),
  refusalNotice: ({ message }, refusal, current) => [
    errorFor(message as Message, refusal, current as PtCase | undefined),
  ],
  // A resend is answered with the first copy's 004, and nothing is posted again.
  echo: () => [],
};
