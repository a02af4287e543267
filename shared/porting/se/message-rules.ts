import { rule, type Rule } from '../profile.ts';
import { claimFacts, noticeFacts, numberFacts, orderFacts, plainFacts, queryFacts, renumberingFacts } from './facts.ts';
import type { SeReference } from './reference.ts';
import { misaddressed, type SendableType } from './rules/addressing.ts';
import { acknowledge } from './rules/announcement.ts';
import { disconnect, remove } from './rules/disconnection.ts';
import { answerInquiry, inquire } from './rules/inquiry.ts';
import { complain, passOn } from './rules/notices.ts';
import { amend, charge, isTakenUpAgain, order, respond } from './rules/order.ts';
import type { Port } from './rules/port.ts';
import { query, requestCopy } from './rules/queries.ts';
import { renumber } from './rules/renumbering.ts';
import { report } from './rules/reports.ts';
import { keepNumbers } from './rules/transfer.ts';
import type { Message } from './wire/messages.ts';

const [ordering, amending] = [rule(orderFacts, order), rule(plainFacts, amend)];
const [responding, acknowledging] = [rule(plainFacts, respond), rule(plainFacts, acknowledge)];
const [reporting, renumbering] = [rule(claimFacts, report), rule(renumberingFacts, renumber)];
const passingOn = rule(noticeFacts, passOn);

const RULES: { [T in SendableType]: Rule<SeReference, Message<T>> } = {
  A1: rule(numberFacts, inquire),
  A2: rule(plainFacts, answerInquiry),
  B1: ordering,
  B2: responding,
  C1: (current, message, context) => (isTakenUpAgain(current as Port) ? ordering : amending)(current, message, context),
  C2: responding,
  C3: amending,
  C4: responding,
  D1: amending,
  D2: responding,
  K1: reporting,
  K2: reporting,
  K3: rule(claimFacts, keepNumbers),
  K4: acknowledging,
  K9: passingOn,
  L1: rule(plainFacts, charge),
  P3: rule(queryFacts, query),
  P5(current, message, context) {
    const isForHub = message.receiver === context.reference.settings.hubCode;
    return (isForHub ? renumbering : passingOn)(current, message, context);
  },
  P10: rule(plainFacts, requestCopy),
  Q1: rule(claimFacts, disconnect),
  Q2: rule(claimFacts, remove),
  Q5: acknowledging,
  Z1: rule(plainFacts, complain),
};

/** Decides on any message that a user may send. */
export const messageRule: Rule<SeReference, Message<SendableType>> = async (current, message, context) =>
  misaddressed(message, context.reference) ?? RULES[message.type](current, message as never, context);
