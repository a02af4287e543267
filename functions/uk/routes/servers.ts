import * as z from 'zod';
import { targetSchema } from '../../../shared/platform/delivery/call.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { decrypt, encrypt } from '../../../shared/platform/secrets.ts';
import { commitStaffAction, staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, remove, type Store, type Write } from '../../../shared/platform/store/store.ts';
import { checkTls } from '../../../shared/platform/tls/check-tls.ts';
import { selectionSchema, selects } from '../../../shared/porting/uk/numbers.ts';
import { findProvider, providerCode } from '../../../shared/porting/uk/providers.ts';
import { resumed, SERVER_STATES, stateOf, type Standing } from '../../../shared/porting/uk/rules/notifying.ts';
import {
  hears,
  listServers,
  serverKey,
  standingKey,
  standingsOf,
  updateStanding,
  type Credentials,
  type Server,
  type ServerName,
} from '../../../shared/porting/uk/servers.ts';
import { UK } from '../../../shared/porting/uk/service.ts';
import { partyOf } from '../../porting/routes/audience.ts';
import { noSuchParticipant } from '../../porting/routes/participant-rows.ts';
import { READERS, zone } from './callers.ts';

const PARTS = ['ca', 'cert', 'token'] as const;

const params = z.object({
  provider: providerCode,
  name: z.string().regex(/^[a-z0-9][a-z0-9-]{0,39}$/, 'must be 1 to 40 lower-case letters, digits and hyphens'),
});

const serverView = z.object({
  ...params.shape,
  url: z.string(),
  sections: z.array(z.string()),
  retrySeconds: z.int(),
  holds: z.array(z.enum(PARTS)).meta({ description: 'The credentials that it was given' }),
  state: z.enum(SERVER_STATES),
  owed: z.int().meta({ description: 'How many Sections it has yet to confirm' }),
  failures: z.int().meta({ description: 'In a row' }),
  nextTryAt: z.string().optional(),
  confirmedAt: z.string().optional(),
  lastFailure: z.object({ at: z.string(), cause: z.string() }).optional(),
});

function viewOf({ sealed, ...server }: Server, standing: Standing): z.input<typeof serverView> {
  const { owed, failures, callAt, confirmedAt, lastFailure } = standing;
  return {
    ...server,
    sections: [...server.sections],
    holds: [...server.holds],
    state: stateOf(standing),
    owed: Object.keys(owed).length,
    failures,
    nextTryAt: callAt === undefined ? undefined : zone.iso(callAt),
    confirmedAt: confirmedAt === undefined ? undefined : zone.iso(confirmedAt),
    lastFailure: lastFailure && { ...lastFailure, at: zone.iso(lastFailure.at) },
  };
}

async function demandServer(store: Store, name: ServerName): Promise<Server> {
  const row = await store.get(serverKey(name));
  if (!row) throw new Problem(404, `${name.provider} has no server ${name.name}.`);
  return row.data;
}

/** A server would otherwise be shown as active, and never hear of such a Section. */
async function demandHearable(store: Store, name: ServerName, sections: readonly string[]): Promise<void> {
  const allowed = (await findProvider(store, name.provider))?.sections;
  if (!allowed) return;
  const index = sections.findIndex(
    (start) => !selects(allowed, start) && !allowed.some((one) => one.startsWith(start)),
  );
  if (index >= 0) throw badField(`sections[${index}]`, `has no Section that ${name.provider} may read`);
}

/** Writes these with the server's standing, which starts afresh. */
async function restart(
  platform: Platform,
  server: Server,
  writes: readonly Write[],
): Promise<z.input<typeof serverView>> {
  const provider = await findProvider(platform.store, server.provider);
  if (!provider) throw noSuchParticipant(server.provider);
  const decide = (standing: Standing, now: number): Standing =>
    resumed(standing, (section) => hears(server, provider, section), now);
  return viewOf(server, (await updateStanding(platform, server, decide, { writes, isCallOver: true }))!);
}

const save = jsonRoute(
  {
    key: 'PUT /uk/servers/{provider}/{name}',
    summary: "Subscribes a provider's server to Sections, or replaces its subscription and resumes it",
    who: 'admin',
    params,
    body: targetSchema.extend({
      sections: selectionSchema.min(1).default(['0']),
      token: z
        .string()
        .regex(/^[!-~]{1,2000}$/, 'must be up to 2000 characters of ASCII, with no space')
        .optional()
        .meta({ description: 'Sent to the server as a bearer token' }),
      keepCredentials: z.boolean().default(false).meta({ description: 'Keeps those that this request leaves out' }),
      retrySeconds: z
        .int()
        .min(0)
        .max(3600)
        .default(15)
        .meta({ description: 'The wait after a first failure. Each later wait is twice as long' }),
    }),
    answer: serverView,
  },
  (platform) =>
    async ({ caller, params: name, body: { url, sections, retrySeconds, keepCredentials, ...given } }) => {
      await demandHearable(platform.store, name, sections);
      const dataKey = await platform.secrets.get('data-key');
      const earlier = keepCredentials ? (await platform.store.get(serverKey(name)))?.data : undefined;
      const credentials: Credentials = { ...(earlier && decrypt<Credentials>(dataKey, earlier.sealed)), ...given };
      const { ca, cert, key } = credentials;
      checkTls('ca', { ca });
      checkTls('key', { cert, key });
      const shown = { ...name, url, sections, retrySeconds, holds: PARTS.filter((part) => credentials[part]) };
      const server = { ...shown, sealed: encrypt(dataKey, credentials) };
      const entry = await staffActionWrite(platform, UK, caller, 'save-server', shown);
      return restart(platform, server, [put(serverKey(name), server), entry]);
    },
);

const resume = jsonRoute(
  {
    key: 'POST /uk/servers/{provider}/{name}/resume',
    summary: 'Tells a suspended or failing server, at once, of all that it has missed',
    who: 'admin',
    params,
    answer: serverView,
  },
  (platform) =>
    async ({ caller, params: name }) =>
      restart(platform, await demandServer(platform.store, name), [
        await staffActionWrite(platform, UK, caller, 'resume-server', name),
      ]),
);

const unsubscribe = jsonRoute(
  {
    key: 'DELETE /uk/servers/{provider}/{name}',
    summary: "Ends a server's subscription",
    who: 'admin',
    params,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: name }) => {
      await demandServer(platform.store, name);
      const writes = [remove(serverKey(name)), remove(standingKey(name))];
      await retryOnConflict(() => commitStaffAction(platform, UK, caller, 'remove-server', name, writes));
      return {};
    },
);

const list = jsonRoute(
  {
    key: 'GET /uk/servers',
    summary: 'The subscribed servers and their states. A provider gets its own',
    ...READERS,
    answer: z.object({ servers: z.array(serverView) }),
  },
  ({ store }) =>
    async ({ caller }) => {
      const servers = (await listServers(store)).filter(({ provider }) => provider === (partyOf(caller) ?? provider));
      const standings = await standingsOf(store, servers);
      return { servers: servers.map((server, index) => viewOf(server, standings[index]!)) };
    },
);

export const serverRoutes = [save, resume, unsubscribe, list];
