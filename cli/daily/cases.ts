import { Option, type Command } from 'commander';
import { unwrap, type paths } from '../../client/client.ts';
import { CommandError } from '../api.ts';
import { caseText } from './case-text.ts';
import { digitsOf, nowOn, onHub, wholeNumber, type Output, type Session } from './command.ts';
import { paragraphs, relative, table } from './print.ts';
import { addReviews } from './reviews.ts';

type Query = NonNullable<paths['/mx/ports']['get']['parameters']['query']>;
type Paging = Pick<Query, 'limit' | 'after'>;

async function list({ hub, flags: query }: Session<Query>): Promise<Output> {
  const [json, now] = await Promise.all([unwrap(hub.GET('/mx/ports', { params: { query } })), nowOn(hub)]);
  const rows = table(
    json.cases,
    {
      portid: (one) => one.portId,
      process: (one) => one.process,
      state: (one) => one.state,
      donor: (one) => one.parties.DIDA,
      recipient: (one) => one.parties.RIDA,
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
  const { role, parties } = await unwrap(session.hub.GET('/session'));
  const awaits = who ?? (role === 'carrier' ? parties.mx : 'reviewer');
  return list({ ...session, flags: { ...session.flags, awaits } });
}

async function search(session: Session<Paging>, text: string): Promise<Output> {
  const digits = digitsOf(text);
  const query = /^\d{10}$/.test(digits) ? { number: digits } : /^\d{18}$/.test(digits) && { folio: digits };
  if (!query)
    throw new CommandError('Give a number of 10 digits, or a folio of 18. For a PortID, run portico cases show.');
  return list({ ...session, flags: { ...session.flags, ...query } });
}

async function show({ hub }: Session<object>, PortID: string): Promise<Output> {
  const json = await unwrap(hub.GET('/mx/ports/{PortID}', { params: { path: { PortID } } }));
  return { json, text: caseText(json, await nowOn(hub)) };
}

export function addCases(program: Command): void {
  const cases = program.command('cases').description("Find and read Mexico's cases, and review them.");
  const paged = (command: Command, description: string): Command =>
    command
      .description(description)
      .addOption(new Option('--limit <N>', 'how many to show, up to 1,000').argParser(wholeNumber).default(50))
      .option('--after <NEXT>', 'go on from the page before');
  onHub(
    paged(cases.command('list', { isDefault: true }), 'List cases, newest first.').option(
      '--participant <CODE>',
      "only this participant's",
    ),
    list,
  );
  onHub(
    paged(cases.command('awaiting'), "List the cases that await a party's turn, soonest deadline first.").argument(
      '[WHO]',
      "a participant's code, or reviewer (default: you)",
    ),
    awaiting,
  );
  onHub(paged(cases.command('search'), 'List the cases of a number or a folio.').argument('<NUMBER|FOLIO>'), search);
  onHub(cases.command('show').description('Show a case, with its deadlines and history.').argument('<PORTID>'), show);
  addReviews(cases);
}
