import { schedule } from '../../../platform/tasks/due-rows.ts';
import { END_OF_TIME, type Instant } from '../../../platform/time/instant.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { Decision, Refusal } from '../../profile.ts';
import type { RangeEntry } from '../../range-register.ts';
import { rollCall } from '../../roll-call.ts';
import { because } from '../codes.ts';
import type { Reference } from '../reference.ts';
import { PT } from '../service.ts';
import { REPORTS, type Fields } from '../wire/parameters.ts';
import type { Message, Order, PtCase } from './case.ts';
import { rangeFault, type Routing } from './holding.ts';
import { everyone, Move } from './move.ts';

export const QUERY_TASK = 'query';

export interface QueryFacts {
  readonly id: string;
  readonly reference: Reference;
  /** For a history: the entries of its numbers. */
  readonly entries: readonly RangeEntry<Routing>[];
  /** The sender's flows with this order number, if any of them is active. */
  readonly order?: Order;
}

/** One end alone is one number. */
export function rangeAsked({ NumTelefoneInicial, NumTelefoneFinal }: Fields): NumberRange | undefined {
  const from = NumTelefoneInicial || NumTelefoneFinal;
  return from ? { from, to: NumTelefoneFinal || from } : undefined;
}

export const reportAsked = (fields: Fields): string =>
  fields.TipoRelatorioRequest || (rangeAsked(fields) ? REPORTS.numbers : REPORTS.everything);

export const isInvolved = (provider: string, { IDdetentor, IDreceptor }: Routing): boolean =>
  provider === IDdetentor || provider === IDreceptor;

/** 016 (section 3.8). A task makes the file, since it can be the whole database. */
export function ask(message: Message, facts: QueryFacts, now: Instant): Decision {
  const { id } = facts;
  const refusal = queryFault(message, facts);
  if (refusal) return { refusal };
  const terms = { TipoRelatorioRequest: reportAsked(message.fields) };
  return Move.open({ id, flow: 'query', state: 'ASKED', parties: { asker: message.sender } }, message, terms, now)
    .take(message)
    .write(schedule({ service: PT, lane: 'hub', at: now, kind: QUERY_TASK, id }, id))
    .decision();
}

function queryFault({ sender, fields }: Message, { reference, entries, order }: QueryFacts): Refusal | undefined {
  const [report, range] = [reportAsked(fields), rangeAsked(fields)];
  const { DataHoraInicial, DataHoraFinal, IDreceptor } = fields;
  if (!range && (report === REPORTS.numbers || report === REPORTS.history))
    return because('MISSING', `Report ${report} needs NumTelefoneInicial.`, 'NumTelefoneInicial');
  if (DataHoraInicial && DataHoraFinal && DataHoraFinal < DataHoraInicial)
    return because('INVALID', 'DataHoraFinal is before DataHoraInicial.', 'DataHoraFinal');
  if (order) return because('ORDER_BUSY', undefined, 'NumeroOrdemPrestador');
  const unknown = (['IDdoador', 'IDdetentor', 'IDreceptor'] as const).find(
    (name) => fields[name] && !reference.participants.has(fields[name]),
  );
  if (unknown) return because('NO_PROVIDER', `No provider is ${fields[unknown]}.`, unknown);
  if (report >= REPORTS.submitted && IDreceptor && IDreceptor !== sender)
    return because('NOT_AUTHORISED', 'You may list only your own requests.', 'IDreceptor');
  if (entries.length > 0 && !entries.some(({ serving }) => isInvolved(sender, serving)))
    return because('NOT_AUTHORISED', 'Only those who have held these numbers may see their history.');
  return range && rangeFault(range);
}

/** FILE. */
export const deliver = (current: PtCase, file: Fields): Decision =>
  new Move(current).tell('017', current.data.initiator, file).to('DELIVERED').decision();

/** 014 (section 3.7.1). No timer bounds the 015s. */
export function publishNotice(
  message: Message,
  { id, reference }: Pick<QueryFacts, 'id' | 'reference'>,
  now: Instant,
): Decision {
  const call = rollCall(everyone(reference));
  return Move.open({ id, flow: 'notice', state: 'PUBLISHED', parties: {} }, message, {}, now)
    .announce('014', call.asked)
    .note({ updates: { call, due: END_OF_TIME } })
    .decision();
}
