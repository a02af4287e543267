import { text as readAll } from 'node:stream/consumers';
import { Option, type Command } from 'commander';
import { unwrap, type AnswerOf, type BodyOf } from '../../client/client.ts';
import { germanNumber } from '../../client/typed-text.ts';
import { chunksOf } from '../../shared/platform/batches.ts';
import { MAX_PAGE_ITEMS } from '../../shared/platform/http/page.ts';
import { readCorrection } from '../../shared/porting/de/wire/corrections.ts';
import { Malformed } from '../../shared/porting/de/wire/fields.ts';
import { readRecord, type PortingRecord } from '../../shared/porting/de/wire/records.ts';
import { CommandError } from '../api.ts';
import { onHub, type Output, type Session } from '../daily/command.ts';
import { paragraphs, table } from '../daily/print.ts';
import { asOperator, type Acting } from './arguments.ts';

type Queued = AnswerOf<'GET /de/queue'>['queued'];
type Kind = AnswerOf<'GET /de/findings'>['findings'][number]['kind'];

const MORE = 'There are more. The API and the console page through them all.';

export const jsonOf = ({ gaining, ...record }: PortingRecord): BodyOf<'POST /de/records'>['records'][number] => ({
  ...record,
  gaining: gaining || undefined,
});

const queueTable = (queued: Queued): string =>
  table(
    queued,
    { on: (one) => one.publishedOn, file: (one) => one.source, line: (one) => one.line },
    'Nothing is queued.',
  );

async function publish({ hub, flags: query }: Session<Acting>, args: string[]): Promise<Output> {
  const piped = args.includes('-') ? (await readAll(process.stdin)).split(/[\r\n]+/).filter((line) => line.trim()) : [];
  const lines = args
    .flatMap((arg) => (arg === '-' ? piped : [arg]))
    .map((line) => {
      const read = /U:/i.test(line) ? readCorrection(line) : readRecord(line);
      if (read instanceof Malformed)
        throw new CommandError(`Nothing was queued. ${line.slice(0, 100)}: ${read.reason}`);
      return read;
    });
  const queued: Queued = [];
  for (const records of chunksOf(
    lines.flatMap((one) => ('code' in one ? [] : [jsonOf(one)])),
    MAX_PAGE_ITEMS,
  ))
    queued.push(...(await unwrap(hub.POST('/de/records', { params: { query }, body: { records } }))).queued);
  for (const one of lines.filter((line) => 'code' in line)) {
    const body = {
      code: one.code,
      original: 'original' in one ? one.original : undefined,
      record: 'record' in one ? jsonOf(one.record) : undefined,
    };
    queued.push(...(await unwrap(hub.POST('/de/corrections', { params: { query }, body }))).queued);
  }
  return { json: { queued }, text: queueTable(queued) };
}

async function lookUp({ hub, flags }: Session<{ at?: string; history?: boolean }>, given: string[]): Promise<Output> {
  const { numbers } = await unwrap(
    hub.POST('/de/numbers/lookups', { body: { numbers: given.map(germanNumber), at: flags.at } }),
  );
  const text = table(numbers, {
    number: (one) => one.number,
    operator: (one) => one.ida ?? 'not assigned',
    ported: (one) => one.ported,
    owner: (one) => one.owner,
  });
  if (!flags.history) return { json: { numbers }, text };
  const told = [];
  for (const one of numbers)
    told.push({
      ...one,
      ...(await unwrap(hub.GET('/de/numbers/{number}/records', { params: { path: { number: one.number } } }))),
    });
  const history = table(
    told.flatMap(({ number, records }) => records.map((record) => ({ number, ...record }))),
    { number: (one) => one.number, author: (one) => one.author, file: (one) => one.file, line: (one) => one.line },
    'No line names these numbers.',
  );
  return { json: { numbers: told }, text: paragraphs(text, history) };
}

async function findings({ hub, flags: query }: Session<Acting & { kind?: Kind }>): Promise<Output> {
  const json = await unwrap(hub.GET('/de/findings', { params: { query } }));
  const text = table(json.findings, {
    kind: (one) => one.kind,
    author: (one) => one.author,
    file: (one) => one.file,
    line: (one) => one.line,
    reason: (one) => one.reason,
  });
  return { json, text: paragraphs(text, json.next && MORE) };
}

export function addRecords(de: Command): void {
  onHub(
    asOperator(de.command('publish'))
      .description("Queue records or corrections for a hosted operator's next files.")
      .argument('<LINE...>', 'such as 3012345678,,02032026,D002,D001,P; - reads one a line from standard input'),
    publish,
  );
  onHub(
    asOperator(de.command('queue')).description('List what is yet to be published.'),
    async ({ hub, flags: query }: Session<Acting>) => {
      const json = await unwrap(hub.GET('/de/queue', { params: { query } }));
      return { json, text: paragraphs(queueTable(json.queued), json.next && MORE) };
    },
  );
  onHub(
    de
      .command('lookup')
      .description('Say who serves each number.')
      .argument('<NUMBER...>')
      .option('--at <INSTANT>', 'as it was at this instant')
      .option('--history', 'with every line that names it'),
    lookUp,
  );
  onHub(
    asOperator(de.command('findings'))
      .description('List records that lack a partner, or are set aside, contested or doubtful.')
      .addOption(new Option('--kind <KIND>').choices(['lone', 'set-aside', 'contested', 'warning'])),
    findings,
  );
  onHub(
    asOperator(de.command('alarms')).description('List what waits for a person, in both exchanges.'),
    async ({ hub, flags: query }: Session<Acting>) => {
      const json = await unwrap(hub.GET('/de/alarms', { params: { query } }));
      const text = table(json.alarms, {
        since: (one) => one.since,
        operator: (one) => one.operator,
        kind: (one) => one.kind,
        text: (one) => one.text,
      });
      return { json, text: paragraphs(text, json.next && MORE) };
    },
  );
}
