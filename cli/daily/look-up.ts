import { text as readAll } from 'node:stream/consumers';
import type { Command } from 'commander';
import { unwrap } from '../../client/client.ts';
import { readNumber } from '../../client/typed-text.ts';
import { MAX_PAGE_ITEMS } from '../../shared/platform/http/page.ts';
import { CommandError } from '../api.ts';
import { digitsOf, onHub, pathIn, type Output, type Session } from './command.ts';
import { inCountry, type CountrySession } from './country.ts';
import { paragraphs, table } from './print.ts';

// With their histories, a full request's handsets might not fit in an answer.
const IMEIS_WITH_HISTORY = 50;

/** The arguments, where `-` stands for the lines of standard input. */
async function valuesOf(
  args: readonly string[],
  read: (given: string) => string | undefined,
  noun: string,
): Promise<string[]> {
  const piped = args.includes('-') ? (await readAll(process.stdin)).split('\n').filter((line) => line.trim()) : [];
  return args
    .flatMap((arg) => (arg === '-' ? piped : [arg]))
    .map((given) => {
      const value = read(given);
      if (value === undefined) throw new CommandError(`${given.trim().slice(0, 60)} is not ${noun}.`);
      return value;
    });
}

async function inBatches<T>(values: string[], size: number, ask: (batch: string[]) => Promise<T[]>): Promise<T[]> {
  const answers: T[] = [];
  for (let at = 0; at < values.length; at += size) answers.push(...(await ask(values.slice(at, at + size))));
  return answers;
}

async function lookUpNumbers(
  { hub, country, profile, flags }: CountrySession<{ at?: string; history?: boolean }>,
  args: string[],
): Promise<Output> {
  const asked = await valuesOf(
    args,
    (given) => readNumber(given, profile),
    `a number such as ${profile.numbering.examples[0]}`,
  );
  const found = await inBatches(
    asked,
    MAX_PAGE_ITEMS,
    async (numbers) =>
      (await unwrap(hub.POST(pathIn(country, '/numbers/lookups'), { body: { numbers, at: flags.at } }))).numbers,
  );
  const text = table(found, {
    number: (one) => one.number,
    provider: (one) => one.ida ?? 'not assigned',
    network: (one) => one.cr,
    ported: (one) => one.ported,
    kind: (one) => one.kind,
  });
  if (!flags.history) return { json: { numbers: found }, text };

  const numbers = [];
  for (const one of found) {
    const { moves } = await unwrap(
      hub.GET(pathIn(country, '/numbers/{number}/history'), { params: { path: { number: one.number } } }),
    );
    numbers.push({ ...one, moves });
  }
  const history = table(
    numbers.flatMap(({ number, moves }) => moves.map((move) => ({ number, ...move }))),
    {
      number: (one) => one.number,
      since: (one) => one.since,
      provider: (one) => one.ida,
      network: (one) => one.cr,
      portid: (one) => one.portId,
    },
    'No moves.',
  );
  return { json: { numbers }, text: paragraphs(text, history) };
}

async function lookUpImeis(
  { hub, flags: { history } }: Session<{ history?: boolean }>,
  args: string[],
): Promise<Output> {
  const found = await inBatches(
    await valuesOf(args, (given) => /^\d{14,16}$/.exec(digitsOf(given))?.[0], 'an IMEI of 14 to 16 digits'),
    history ? IMEIS_WITH_HISTORY : MAX_PAGE_ITEMS,
    async (imeis) => (await unwrap(hub.POST('/devices/imeis/lookups', { body: { imeis, history } }))).imeis,
  );
  const statuses = table(found, {
    imei: (one) => one.imei,
    status: (one) => one.status,
    instances: (one) => one.instances,
    handset: (one) => one.maker && `${one.maker} ${one.model}`,
  });
  const records = table(
    found.flatMap(({ imei, history = [] }) => history.map((entry) => ({ imei, ...entry }))),
    {
      imei: (one) => one.imei,
      at: (one) => one.at,
      action: (one) => one.action,
      list: (one) => one.list,
      reason: (one) => one.reason,
      organisation: (one) => one.organisation,
      comments: (one) => one.comments,
    },
    'No records.',
  );
  const isCut = found.some(({ historyIsCut }) => historyIsCut);
  return {
    json: { imeis: found },
    text: paragraphs(statuses, history && records, isCut && 'Older records are left out.'),
  };
}

export function addLookUp(program: Command): void {
  const lookUp = program.command('lookup').description('Look up numbers or handsets.');
  inCountry(
    lookUp
      .command('number')
      .description('Say who serves each number.')
      .argument('<NUMBER...>', '- reads one a line from standard input')
      .option('--at <INSTANT>', 'as it was, or will be, at this instant')
      .option('--history', 'with its moves'),
    lookUpNumbers,
  );
  onHub(
    lookUp
      .command('imei')
      .description('Say whether each handset is blocked.')
      .argument('<IMEI...>', '- reads one a line from standard input')
      .option('--history', 'with its last 100 records'),
    lookUpImeis,
  );
}
