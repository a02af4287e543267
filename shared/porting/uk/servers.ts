import { randomUUID } from 'node:crypto';
import type { Access } from '../../platform/access.ts';
import type { Target } from '../../platform/delivery/call.ts';
import { inTurn, type Platform } from '../../platform/platform.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { scan, take } from '../../platform/store/scan.ts';
import { put, unchanged, type Key, type Store, type Write } from '../../platform/store/store.ts';
import { dueArea, schedule } from '../../platform/tasks/due-rows.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { Gauge } from '../../platform/watch.ts';
import { participantArea } from '../reference/participants.ts';
import { selects } from './numbers.ts';
import type { Provider } from './providers.ts';
import { NEW_SERVER, stateOf, type Standing } from './rules/notifying.ts';
import { UK } from './service.ts';

export interface ServerName {
  readonly provider: string;
  readonly name: string;
}

/** A provider's server that is told of changes (section 4). */
export interface Server extends ServerName {
  readonly url: string;
  readonly sections: readonly string[];
  readonly retrySeconds: number;
  /** Its `Credentials`, encrypted with the data key. */
  readonly sealed: string;
  readonly holds: readonly ('ca' | 'cert' | 'token')[];
}

export type Credentials = Omit<Target, 'url'> & { readonly token?: string };

interface StandingRow extends Standing {
  /** The id of the one due row that may call. Any other has been overtaken. */
  readonly turn?: string;
}

export const NOTIFY = 'notify';
export const SERVER_AREA = `${UK}.server`;
const STANDING_AREA = `${UK}.standing`;
const SERVER_READING: Access = { reads: [SERVER_AREA, STANDING_AREA, participantArea(UK)] };
export const STANDING_WRITING: Access = { ...SERVER_READING, writes: [STANDING_AREA, dueArea(UK)] };

export const serverKey = ({ provider, name }: ServerName): Key<Server> => ({
  pk: SERVER_AREA,
  sk: `${provider}#${name}`,
  steady: true,
});

export const standingKey = ({ provider, name }: ServerName): Key<StandingRow> => ({
  pk: `${STANDING_AREA}#${provider}#${name}`,
  sk: 'standing',
});

export const listServers = async (store: Store): Promise<Server[]> =>
  (await take(scan<Server>(store, { pk: SERVER_AREA }))).map(({ data }) => data);

export const standingsOf = async (store: Store, servers: readonly Server[]): Promise<Standing[]> =>
  (await store.getMany(servers.map(standingKey))).map((row) => row?.data ?? NEW_SERVER);

/** A provider's right to a Section can be withdrawn after its server has subscribed. */
export const hears = (server: Pick<Server, 'sections'>, provider: Provider | undefined, section: string): boolean =>
  selects(server.sections, section) && selects(provider?.sections ?? [], section);

/**
 * Changes a server's standing, together with the due row of its next call. Gives what it then is.
 * @param decide gives undefined to leave it as it is
 * @param isCallOver whether the due row that it has is used up
 */
export function updateStanding(
  { store, host }: Platform,
  { provider, name }: ServerName,
  decide: (standing: StandingRow, now: Instant) => Standing | undefined,
  { writes = [], isCallOver = false }: { writes?: readonly Write[]; isCallOver?: boolean } = {},
): Promise<Standing | undefined> {
  const key = standingKey({ provider, name });
  return inTurn(host, key.pk, () =>
    retryOnConflict(async () => {
      const row = await store.get(key);
      const before: StandingRow = row?.data ?? NEW_SERVER;
      const after = decide(before, Date.now());
      if (!after) return undefined;
      const { callAt: at } = after;
      const isKept = at === before.callAt && !isCallOver;
      const turn = at === undefined ? undefined : isKept ? before.turn : `${provider}.${name}#${randomUUID()}`;
      const call =
        turn && !isKept && schedule({ service: UK, lane: 'real', at: at!, kind: NOTIFY, id: turn }, { provider, name });
      await store.write([put(key, { ...after, turn }, unchanged(row)), ...(call ? [call] : []), ...writes]);
      return after;
    }),
  );
}

export const suspendedServers: Gauge = {
  name: `${UK}-suspended-servers`,
  unit: 'Count',
  access: SERVER_READING,
  alarm: {
    atLeast: 1,
    forMinutes: 2,
    meaning: "A provider's server failed to confirm a notification five times, and hears nothing until it is resumed.",
  },
  measure: async ({ store }) =>
    (await standingsOf(store, await listServers(store))).filter((one) => stateOf(one) === 'suspended').length,
};
