import type { Command } from 'commander';
import { unwrap, type AnswerOf, type BodyOf } from '../../client/client.ts';
import { chunksOf } from '../../shared/platform/batches.ts';
import { MAX_PAGE_ITEMS } from '../../shared/platform/http/page.ts';
import { figure } from '../api.ts';
import { onHub, wholeNumber, type Output, type Session } from '../daily/command.ts';
import { paragraphs, table } from '../daily/print.ts';
import { numbersIn, ROUTING_COLUMNS, sectionsOption } from './arguments.ts';
import { addImportRecords } from './import-records.ts';
import { addReplica } from './replica/commands.ts';
import { listSections } from './sections.ts';

type Server = AnswerOf<'GET /uk/servers'>['servers'][number];

async function lookUp({ hub, flags }: Session<{ at?: string; history?: boolean }>, given: string[]): Promise<Output> {
  const numbers: AnswerOf<'POST /uk/numbers/lookups'>['numbers'] = [];
  for (const chunk of chunksOf(numbersIn(given), MAX_PAGE_ITEMS))
    numbers.push(
      ...(await unwrap(hub.POST('/uk/numbers/lookups', { body: { numbers: chunk, at: flags.at } }))).numbers,
    );
  const text = table(numbers, {
    number: (one) => one.number,
    matched: (one) => one.matched ?? 'no record',
    ...ROUTING_COLUMNS,
  });
  if (!flags.history) return { json: { numbers }, text };
  const told = [];
  for (const one of numbers) {
    const params = { path: { number: one.number } };
    told.push({ ...one, ...(await unwrap(hub.GET('/uk/numbers/{number}/history', { params }))) });
  }
  const history = table(
    told.flatMap(({ number, moves }) => moves.map((move) => ({ number, ...move }))),
    { number: (one) => one.number, since: (one) => one.since, ...ROUTING_COLUMNS, source: (one) => one.source },
    'No history.',
  );
  return { json: { numbers: told }, text: paragraphs(text, history) };
}

async function sections({ api }: Session<object>): Promise<Output> {
  const sections = await listSections(api);
  const text = table(
    sections,
    {
      section: (one) => one.section,
      records: (one) => one.records,
      checkpoint: (one) => one.checkpoint,
      changed: (one) => one.changedAt,
    },
    'No Section has records. portico uk import writes some.',
  );
  return { json: { sections }, text };
}

async function deriveSendN({ hub, api, flags: { ttl } }: Session<{ ttl: number }>, section: string): Promise<Output> {
  const { id } = await unwrap(hub.POST('/uk/records/send-n', { body: { section, ttl } }));
  const result = await api.resultOf<{ prefixes: number; changed: number }>(`/uk/jobs/${id}`);
  const { prefixes, changed } = result;
  return { json: result, text: `Prefixes: ${figure(prefixes)}. Records changed: ${figure(changed)}.` };
}

const serverTable = (servers: readonly Server[]): string =>
  table(
    servers,
    {
      provider: (one) => one.provider,
      server: (one) => one.name,
      sections: (one) => one.sections.join(','),
      state: (one) => one.state,
      owed: (one) => one.owed,
      url: (one) => one.url,
      failure: (one) => (one.failures > 0 ? one.lastFailure?.cause : undefined),
    },
    'No server is subscribed. portico uk subscribe adds one.',
  );

const shown = (server: Server): Output => ({ json: server, text: serverTable([server]) });

function addServers(uk: Command): void {
  const ofServer = (name: string, description: string): Command =>
    uk.command(name).description(description).argument('<PROVIDER>').argument('<SERVER>', 'a name of your choice');
  onHub(uk.command('servers').description('List the subscribed servers and their states.'), async ({ hub }) => {
    const json = await unwrap(hub.GET('/uk/servers'));
    return { json, text: serverTable(json.servers) };
  });
  onHub(
    ofServer(
      'subscribe',
      "Have a provider's server notified of changes. It is sent PORTICO_REPLICA_TOKEN, if that is set.",
    )
      .requiredOption('--url <URL>', 'which ends in /D-reference-point/Notify')
      .addOption(sectionsOption())
      .option('--retry-seconds <N>', 'the wait after a first failure (default: 15)', wholeNumber),
    async ({ hub, flags }: Session<BodyOf<'PUT /uk/servers/{provider}/{name}'>>, provider: string, name: string) => {
      const body = { ...flags, token: process.env.PORTICO_REPLICA_TOKEN || undefined, keepCredentials: true };
      return shown(
        await unwrap(hub.PUT('/uk/servers/{provider}/{name}', { params: { path: { provider, name } }, body })),
      );
    },
  );
  onHub(
    ofServer('resume', 'Notify a suspended server again, starting with what it has missed.'),
    async ({ hub }, provider: string, name: string) =>
      shown(await unwrap(hub.POST('/uk/servers/{provider}/{name}/resume', { params: { path: { provider, name } } }))),
  );
}

export function addUk(program: Command): void {
  const uk = program.command('uk').description("Work with the UK's common database (NICC ND1024).");
  addImportRecords(uk);
  onHub(
    uk
      .command('derive-send-n')
      .description("Write a SEND-N record for each prefix of a Section's numbers.")
      .argument('<SECTION>')
      .requiredOption('--ttl <SECONDS>', "the records' time to live", wholeNumber),
    deriveSendN,
  );
  onHub(
    uk
      .command('lookup')
      .description("Give each number's record, from the hub.")
      .argument('<NUMBER...>')
      .option('--at <INSTANT>', 'as it was at this instant')
      .option('--history', 'with its earlier records'),
    lookUp,
  );
  onHub(uk.command('sections').description('List the Sections that have records, with their checkpoints.'), sections);
  addServers(uk);
  addReplica(uk);
}
