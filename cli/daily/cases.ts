import { Option, type Command } from 'commander';
import { unwrap, type paths } from '../../client/client.ts';
import { readSearch } from '../../client/typed-text.ts';
import { CommandError } from '../api.ts';
import { caseText } from './case-text.ts';
import { nowOn, pathIn, wholeNumber, type Output } from './command.ts';
import { inCountry, type CountrySession as Session } from './country.ts';
import { paragraphs, relative, table } from './print.ts';
import { addReviews } from './reviews.ts';

type Query = NonNullable<paths['/mx/ports']['get']['parameters']['query']>;
type Paging = Pick<Query, 'limit' | 'after'>;

async function list({ hub, country, profile, flags: query }: Session<Query>): Promise<Output> {
  const [json, now] = await Promise.all([
    unwrap(hub.GET(pathIn(country, '/ports'), { params: { query } })),
    nowOn(hub),
  ]);
  const [donor = '', recipient = ''] = Object.keys(profile.labels.roles);
  const rows = table(
    json.cases,
    {
      portid: (one) => one.portId,
      process: (one) => one.process,
      state: (one) => one.state,
      donor: (one) => one.parties[donor],
      recipient: (one) => one.parties[recipient],
      numbers: ({ numbers: [first], numberCount }) =>
        first && first.from + (numberCount > 1 ? ` +${numberCount - 1}` : ''),
      awaits: (one) => one.awaits,
      deadline: ({ deadline }) => deadline && `${deadline.timer} ${relative(deadline.at, now)}`,
    },
    'No cases.',
  );
  return { json, text: paragraphs(rows, json.next && `For more, add --after '${json.next}'`) };
}

async function awaiting(session: Session<Paging>, who?: string): Promise<Output> {
  const awaits = who ?? session.own ?? 'reviewer';
  return list({ ...session, flags: { ...session.flags, awaits } });
}

async function search(session: Session<Paging>, text: string): Promise<Output> {
  const { numbering, shapes } = session.profile;
  const sought = readSearch(text, session.profile).find(({ by }) => by !== 'caseId');
  if (!sought) {
    const wanted = `a number such as ${numbering.examples[0]}${shapes.folio ? ', or a whole folio' : ''}`;
    throw new CommandError(`Give ${wanted}. For a case's id, run portico cases show.`);
  }
  return list({ ...session, flags: { ...session.flags, [sought.by]: sought.value } });
}

async function show({ hub, country }: Session<object>, PortID: string): Promise<Output> {
  const json = await unwrap(hub.GET(pathIn(country, '/ports/{PortID}'), { params: { path: { PortID } } }));
  return { json, text: caseText(json, await nowOn(hub)) };
}

export function addCases(program: Command): void {
  const cases = program.command('cases').description("Find and read a country's cases, and review Mexico's.");
  const paged = (command: Command, description: string): Command =>
    command
      .description(description)
      .addOption(new Option('--limit <N>', 'how many to show, up to 1,000').argParser(wholeNumber).default(50))
      .option('--after <NEXT>', 'go on from the page before');
  inCountry(
    paged(cases.command('list', { isDefault: true }), 'List cases, newest first.').option(
      '--participant <CODE>',
      "only this participant's",
    ),
    list,
  );
  inCountry(
    paged(cases.command('awaiting'), "List the cases that await a party's turn, soonest deadline first.").argument(
      '[WHO]',
      "a participant's code, or reviewer (default: you)",
    ),
    awaiting,
  );
  inCountry(
    paged(cases.command('search'), 'List the cases of a number or a folio.').argument('<NUMBER|FOLIO>'),
    search,
  );
  inCountry(
    cases.command('show').description('Show a case, with its deadlines and history.').argument('<PORTID>'),
    show,
  );
  addReviews(cases);
}
