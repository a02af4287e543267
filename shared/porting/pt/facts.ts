import type { Platform } from '../../platform/platform.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Context as AnyContext } from '../profile.ts';
import { RangeRegister } from '../range-register.ts';
import { setKey } from '../sets.ts';
import { ENDED } from './flows.ts';
import { loadReference, planAt, type Reference } from './reference.ts';
import { orderName, rangeIn, type Message, type Order, type PtCase } from './rules/case.ts';
import type { OrderFacts } from './rules/coherent.ts';
import { rangeFault, type Opening, type Routing } from './rules/holding.ts';
import { rangeAsked, reportAsked, type QueryFacts } from './rules/information.ts';
import type { QuarantineFacts } from './rules/return-numbers.ts';
import { PT } from './service.ts';
import { REPORTS } from './wire/parameters.ts';

// The reads that the rules rest on.

type Context = AnyContext<Reference>;

export const registerIn = (store: Store): RangeRegister<Routing> => new RangeRegister(store, PT);

const readOrder = ({ work }: Context, name: string): Promise<Order | undefined> =>
  work.guard(setKey<Order['terms']>(PT, name));

async function activeOrder(context: Context, { sender, fields }: Message): Promise<Order | undefined> {
  const order = await readOrder(context, orderName(sender, fields));
  for (const { caseId } of order?.parts ?? []) {
    const part = await context.otherCase(caseId);
    if (part && !ENDED.includes(part.state)) return order;
  }
  return undefined;
}

/** The message's range must have passed `rangeFault`. */
export async function openingFacts(context: Context, message: Message): Promise<Opening> {
  const { platform, reference, caseId: id, now } = context;
  const range = rangeIn(message.fields);
  const { held, waiting } = await context.survey([range]);
  const [plan, entries, order] = await Promise.all([
    planAt(platform, now),
    registerIn(platform.store).over([range], now),
    activeOrder(context, message),
  ]);
  return { id, reference, held, waiting, blocks: plan.over(range), entries, order };
}

/** No other request can take the order number while this part is active, so the row is its own. */
export const orderFacts = async (context: Context, { data }: PtCase): Promise<OrderFacts> => ({
  reference: context.reference,
  order: (await readOrder(context, orderName(data.initiator, data.terms)))!,
});

export async function quarantineFacts(context: Context, { claim }: PtCase): Promise<QuarantineFacts> {
  const { held } = await context.survey(claim!.numbers);
  return {
    reference: context.reference,
    held,
    entries: await registerIn(context.platform.store).history(claim!.numbers),
  };
}

export async function queryFacts(context: Context, message: Message): Promise<QueryFacts> {
  const { platform, reference, caseId } = context;
  const { fields } = message;
  const range = reportAsked(fields) === REPORTS.history ? rangeAsked(fields) : undefined;
  const entries = range && !rangeFault(range) ? await registerIn(platform.store).history([range]) : [];
  return { id: caseId, reference, entries, order: await activeOrder(context, message) };
}

/** The flows that last had an order number, of whichever provider. */
export async function flowsOfOrder(platform: Platform, NumeroOrdemPrestador: string): Promise<string[]> {
  const { participants } = await loadReference(platform);
  const keys = [...participants.keys()].map((code) => setKey(PT, orderName(code, { NumeroOrdemPrestador })));
  return (await platform.store.getMany(keys)).flatMap((row) => row?.data.parts.map(({ caseId }) => caseId) ?? []);
}
