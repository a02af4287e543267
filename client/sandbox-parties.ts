import { unwrap, type BodyOf, type Client } from './client.ts';
import type { NumberBlock, SandboxParticipant } from './sandbox.ts';

// The columns IsMPP and Type of the plan for the ABD, section 1.1.1.
const KINDS = { mobile: 'CPP,MOVIL', fixed: 'FIJO,FIJO', 'non-geographic': ',' };

/** By party. */
type Secrets = Map<string, string>;

async function addEach<Body>(
  parties: readonly [string, Body][],
  add: (id: string, body: Body) => Promise<{ secret?: string }>,
): Promise<Secrets> {
  const secrets: Secrets = new Map();
  for (const [id, body] of parties) secrets.set(id, (await add(id, body)).secret!);
  return secrets;
}

async function importPlan(
  admin: Client,
  hub: string,
  country: 'mx' | 'pt' | 'se' | 'pl' | 'de',
  lines: readonly string[],
): Promise<void> {
  const plan = Buffer.from([...lines, ''].join('\n'));
  const { upload, url } = await unwrap(admin.POST(`/${country}/uploads`, { body: { bytes: plan.length } }));
  await fetch(new URL(url, hub), { method: 'PUT', body: plan });
  const { id } = await unwrap(admin.POST(`/${country}/plan/imports`, { body: { upload, name: 'sandbox.csv' } }));
  await unwrap(admin.POST('/sandbox/clock', { body: {} }));
  const job = await unwrap(admin.GET(`/${country}/jobs/{id}`, { params: { path: { id } } }));
  if (job.state !== 'done') throw new Error(`The participants' numbers make no numbering plan.\n${job.detail}`);
}

export async function addParticipants(
  admin: Client,
  hub: string,
  participants: Readonly<Record<string, SandboxParticipant>>,
): Promise<Secrets> {
  const secrets = new Map<string, string>();
  const rows: string[] = [];
  for (const [code, { numbers = [], simulate, ...body }] of Object.entries(participants)) {
    const params = { path: { code } };
    secrets.set(code, (await unwrap(admin.PUT('/mx/participants/{code}', { params, body }))).secret!);
    if (simulate) await unwrap(admin.PUT('/sandbox/mx/simulators/{code}', { params, body: simulate }));
    const usual = body.kind === 'fixed' ? 'fixed' : 'mobile';
    for (const { from, to, service = usual } of numbers) rows.push([code, code, from, to, KINDS[service]].join());
  }
  if (rows.length > 0)
    await importPlan(admin, hub, 'mx', ['ParticipantId,IDA,NumberFrom,NumberTo,IsMPP,Type', ...rows]);
  return secrets;
}

/** For a country whose plan is a list of blocks. */
export async function addBlockHolders(
  admin: Client,
  hub: string,
  country: 'pt' | 'se' | 'pl' | 'de',
  participants: Readonly<Record<string, { readonly numbers?: readonly NumberBlock[] }>>,
): Promise<Secrets> {
  const secrets = new Map<string, string>();
  const rows: string[] = [];
  for (const [code, { numbers = [], ...body }] of Object.entries(participants)) {
    // The sandbox's options have given each country's body its type.
    const request = { params: { path: { code } }, body: body as never };
    secrets.set(code, (await unwrap(admin.PUT(`/${country}/participants/{code}`, request))).secret!);
    for (const { from, to, service = country === 'de' ? 'fixed' : 'mobile' } of numbers)
      rows.push([from, to, code, service].join());
  }
  if (rows.length > 0) await importPlan(admin, hub, country, ['from,to,holder,kind', ...rows]);
  return secrets;
}

export const addProviders = (
  admin: Client,
  providers: Readonly<Record<string, BodyOf<'PUT /uk/participants/{code}'>>>,
): Promise<Secrets> =>
  addEach(Object.entries(providers), (code, body) =>
    unwrap(admin.PUT('/uk/participants/{code}', { params: { path: { code } }, body })),
  );

export const addOrganisations = (
  admin: Client,
  organisations: Readonly<Record<string, BodyOf<'PUT /devices/organisations/{ABBR}'>>>,
): Promise<Secrets> =>
  addEach(
    // An SEIR names the operators for which it stands, so they come first.
    Object.entries(organisations).sort(([, a], [, b]) => +(a.kind === 'seir') - +(b.kind === 'seir')),
    (ABBR, body) => unwrap(admin.PUT('/devices/organisations/{ABBR}', { params: { path: { ABBR } }, body })),
  );

export const addMailboxes = (
  admin: Client,
  mailboxes: Readonly<Record<string, BodyOf<'PUT /mail/mailboxes/{address}'>>>,
): Promise<Secrets> =>
  addEach(Object.entries(mailboxes), (address, body) =>
    unwrap(admin.PUT('/mail/mailboxes/{address}', { params: { path: { address } }, body })),
  );
