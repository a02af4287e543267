import { unwrap, type AnswerOf, type BodyOf, type Client } from '../../client/client.ts';
import { pathIn } from './command.ts';

interface Party {
  readonly id: string;
  readonly name?: string;
  readonly kind: string;
  readonly suspended?: boolean;
}

type Role = AnswerOf<'GET /session'>['role'];

/** The routes by which a service keeps its parties. */
export interface Roster {
  readonly noun: string;
  /** The id as the hub keeps it, if that is not as it was typed. */
  readonly idOf?: (typed: string) => string;
  mayList(role: Role, isParty: boolean): boolean;
  list(hub: Client, role: Role): Promise<Party[]>;
  put(hub: Client, id: string, body: object): Promise<{ secret?: string }>;
  newSecret(hub: Client, id: string, body: { overlapSeconds?: number }): Promise<{ secret?: string }>;
}

export const participantsOf = (country: string): Roster => ({
  noun: 'participant',
  mayList: (role, isParty) => role !== 'carrier' || isParty,
  async list(hub, role) {
    const { participants } =
      role === 'administrator'
        ? await unwrap(hub.GET(pathIn(country, '/participants')))
        : await unwrap(hub.GET(pathIn(country, '/participants/directory')));
    return participants.map(({ code, ...rest }) => ({ id: code, ...rest }));
  },
  put: (hub, code, body: BodyOf<'PUT /mx/participants/{code}'>) =>
    unwrap(hub.PUT(pathIn(country, '/participants/{code}'), { params: { path: { code } }, body })),
  newSecret: (hub, code, body) =>
    unwrap(hub.POST(pathIn(country, '/participants/{code}/secret'), { params: { path: { code } }, body })),
});

export const organisations: Roster = {
  noun: 'organisation',
  mayList: (role, isParty) => role === 'administrator' || (role === 'carrier' && isParty),
  async list(hub) {
    const { organisations } = await unwrap(hub.GET('/devices/organisations'));
    return organisations.map(({ abbreviation, id, ...rest }) => ({ id: abbreviation, organisationId: id, ...rest }));
  },
  put: (hub, ABBR, body: BodyOf<'PUT /devices/organisations/{ABBR}'>) =>
    unwrap(hub.PUT('/devices/organisations/{ABBR}', { params: { path: { ABBR } }, body })),
  newSecret: (hub, ABBR, body) =>
    unwrap(hub.POST('/devices/organisations/{ABBR}/secret', { params: { path: { ABBR } }, body })),
};

async function mailboxesFrom(hub: Client, after?: string): Promise<Party[]> {
  const { mailboxes, next } = await unwrap(hub.GET('/mail/mailboxes', { params: { query: { after, limit: 1000 } } }));
  const page = mailboxes.map(({ address, profile, ...rest }) => ({ id: address, kind: profile, ...rest }));
  return next ? [...page, ...(await mailboxesFrom(hub, next))] : page;
}

export const mailboxes: Roster = {
  noun: 'mailbox',
  idOf: (typed) => typed.trim().toLowerCase(),
  mayList: (role) => role === 'administrator',
  list: (hub) => mailboxesFrom(hub),
  put: (hub, address, body: BodyOf<'PUT /mail/mailboxes/{address}'>) =>
    unwrap(hub.PUT('/mail/mailboxes/{address}', { params: { path: { address } }, body })),
  newSecret: (hub, address, body) =>
    unwrap(hub.POST('/mail/mailboxes/{address}/secret', { params: { path: { address } }, body })),
};
