import { InvalidArgumentError, Option, type Command } from 'commander';
import { unwrap, type AnswerOf, type BodyOf, type Client } from '../../client/client.ts';
import { ROLES } from '../../shared/platform/staff/members.ts';
import { CommandError } from '../api.ts';
import { demandSandbox, onHub, type Output, type Session } from './command.ts';
import { table } from './print.ts';

type Member = AnswerOf<'GET /staff'>['staff'][number];
type Parties = Record<string, string>;

const findMember = async (hub: Client, login: string): Promise<Member | undefined> =>
  (await unwrap(hub.GET('/staff'))).staff.find((member) => member.login === login.toLowerCase());

async function list({ hub }: Session<object>): Promise<Output> {
  const json = await unwrap(hub.GET('/staff'));
  const text = table(
    json.staff,
    {
      login: (one) => one.login,
      role: (one) => one.role,
      parties: (one) =>
        Object.entries(one.parties)
          .map((pair) => pair.join('='))
          .join(' '),
      state: (one) => one.state,
      name: (one) => one.name,
    },
    'Nobody has a login. portico staff invite makes one.',
  );
  return { json, text };
}

function invited(url: string, login: string, answer: { invitation?: string }): Output {
  const link = `${url}/console/#invitation=${encodeURIComponent(answer.invitation!)}`;
  return {
    json: { login, ...answer, link },
    text: `Give this link to ${login}. It lets them choose a password, once, within seven days:\n${link}`,
  };
}

async function invite(
  { hub, api, flags }: Session<Pick<BodyOf<'PUT /staff/{login}'>, 'name' | 'role'> & { party?: Parties }>,
  login: string,
): Promise<Output> {
  if (await findMember(hub, login))
    throw new CommandError(`${login} has a login already. For a new invitation, run portico staff reinvite ${login}.`);
  const body = { name: flags.name, role: flags.role, parties: flags.party };
  return invited(api.url, login, await unwrap(hub.PUT('/staff/{login}', { params: { path: { login } }, body })));
}

const reinvite = async ({ hub, api }: Session<object>, login: string): Promise<Output> =>
  invited(api.url, login, await unwrap(hub.POST('/staff/{login}/invitation', { params: { path: { login } } })));

const setDisabled =
  (disabled: boolean) =>
  async ({ hub }: Session<object>, login: string): Promise<Output> => {
    const member = await findMember(hub, login);
    if (!member) throw new CommandError(`Nobody has the login ${login}.`);
    const body = { name: member.name, role: member.role, parties: member.parties, disabled };
    const json = await unwrap(hub.PUT('/staff/{login}', { params: { path: { login } }, body }));
    return { json, text: `${json.login} is now ${json.state}.` };
  };

async function consoleLink({ hub, api, flags: { as: login } }: Session<{ as?: string }>): Promise<Output> {
  // A link with a wrong secret is better refused here.
  await (login ? demandSandbox(hub) : unwrap(hub.GET('/session')));
  const token = login ? (await unwrap(hub.POST('/sandbox/sessions', { body: { login } }))).token : api.secret;
  const link = `${api.url}/console/#token=${encodeURIComponent(token)}`;
  return { json: { link }, text: link };
}

function party(text: string, before: Parties = {}): Parties {
  const [, service, id] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (!service || !id) throw new InvalidArgumentError('It must be such as mx=101 or devices=GBVF.');
  return { ...before, [service]: id };
}

export function addStaff(program: Command): void {
  const staff = program.command('staff').description('Manage the logins of the console.');
  const ofMember = (name: string, description: string): Command =>
    staff.command(name).description(description).argument('<LOGIN>');
  onHub(staff.command('list', { isDefault: true }).description('List everyone who has a login.'), list);
  onHub(
    ofMember('invite', 'Make a login, and print the link that sets its password.')
      .requiredOption('--name <NAME>')
      .addOption(new Option('--role <ROLE>').choices(ROLES).makeOptionMandatory())
      .option('--party <SERVICE=ID>', 'for the role carrier, such as mx=101; once for each service', party),
    invite,
  );
  onHub(ofMember('reinvite', "End a member's password and sessions, and print a new link."), reinvite);
  onHub(ofMember('disable', 'Shut a member out at once.'), setDisabled(true));
  onHub(ofMember('enable', 'Let a disabled member in again.'), setDisabled(false));
  onHub(
    program
      .command('console')
      .description('Print a link that opens the console, signed in. The link holds your secret.')
      .option('--as <LOGIN>', 'in a sandbox, as this member of staff'),
    consoleLink,
  );
}
