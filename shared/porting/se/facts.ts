import { END_OF_TIME } from '../../platform/time/instant.ts';
import type { Context } from '../profile.ts';
import { setKey, type CaseSet } from '../sets.ts';
import type { SeReference } from './reference.ts';
import { holdingOf, type Holding } from './register/holding.ts';
import { partsOfPorting } from './register/portings.ts';
import { recordsIn, registerOf, type Listed } from './register/records.ts';
import { setNameOf, type SetFacts } from './rules/coherent.ts';
import { hasEnded, type Port } from './rules/port.ts';
import type { Facts, NumberFacts } from './rules/process.ts';
import { SE } from './service.ts';
import { newRangeOf, rangeOf } from './wire/check.ts';
import type { Message } from './wire/messages.ts';

// The reads that the rules rest on.

type Reading = Context<SeReference>;
type Numbered = Parameters<typeof rangeOf>[0];

export const plainFacts = ({ reference, caseId }: Reading): Facts => ({ reference, caseId });

export const numberFacts = async (context: Reading, _: unknown, message: Numbered): Promise<NumberFacts> => ({
  ...plainFacts(context),
  holding: await holdingOf(context, rangeOf(message)),
});

export async function claimFacts(context: Reading, current: Port | undefined, message: Numbered): Promise<NumberFacts> {
  // A change may name fewer numbers than the case holds already.
  const { held } = await context.survey([rangeOf(message), ...(current?.claim?.numbers ?? [])]);
  return { ...(await numberFacts(context, current, message)), isBusy: held.length > 0 };
}

export async function renumberingFacts(
  context: Reading,
  _: unknown,
  message: Message<'P5'>,
): Promise<NumberFacts & { newHolding: Holding }> {
  const { held } = await context.survey([rangeOf(message), newRangeOf(message)]);
  const [facts, newHolding] = await Promise.all([
    numberFacts(context, _, message),
    holdingOf(context, newRangeOf(message)),
  ]);
  return { ...facts, newHolding, isBusy: held.length > 0 };
}

async function hasLivePart(context: Reading, { parts }: CaseSet<null>): Promise<boolean> {
  for (const { caseId } of parts) {
    const part = await context.otherCase(caseId);
    if (part && !hasEnded(part)) return true;
  }
  return false;
}

export async function orderFacts(
  context: Reading,
  _: unknown,
  message: Message<'B1' | 'C1'>,
): Promise<NumberFacts & SetFacts> {
  const key = setKey<null>(SE, setNameOf(message.sender, message.portingId));
  const [facts, set] = await Promise.all([numberFacts(context, _, message), context.work.get(key)]);
  // An order that is placed anew on the same day has the Porting ID of the one whose parts were all cancelled.
  const isAnew = set && message.type === 'B1' && Number(message.sequenceOrderNumber) <= 1;
  return { ...facts, set: isAnew && !(await hasLivePart(context, set)) ? undefined : set };
}

export const setFacts = async (context: Reading, { parties, data }: Port): Promise<SetFacts> => ({
  ...plainFacts(context),
  set: await context.work.guard(setKey<null>(SE, setNameOf(parties.recipient!, data.portingId))),
});

/** Who serves the numbers now, and who will once all that is agreed has happened. */
export async function noticeFacts(
  context: Reading,
  _: unknown,
  message: Message<'K9' | 'P5'>,
): Promise<Facts & { servers: (string | undefined)[] }> {
  const later = message.type === 'P5' ? newRangeOf(message) : rangeOf(message);
  const holdings = [holdingOf(context, rangeOf(message)), holdingOf({ ...context, now: END_OF_TIME }, later)];
  return { ...plainFacts(context), servers: (await Promise.all(holdings)).map(({ holder }) => holder) };
}

/** Section 10.25: the Porting ID counts only where the label has no number. */
export async function queryFacts(
  context: Reading,
  _: unknown,
  { firstNumber: from, lastNumber: to, portingId }: Message<'P3'>,
): Promise<Facts & { records: Listed[] }> {
  const { store } = context.platform;
  const ranges = from && to ? [{ from, to }] : await partsOfPorting(store, portingId!);
  const records = recordsIn(await registerOf(store).history(ranges), context.now);
  return { ...plainFacts(context), records: records.filter((record) => from ?? record.portingId === portingId) };
}
