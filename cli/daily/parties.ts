import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { unwrap, type BodyOf, type Client } from '../../client/client.ts';
import { PARTICIPANT_KINDS } from '../../shared/porting/mx/reference/participants.ts';
import { USER_KINDS } from '../../shared/porting/se/reference.ts';
import { CommandError } from '../api.ts';
import { onHub, secondsIn, type Output, type Session } from './command.ts';
import { isCountry, pathIn } from './country.ts';
import { table } from './print.ts';

const SERVICES = ['mx', 'pt', 'se', 'pl', 'uk', 'devices', 'mail'] as const;
type Service = (typeof SERVICES)[number];

interface Party {
  readonly service: Service;
  readonly id: string;
  readonly name?: string;
  readonly kind: string;
  readonly suspended?: boolean;
}

async function mailboxesOf(hub: Client, after?: string): Promise<Party[]> {
  const { mailboxes, next } = await unwrap(hub.GET('/mail/mailboxes', { params: { query: { after, limit: 1000 } } }));
  const page = mailboxes.map(({ address, profile, ...rest }): Party => ({
    service: 'mail',
    id: address,
    kind: profile,
    ...rest,
  }));
  return next ? [...page, ...(await mailboxesOf(hub, next))] : page;
}

async function partiesOf(hub: Client, service: Service, isAdministrator: boolean): Promise<Party[]> {
  if (service === 'mail') return mailboxesOf(hub);
  if (service === 'devices') {
    const { organisations } = await unwrap(hub.GET('/devices/organisations'));
    return organisations.map(({ abbreviation, id, ...rest }) => ({
      service,
      id: abbreviation,
      organisationId: id,
      ...rest,
    }));
  }
  const { participants } = isAdministrator
    ? await unwrap(hub.GET(pathIn(service, '/participants')))
    : await unwrap(hub.GET(pathIn(service, '/participants/directory')));
  return participants.map(({ code, ...rest }) => ({ service, id: code, ...rest }));
}

