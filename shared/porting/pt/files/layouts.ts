import type { Recorded } from '../../range-register.ts';
import { answered, missing } from '../../roll-call.ts';
import { endsOf, type PtCase } from '../rules/case.ts';
import { ROUTING, type Routing } from '../rules/holding.ts';
import { PUBLISHED } from '../rules/move.ts';
import { stampOf } from '../wire/times.ts';

// The specification has no layouts (section 5.1.17). A column bears its parameter's name, where there is one.

export type Line = Readonly<Record<string, string | undefined>>;

const RANGE = ['NumTelefoneInicial', 'NumTelefoneFinal'];

export const COLUMNS = {
  operations: ['DataHoraMensagem', 'CodigoMensagem', ...PUBLISHED],
  changes: ['DataHoraEfeito', 'NumeroOrdemER', ...RANGE, ...ROUTING],
  extract: [...RANGE, 'TipoNumero', 'IDdoador', 'IDdetentor', 'NRNactual', 'DataHoraEfeito'],
  flows: [
    ...['DataHoraMensagem', 'Processo', 'Estado', 'NumeroOrdemPrestador', 'NumeroSequencial', ...PUBLISHED],
    ...['CodigoErro', 'Listaprestadores', 'ListaAtrasados', 'ListaEmFalta'],
  ],
};

export const changeLine = (entry: Recorded<Routing>): Line => {
  const { reservedUntil, ...routing } = entry.serving;
  return { ...routing, ...endsOf(entry), NumeroOrdemER: entry.caseId, DataHoraEfeito: stampOf(entry.since) };
};

/** How a ported range stands after its last change. */
export const extractLine = (entry: Recorded<Routing>): Line => ({
  ...changeLine(entry),
  IDdetentor: entry.serving.IDreceptor,
  NRNactual: entry.serving.NRNnovo,
});

/** A row of "the table charting the status of portability" (section 3.2.1, step 16). */
export function flowLine({ flow, state, data }: PtCase): Line {
  const round = data.cancellation ?? data.updates;
  const list = (codes: readonly string[]): string => codes.toSorted().join(',');
  const confirmations = round && {
    Listaprestadores: list(answered(round.call)),
    ListaAtrasados: list(round.call.answers.flatMap(([party, at]) => (at > round.due ? [party] : []))),
    ListaEmFalta: list(missing(round.call)),
  };
  return { ...data.terms, ...confirmations, DataHoraMensagem: stampOf(data.openedAt), Processo: flow, Estado: state };
}

export async function* cellsOf(
  columns: readonly string[],
  lines: AsyncIterable<Line>,
): AsyncGenerator<(string | undefined)[]> {
  for await (const line of lines) yield columns.map((column) => line[column]);
}
