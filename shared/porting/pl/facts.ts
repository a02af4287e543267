import { put } from '../../platform/store/store.ts';
import { dossierKey, loadDossier } from '../case.ts';
import { single } from '../number-ranges.ts';
import type { Context as AnyContext } from '../profile.ts';
import { isUnsent } from './delivery/lines.ts';
import { retailRight } from './ranges/rights.ts';
import { operatorOf, sitesOf, type Reference } from './reference.ts';
import { isExx, type Message, type PlCase } from './rules/case.ts';
import type { CaseFacts } from './rules/follow-port.ts';
import type { Setting } from './rules/move.ts';
import type { NumberFacts, OpeningFacts } from './rules/number.ts';
import { PL } from './service.ts';
import { registerIn } from './serving.ts';

// The reads that the rules rest on.

type Context = AnyContext<Reference>;

export const settingOf = ({ reference, letters }: Context): Setting => ({ reference, letters });

async function numberFacts(context: Context, number: string): Promise<NumberFacts> {
  const { platform, now } = context;
  const { holders } = await context.survey([single(number)]);
  const [[right], [entry]] = await Promise.all([
    retailRight(platform, [number], now),
    registerIn(platform.store).over([single(number)], now),
  ]);
  const ported = entry?.serving.routingNumber ? entry.serving : undefined;
  return { ...settingOf(context), right, ported, changedAt: entry?.since, rivals: holders.filter(isExx) };
}

export async function openingFacts(context: Context, _: undefined, { fields }: Message): Promise<OpeningFacts> {
  const facts = await numberFacts(context, fields.dirnum);
  // Read again, since a pin needs the very revision that was judged.
  const rivals = await Promise.all(facts.rivals.map(({ id }) => loadDossier(context.platform, PL, id)));
  return {
    ...facts,
    rivals: rivals.map((rival) => rival.case as PlCase),
    pins: rivals.map(({ id, stored }) => put(dossierKey(PL, id), stored!.data, stored!.revision)),
  };
}

export async function caseFacts(context: Context, { id, data }: PlCase, { sender }: Message): Promise<CaseFacts> {
  const facts = await numberFacts(context, data.request.dirnum);
  const awaitsIt =
    !data.ended &&
    data.pending?.to.includes(sender) === true &&
    sitesOf(operatorOf(context.reference, sender), data.kind).length > 0;
  return {
    ...facts,
    isEarly: awaitsIt && (await isUnsent(context.platform, { party: sender, stream: data.kind }, id)),
  };
}
