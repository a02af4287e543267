import * as z from 'zod';
import { firstSecret, issueSecret, overlapSchema, revokeSecret } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { readKeys } from '../../../shared/platform/ssh/read-keys.ts';
import { registeredKeysKey } from '../../../shared/platform/ssh/registered-keys.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, remove, unchanged, type Store } from '../../../shared/platform/store/store.ts';
import { endAlarms } from '../../../shared/porting/de/alarms.ts';
import {
  findPeering,
  loginIdOf,
  PEER_REALM,
  peeringKey,
  serverLoginSchema,
  serverSchema,
  type Pairing,
  type Peering,
} from '../../../shared/porting/de/exchange/peerings.ts';
import { nextDailyTick } from '../../../shared/porting/de/fetching/ticks.ts';
import { findOperator, isHosted } from '../../../shared/porting/de/operators.ts';
import { DE, operatorCode, today } from '../../../shared/porting/de/service.ts';

/** The alarms that only a later visit would end. */
const OF_VISITS = ['unreachable', 'late-file', 'late-answer', 'unreadable-file', 'itex-mailbox'];

export const PEER_PATH = '/de/participants/{code}/peers/{peer}';
export const peerParams = z.object({ code: operatorCode, peer: operatorCode });

export const peeringSchema = z.object({
  operator: operatorCode,
  peer: operatorCode,
  since: z.string(),
  user: z.string().meta({ description: "The peer's user name on this node's SFTP port" }),
  server: serverSchema.optional(),
});

export const shownPeering = ({ login: _login, ...peering }: Peering): z.input<typeof peeringSchema> => ({
  ...peering,
  user: loginIdOf(peering),
});

export async function demandPeering(store: Store, pairing: Pairing): Promise<Peering> {
  const peering = await findPeering(store, pairing);
  if (!peering) throw new Problem(404, `${pairing.peer} is not a peer of ${pairing.operator}.`);
  return peering;
}

const save = jsonRoute(
  {
    key: `PUT ${PEER_PATH}`,
    summary:
      "Gives a remote operator a home directory, and names its own server. The home's first secret is in the answer",
    who: 'admin',
    params: peerParams,
    body: z.strictObject({
      server: serverSchema
        .extend(serverLoginSchema.shape)
        .nullish()
        .meta({ description: 'Left out, it stays as it is. null removes it' }),
      keys: z.string().optional().meta({ description: 'Public keys for its login, as an authorized_keys file' }),
    }),
    answer: peeringSchema.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, params: { code: operator, peer }, body }) => {
      const { store, secrets } = platform;
      if (!(await isHosted(store, operator))) throw new Problem(404, `This node does not host ${operator}.`);
      const kind = (await findOperator(store, peer))?.kind;
      if (!kind) throw new Problem(404, `No participant has the code ${peer}. Add it as a remote operator first.`);
      if (kind === 'hosted') throw new Problem(409, `${peer} is hosted here, and hosted operators need no peering.`);
      const [id, key] = [loginIdOf({ operator, peer }), peeringKey({ operator, peer })];
      const keys = body.keys === undefined ? [] : [put(registeredKeysKey(PEER_REALM, id), readKeys(body.keys, 'keys'))];
      const { password, privateKey } = body.server ?? {};
      const named = body.server && z.object(serverSchema.shape).parse(body.server);
      const given = (password ?? privateKey) && encrypt(await secrets.get('data-key'), { password, privateKey });
      return retryOnConflict(async () => {
        const row = await store.get(key);
        const server = named === undefined ? row?.data.server : (named ?? undefined);
        // A stored password goes to no other server.
        const login = given || (row?.data.server?.hostKey === server?.hostKey ? row?.data.login : undefined);
        if (server && !login) throw badField('server.password', 'is required, or a privateKey');
        const peering = { operator, peer, since: row?.data.since ?? (await today(platform)), server, login };
        const { secret, writes } = await firstSecret(store, PEER_REALM, id);
        await commitStaffAction(platform, DE, caller, 'save-peer', shownPeering(peering), [
          put(key, peering, unchanged(row)),
          ...writes,
          ...keys,
          ...(server ? [nextDailyTick({ operator, peer }, await platform.clock.now())] : []),
        ]);
        if (!server) await endAlarms(store, peering, ({ kind }) => OF_VISITS.includes(kind));
        return { ...shownPeering(peering), secret };
      });
    },
);

const newSecret = jsonRoute(
  {
    key: `POST ${PEER_PATH}/secret`,
    summary: "Issues a new secret for a peer's home directory. The old one lasts for overlapSeconds of real time",
    who: 'admin',
    params: peerParams,
    body: overlapSchema,
    answer: z.object({ user: z.string(), secret: z.string() }),
  },
  (platform) =>
    async ({ caller, params: { code: operator, peer }, body }) => {
      const user = loginIdOf(await demandPeering(platform.store, { operator, peer }));
      return retryOnConflict(async () => {
        const { secret, write } = await issueSecret(platform.store, PEER_REALM, user, body.overlapSeconds * 1000);
        await commitStaffAction(platform, DE, caller, 'issue-secret', { code: user, ...body }, [write]);
        return { user, secret };
      });
    },
);

const end = jsonRoute(
  {
    key: `DELETE ${PEER_PATH}`,
    summary: "Locks a peer's home directory, and stops supplying it and fetching from it. Its records stay",
    who: 'admin',
    params: peerParams,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { code: operator, peer } }) => {
      const peering = await demandPeering(platform.store, { operator, peer });
      await commitStaffAction(platform, DE, caller, 'remove-peer', { operator, peer }, [
        remove(peeringKey(peering)),
        revokeSecret(PEER_REALM, loginIdOf(peering)),
        remove(registeredKeysKey(PEER_REALM, loginIdOf(peering))),
      ]);
      await endAlarms(platform.store, peering, ({ kind }) =>
        [...OF_VISITS, 'neglected-home', 'itex-keys'].includes(kind),
      );
      return {};
    },
);

export const peerRoutes = [save, newSecret, end];
