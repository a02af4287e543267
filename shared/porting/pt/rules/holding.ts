import type { Instant } from '../../../platform/time/instant.ts';
import type { Availability } from '../../locks.ts';
import { compareNumbers, countOf, without, type NumberRange } from '../../number-ranges.ts';
import type { PlanRange } from '../../plan/plan.ts';
import type { Refusal } from '../../profile.ts';
import type { RangeEntry } from '../../range-register.ts';
import { because } from '../codes.ts';
import type { Block, Reference } from '../reference.ts';
import { ids } from '../service.ts';
import { ACTIONS, NUMBER_TYPES, pick, type Fields } from '../wire/parameters.ts';
import { rangeIn, type Message, type Order } from './case.ts';

export const ROUTING = [
  ...(['TipoNumero', 'IDdoador', 'IDdetentor', 'IDreceptor'] as const),
  ...(['NRNactual', 'NRNnovo', 'TipoAccaoNRN'] as const),
];

/**
 * An entry of the reference database, as its 010 put it: IDreceptor serves the numbers, by NRNnovo.
 * Without that, they are back with their donor.
 */
export type Routing = Pick<Fields, (typeof ROUTING)[number]> & {
  /** After a return: when the donor may use them again (T19, T20). */
  readonly reservedUntil?: Instant;
};

export const entryOf = (terms: Fields, since: Instant): RangeEntry<Routing> => ({
  ...rangeIn(terms),
  since,
  serving: pick(terms, ROUTING),
});

/** What the opening message of a port, a return or a change is judged by. */
export interface Opening extends Omit<Availability, 'holders'> {
  readonly id: string;
  readonly reference: Reference;
  readonly blocks: readonly PlanRange<Block>[];
  readonly entries: readonly RangeEntry<Routing>[];
  /** The sender's flows with this order number, if any of them is active. */
  readonly order?: Order;
}

/** More go in several flows, or in the parts of a coherent request. */
const MAX_NUMBERS = 10_000;

export function rangeFault(range: NumberRange): Refusal | undefined {
  const { from, to } = range;
  if (compareNumbers(to, from) < 0) return because('REVERSED', `${to} is below ${from}.`, 'NumTelefoneFinal');
  for (const [number, field] of [
    [from, 'NumTelefoneInicial'],
    [to, 'NumTelefoneFinal'],
  ]) {
    if (!ids.number.safeParse(number).success)
      return because('NO_BLOCK', `${number} is not a national number of 9 digits.`, field);
  }
  return countOf([range]) > MAX_NUMBERS
    ? because('INVALID', `A range has at most ${MAX_NUMBERS} numbers.`, 'NumTelefoneFinal')
    : undefined;
}

/** The type, donor, holder and NRN of a message's numbers. One message can state only one of each. */
export function holdingOf(
  { fields }: Message,
  { blocks, entries }: Opening,
): { holding: Fields } | { refusal: Refusal } {
  const range = rangeIn(fields);
  const refuse = (...cause: Parameters<typeof because>): { refusal: Refusal } => ({
    refusal: because(cause[0], cause[1], cause[2] ?? 'NumTelefoneInicial'),
  });
  const [stray] = without([range], blocks);
  if (stray) return refuse('NO_BLOCK', `${stray.from} is in no block of the plan.`);
  const { holder: donor, kind } = blocks[0]!.assignment;
  if (blocks.some(({ assignment }) => assignment.holder !== donor)) return refuse('WRONG_DONOR');
  const TipoNumero = fields.TipoNumero ?? NUMBER_TYPES[kind];
  const other = blocks.find(({ assignment }) => NUMBER_TYPES[assignment.kind] !== TipoNumero);
  if (other) return refuse('NO_BLOCK', `${other.from} is a ${other.assignment.kind} number.`, 'TipoNumero');

  const ported = entries.filter(({ serving }) => serving.NRNnovo);
  const servings: Routing[] = ported.map(({ serving }) => serving);
  if (without([range], ported).length > 0) servings.push({ IDreceptor: donor });
  const { IDreceptor: IDdetentor, NRNnovo: NRNactual } = servings[0]!;
  if (servings.some(({ IDreceptor }) => IDreceptor !== IDdetentor))
    return refuse('WRONG_HOLDER', 'The numbers have more than one holder.');
  if (servings.some(({ NRNnovo }) => NRNnovo !== NRNactual)) return refuse('NOT_UNIQUE');
  return { holding: { TipoNumero, IDdoador: donor, IDdetentor, NRNactual } };
}

export const busyFault = ({ held: [number] }: Opening): Refusal | undefined =>
  number === undefined ? undefined : because('NUMBER_BUSY', `${number} is in another flow.`, 'NumTelefoneInicial');

/** Only the holder of ported numbers returns them or changes their NRN, and not while they are in quarantine. */
export function ownFault({ sender }: Message, holding: Fields, facts: Opening): Refusal | undefined {
  if (holding.IDdetentor !== sender)
    return because('WRONG_HOLDER', 'You do not serve these numbers.', 'NumTelefoneInicial');
  if (!holding.NRNactual) return because('NOT_PORTED', undefined, 'NumTelefoneInicial');
  if (facts.order) return because('ORDER_BUSY', undefined, 'NumeroOrdemPrestador');
  if (facts.waiting.length > 0) return because('NUMBER_BUSY', 'A number is in quarantine.', 'NumTelefoneInicial');
  return busyFault(facts);
}

export const nrnFault = ({ sender, fields: { NRNnovo } }: Message, { participants }: Reference): Refusal | undefined =>
  participants.get(sender)?.nrns?.includes(NRNnovo!)
    ? undefined
    : because('UNKNOWN_NRN', `${NRNnovo} is not among the NRNs of provider ${sender}.`, 'NRNnovo');

/** Section 6.45. Numbers that go to their donor need no NRN. */
export function routingTo(recipient: string, holding: Fields, NRNnovo?: string): Fields {
  if (recipient === holding.IDdoador)
    return { IDreceptor: recipient, NRNnovo: undefined, TipoAccaoNRN: ACTIONS.remove };
  return { IDreceptor: recipient, NRNnovo, TipoAccaoNRN: holding.NRNactual ? ACTIONS.alter : ACTIONS.create };
}
