import * as z from 'zod';
import { newId } from '../../../shared/mail/contents.ts';
import { claimAddress, ownerOfAddress } from '../../../shared/mail/delivery/owners.ts';
import {
  addressKey,
  partiesOf,
  partyKey,
  pointSchema,
  pop3Schema,
  senderSchema,
  type Party,
} from '../../../shared/mail/gkv/parties.ts';
import { loginKey, pollingKey, pollWrite } from '../../../shared/mail/gkv/sender/poll.ts';
import { GKV } from '../../../shared/mail/gkv/service.ts';
import { findMailbox } from '../../../shared/mail/mailboxes.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { firstSecret, issueSecret, overlapSchema, type Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, remove, unchanged, type Write } from '../../../shared/platform/store/store.ts';
import { isoUtc, SECOND } from '../../../shared/platform/time/instant.ts';
import { checkTls } from '../../../shared/platform/tls/check-tls.ts';
import { partyParams as params } from './audience.ts';

const shownPoint = pointSchema.extend({ name: z.string() });
const shownSender = senderSchema.extend({ name: z.string(), pop3: pop3Schema.omit({ password: true }).optional() });
const secret = z.string().optional();

const shown = <P extends Party>({ role: _role, ...party }: P): Omit<P, 'role'> => party;

/** Gives its first secret. */
const save = (platform: Platform, caller: Caller, party: Party, also: Write[] = []): Promise<string | undefined> =>
  retryOnConflict(async () => {
    const [{ store }, { name, role, address }] = [platform, party];
    const [row, holder, profile, mailbox, { secret, writes }] = await Promise.all([
      store.get(partyKey(name)),
      store.get(addressKey(address)),
      ownerOfAddress(store, address),
      findMailbox(store, address),
      firstSecret(store, GKV, name),
    ]);
    if (row && row.data.role !== role) throw badField('name', `is that of a ${row.data.role}`, 409);
    if (mailbox || (profile && holder?.data !== name))
      throw badField('address', `is taken by ${mailbox ? 'a mailbox' : (holder?.data ?? profile)}`, 409);
    await commitStaffAction(platform, MAIL, caller, `save-gkv-${role}`, shown(party), [
      put(partyKey(name), party, unchanged(row)),
      put(addressKey(address), name, unchanged(holder)),
      ...[claimAddress(GKV, address), ...writes, ...also],
    ]);
    return secret;
  });

const savePoint = jsonRoute(
  {
    key: 'PUT /mail/gkv/points/{name}',
    summary: 'Creates or replaces an acceptance point. Its first secret is in the answer, that one time',
    who: 'admin',
    params,
    body: pointSchema,
    answer: shownPoint.extend({ secret }),
  },
  (platform) =>
    async ({ caller, params: { name }, body }) => ({
      ...{ name, ...body },
      secret: await save(platform, caller, { role: 'point', name, ...body }),
    }),
);

const saveSender = jsonRoute(
  {
    key: 'PUT /mail/gkv/senders/{name}',
    summary:
      'Creates or replaces a sender, and polls its mailbox at once. Its first secret is in the answer, that one time',
    who: 'admin',
    params,
    body: senderSchema,
    answer: shownSender.extend({ secret }),
  },
  (platform) =>
    async ({ caller, params: { name }, body: { pop3, ...rest } }) => {
      const sender = { role: 'sender', name, ...rest } as const;
      if (!pop3) return { ...shown(sender), secret: await save(platform, caller, sender, [remove(loginKey(name))]) };
      checkTls('pop3.ca', pop3);
      const [{ password: _password, ...server }, series] = [pop3, newId()];
      const login = { series, address: sender.address, sealed: encrypt(await platform.secrets.get('data-key'), pop3) };
      const polls = [put(loginKey(name), login), pollWrite(name, series)];
      return {
        ...shown(sender),
        pop3: server,
        secret: await save(platform, caller, { ...sender, pop3: server }, polls),
      };
    },
);

const points = jsonRoute(
  {
    key: 'GET /mail/gkv/points',
    summary: 'The acceptance points',
    who: 'admin',
    answer: z.object({ points: z.array(shownPoint) }),
  },
  ({ store }) =>
    async () => ({ points: (await partiesOf(store, 'point')).map(shown) }),
);

const polling = z.object({ lastAt: z.string(), collected: z.int(), error: z.string().optional() }).optional();

const senders = jsonRoute(
  {
    key: 'GET /mail/gkv/senders',
    summary: 'The senders, each with its last poll',
    who: 'admin',
    answer: z.object({ senders: z.array(shownSender.extend({ polling })) }),
  },
  ({ store }) =>
    async () => {
      const all = await partiesOf(store, 'sender');
      const polls = await store.getMany(all.map(({ name }) => pollingKey(name)));
      return {
        senders: all.map((sender, at) => {
          const poll = sender.pop3 && polls[at]?.data;
          return { ...shown(sender), polling: poll && { ...poll, lastAt: isoUtc(poll.lastAt) } };
        }),
      };
    },
);

const newSecret = jsonRoute(
  {
    key: 'POST /mail/gkv/secrets/{name}',
    summary: 'Issues a new secret to a point or a sender. The old one lasts for overlapSeconds of real time',
    who: 'admin',
    params,
    body: overlapSchema,
    answer: z.object({ name: z.string(), secret: z.string() }),
  },
  (platform) =>
    ({ caller, params: { name }, body }) =>
      retryOnConflict(async () => {
        if (!(await platform.store.get(partyKey(name)))) throw new Problem(404, `There is no point or sender ${name}.`);
        const { secret, write } = await issueSecret(platform.store, GKV, name, body.overlapSeconds * SECOND);
        await commitStaffAction(platform, MAIL, caller, 'issue-secret', { gkv: name, ...body }, [write]);
        return { name, secret };
      }),
);

export const partyRoutes = [savePoint, saveSender, points, senders, newSecret];
