import { Argument, InvalidArgumentError, type Command } from 'commander';
import { unwrap } from '../../client/client.ts';
import { CommandError } from '../api.ts';
import { onHub, secondsIn, type Output, type Session } from './command.ts';
import { table } from './print.ts';
import { SERVICES, type ServiceName } from './services.ts';

const NAMES = Object.keys(SERVICES) as ServiceName[];

async function list({ hub }: Session<object>, only?: ServiceName): Promise<Output> {
  const [{ services }, { role, parties: own }] = await Promise.all([
    unwrap(hub.GET('/health')),
    unwrap(hub.GET('/session')),
  ]);
  const wanted = only
    ? [only]
    : NAMES.filter((service) => services.includes(service) && SERVICES[service].roster.mayList(role, service in own));
  const lists = wanted.map(async (service) =>
    (await SERVICES[service].roster.list(hub, role)).map((party) => ({ service, ...party })),
  );
  const parties = (await Promise.all(lists)).flat();
  const text = table(
    parties,
    {
      service: (one) => one.service,
      id: (one) => one.id,
      kind: (one) => one.kind + (one.suspended ? ', suspended' : ''),
      name: (one) => one.name,
    },
    'There are no parties. portico parties add makes one.',
  );
  return { json: { parties }, text };
}

const withSecret = (news: string, answer: { secret?: string }): Output => ({
  json: answer,
  text: answer.secret ? `${news} Its secret is shown this one time:\n${answer.secret}` : news,
});

const addTo =
  (service: ServiceName) =>
  async ({ hub, flags }: Session<object>, typed: string): Promise<Output> => {
    const { roster } = SERVICES[service];
    const id = roster.idOf?.(typed) ?? typed;
    // The route would replace a party, and so drop its gateways or its profile.
    if ((await roster.list(hub, 'administrator')).some((party) => party.id === id))
      throw new CommandError(`${id} exists already. For a new secret, run portico parties secret ${service} ${id}.`);
    return withSecret(`Added the ${roster.noun} ${id}.`, await roster.put(hub, id, flags));
  };

async function newSecret(
  { hub, flags }: Session<{ overlap?: number }>,
  service: ServiceName,
  id: string,
): Promise<Output> {
  const issued = await SERVICES[service].roster.newSecret(hub, id, { overlapSeconds: flags.overlap });
  return withSecret(`Any old secret of ${id} ${flags.overlap ? 'lasts for the overlap' : 'has ended'}.`, issued);
}

function span(text: string): number {
  const seconds = secondsIn(text);
  if (seconds === undefined) throw new InvalidArgumentError('It must be a span such as 90m or 1d12h.');
  return seconds;
}

export function addParties(program: Command): void {
  const parties = program
    .command('parties')
    .description("List and add each country's participants, the registry's organisations and mailboxes.");
  onHub(
    parties
      .command('list', { isDefault: true })
      .description('List the parties.')
      .addArgument(new Argument('[SERVICE]').choices(NAMES)),
    list,
  );
  const add = parties.command('add').description('Add a party, and print its secret.');
  for (const service of NAMES) onHub(SERVICES[service].describeAdd(add.command(service)), addTo(service));
  onHub(
    parties
      .command('secret')
      .description('Give a party a new secret.')
      .addArgument(new Argument('<SERVICE>').choices(NAMES))
      .argument('<ID>', 'its code, abbreviation or address')
      .option('--overlap <SPAN>', 'how long the old one still works, such as 2h (default: not at all)', span),
    newSecret,
  );
}