async function list({ hub }: Session<object>, only?: Service): Promise<Output> {
  const [{ services }, { role, parties: own }] = await Promise.all([
    unwrap(hub.GET('/health')),
    unwrap(hub.GET('/session')),
  ]);
  const mayRead = (service: Service): boolean =>
    role === 'carrier' ? service in own && service !== 'mail' : role === 'administrator' || isCountry(service);
  const wanted = only ? [only] : SERVICES.filter((service) => services.includes(service) && mayRead(service));
  const parties = (
    await Promise.all(wanted.map((service) => partiesOf(hub, service, role === 'administrator')))
  ).flat();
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

/** The route would replace a party, and so drop its gateways or its profile. */
async function demandNew(hub: Client, service: Service, id: string): Promise<void> {
  if ((await partiesOf(hub, service, true)).some((party) => party.id === id))
    throw new CommandError(`${id} exists already. For a new secret, run portico parties secret ${service} ${id}.`);
}

const withSecret = (news: string, answer: { secret?: string }): Output => ({
  json: answer,
  text: `${news} Its secret is shown this one time:\n${answer.secret}`,
});

const addParticipant =
  (country: Exclude<Service, 'devices' | 'mail'>) =>
  async ({ hub, flags }: Session<BodyOf<'PUT /mx/participants/{code}'>>, code: string): Promise<Output> => {
    await demandNew(hub, country, code);
    const added = await unwrap(
      hub.PUT(pathIn(country, '/participants/{code}'), { params: { path: { code } }, body: flags }),
    );
    return withSecret(`Added the participant ${code}.`, added);
  };

async function addOrganisation(
  { hub, flags }: Session<BodyOf<'PUT /devices/organisations/{ABBR}'>>,
  ABBR: string,
): Promise<Output> {
  await demandNew(hub, 'devices', ABBR);
  const added = await unwrap(hub.PUT('/devices/organisations/{ABBR}', { params: { path: { ABBR } }, body: flags }));
  return withSecret(`Added the organisation ${ABBR}.`, added);
}

async function addMailbox(
  { hub, flags }: Session<BodyOf<'PUT /mail/mailboxes/{address}'>>,
  given: string,
): Promise<Output> {
  const address = given.trim().toLowerCase();
  await demandNew(hub, 'mail', address);
  const added = await unwrap(hub.PUT('/mail/mailboxes/{address}', { params: { path: { address } }, body: flags }));
  return withSecret(`Added the mailbox ${address}.`, added);
}

async function newSecret({ hub, flags }: Session<{ overlap?: number }>, service: Service, id: string): Promise<Output> {
  const body = { overlapSeconds: flags.overlap };
  const issued = isCountry(service)
    ? await unwrap(hub.POST(pathIn(service, '/participants/{code}/secret'), { params: { path: { code: id } }, body }))
    : service === 'mail'
      ? await unwrap(hub.POST('/mail/mailboxes/{address}/secret', { params: { path: { address: id } }, body }))
      : await unwrap(hub.POST('/devices/organisations/{ABBR}/secret', { params: { path: { ABBR: id } }, body }));
  return withSecret(`Any old secret of ${id} ${flags.overlap ? 'lasts for the overlap' : 'has ended'}.`, issued);
}

function span(text: string): number {
  const seconds = secondsIn(text);
  if (seconds === undefined) throw new InvalidArgumentError('It must be a span such as 90m or 1d12h.');
  return seconds;
}

const kind = (choices: readonly string[]): Option => new Option('--kind <KIND>').choices(choices).makeOptionMandatory();

const commas = (text: string): string[] => text.split(',').map((item) => item.trim());

export function addParties(program: Command): void {
  const parties = program
    .command('parties')
    .description("List and add each country's participants, the registry's organisations and mailboxes.");
  onHub(
    parties
      .command('list', { isDefault: true })
      .description('List the parties.')
      .addArgument(new Argument('[SERVICE]').choices(SERVICES)),
    list,
  );
  const add = parties.command('add').description('Add a party, and print its secret.');
  onHub(
    add
      .command('mx')
      .description("Add one of Mexico's participants.")
      .argument('<CODE>', '3 digits')
      .requiredOption('--name <NAME>', 'as the numbering plan spells it')
      .addOption(kind(PARTICIPANT_KINDS)),
    addParticipant('mx'),
  );
  onHub(
    add
      .command('pt')
      .description("Add one of Portugal's providers.")
      .argument('<CODE>', '3 digits')
      .requiredOption('--name <NAME>')
      .addOption(kind(['provider']).default('provider').hideHelp())
      .option('--nrns <NRNS>', 'the routing numbers that lead to it, with commas', commas),
    addParticipant('pt'),
  );
  onHub(
    add
      .command('se')
      .description("Add one of Sweden's users.")
      .argument('<CODE>', 'up to 16 letters and digits')
      .requiredOption('--name <NAME>')
      .addOption(kind(USER_KINDS))
      .option('--identities <IDS>', 'the other networks and service providers that it speaks for, with commas', commas),
    addParticipant('se'),
  );
  onHub(
    add
      .command('pl')
      .description("Add one of Poland's operators.")
      .argument('<CODE>', '5 digits')
      .requiredOption('--name <NAME>')
      .addOption(kind(['operator']).default('operator').hideHelp())
      .option('--routing-numbers <NUMBERS>', 'such as C0123, with commas', commas)
      .option('--sites <URLS>', 'its web service: the main site, a comma, and the second', commas),
    addParticipant('pl'),
  );
  onHub(
    add
      .command('uk')
      .description("Add one of the UK's communications providers.")
      .argument('<CODE>', 'up to 16 lower-case letters and digits')
      .requiredOption('--name <NAME>')
      .option(
        '--sections <SECTIONS>',
        'those it may download, or their first digits, with commas (default: all)',
        commas,
      )
      .option('--algorithms <NAMES>', 'of its ECCs, with commas (default: 0:SHA1,0:SHA256)', commas),
    addParticipant('uk'),
  );
  onHub(
    add
      .command('devices')
      .description('Add an organisation to the device registry.')
      .argument('<ABBR>', 'such as GBVF')
      .requiredOption('--id <ID>', 'such as 234/PLMN/001500')
      .addOption(kind(['cno', 'contributor', 'seir']))
      .option('--name <NAME>'),
    addOrganisation,
  );
  onHub(
    add
      .command('mail')
      .description('Add a mailbox.')
      .argument('<ADDRESS>')
      .addOption(new Option('--profile <PROFILE>').choices(['standard', 'docomo'])),
    addMailbox,
  );
  onHub(
    parties
      .command('secret')
      .description('Give a party a new secret.')
      .addArgument(new Argument('<SERVICE>').choices(SERVICES))
      .argument('<ID>', 'its code, abbreviation or address')
      .option('--overlap <SPAN>', 'how long the old one still works, such as 2h (default: not at all)', span),
    newSecret,
  );
}
