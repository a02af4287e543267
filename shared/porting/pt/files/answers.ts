import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { take } from '../../../platform/store/scan.ts';
import { STEP_MS } from '../../../platform/tasks/jobs.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { DAY, type Instant } from '../../../platform/time/instant.ts';
import { HUB, loadDossier } from '../../case.ts';
import type { Engine } from '../../engine.ts';
import { casesOf, readList } from '../../lists.ts';
import { within } from '../../number-ranges.ts';
import { shelveCsv } from '../../shelf.ts';
import { registerIn } from '../facts.ts';
import { ENDED } from '../flows.ts';
import { loadReference, type Reference } from '../reference.ts';
import { numbersOf, type Data, type PtCase } from '../rules/case.ts';
import { isInvolved, QUERY_TASK, rangeAsked, reportAsked } from '../rules/information.ts';
import { PT } from '../service.ts';
import { REPORTS, type Fields } from '../wire/parameters.ts';
import { instantIn } from '../wire/times.ts';
import { cellsOf, changeLine, COLUMNS, extractLine, flowLine, type Line } from './layouts.ts';

// The files that answer a 016 (section 3.8).

const FILTERS = ['IDdoador', 'IDdetentor', 'IDreceptor', 'TipoNumero', 'NRNactual'] as const;
const PAGE = 500;

const isCancelled = (state: string): boolean => state === 'CANCELLING' || state === 'CANCELLED';
const LISTS: Readonly<Record<string, (state: string) => boolean>> = {
  [REPORTS.submitted]: () => true,
  [REPORTS.cancelled]: isCancelled,
  [REPORTS.rejected]: (state) => ['REJECTED', 'INCOMPLETE', 'LAPSED'].includes(state),
  [REPORTS.pending]: (state) => !ENDED.includes(state) && !isCancelled(state),
  [REPORTS.concluded]: (state) => ['CLOSED', 'RETURNED', 'SUPERSEDED'].includes(state),
};

/** It ends with the last second that it names, and never after the query. */
function periodOf({ request: { DataHoraInicial, DataHoraFinal }, openedAt }: Data): { from: Instant; to: Instant } {
  return {
    from: DataHoraInicial ? instantIn(DataHoraInicial)! : -Infinity,
    to: Math.min(openedAt, DataHoraFinal ? instantIn(DataHoraFinal)! + 999 : Infinity),
  };
}

async function* extract({ store }: Platform, query: Data): AsyncGenerator<Line> {
  const [register, range, { from, to }] = [registerIn(store), rangeAsked(query.request), periodOf(query)];
  for await (const entry of range ? await register.over([range], to) : register.everything(to))
    if (entry.serving.NRNnovo && entry.since >= from) yield extractLine(entry);
}

async function* history({ store }: Platform, query: Data): AsyncGenerator<Line> {
  const { from, to } = periodOf(query);
  for (const entry of await registerIn(store).history([rangeAsked(query.request)!]))
    if (isInvolved(query.initiator, entry.serving) && entry.since >= from && entry.since <= to) yield changeLine(entry);
}

/** The flows that the provider began, the newest first. */
async function* ownFlows(platform: Platform, query: Data): AsyncGenerator<Line> {
  const [isListed, range, { from, to }] = [
    LISTS[reportAsked(query.request)]!,
    rangeAsked(query.request),
    periodOf(query),
  ];
  for (let after: string | undefined; ;) {
    const page = await take(readList(platform.store, PT, casesOf(query.initiator), { after, limit: PAGE }), PAGE);
    for (const dossier of await mapInParallel(page, 32, ({ caseId }) => loadDossier(platform, PT, caseId))) {
      const current = dossier.case as PtCase;
      const { initiator, openedAt } = current.data;
      const isAsked = openedAt >= from && openedAt <= to && (!range || within([range], numbersOf(current)).length > 0);
      if (initiator === query.initiator && isListed(current.state) && isAsked) yield flowLine(current);
    }
    if (page.length < PAGE) return;
    after = page.at(-1)!.cursor;
  }
}

async function* matching(request: Fields, lines: AsyncIterable<Line>): AsyncGenerator<Line> {
  for await (const line of lines)
    if (FILTERS.every((name) => !request[name] || request[name] === line[name])) yield line;
}

function sourceOf(report: string): [columns: readonly string[], lines: typeof extract] {
  if (LISTS[report]) return [COLUMNS.flows, ownFlows];
  return report === REPORTS.history ? [COLUMNS.changes, history] : [COLUMNS.extract, extract];
}

export const answerQueries = (platform: Platform, engine: Engine<Reference>): Task<string> => ({
  kind: QUERY_TASK,
  leaseMs: STEP_MS,
  async run(caseId) {
    const { state, data } = (await engine.load(caseId)).case as PtCase;
    if (state !== 'ASKED') return;
    const [{ settings }, madeAt] = await Promise.all([loadReference(platform), platform.clock.now()]);
    const [columns, read] = sourceOf(reportAsked(data.request));
    const name = `answer-${caseId}.csv`;
    const { records, writes } = await shelveCsv(
      platform,
      PT,
      { name, kind: 'answer', party: data.initiator, madeAt, until: madeAt + settings.fileDays * DAY },
      columns,
      cellsOf(columns, matching(data.request, read(platform, data))),
    );
    const input: Fields = { Ficheiro: `/${PT}/files/${name}`, NumRegistos: String(records) };
    await engine.signal({ caseId, name: 'FILE', input }, { actor: HUB, writes });
  },
});
