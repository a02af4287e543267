import * as z from 'zod';
import { domainOf } from '../../../shared/mail/addresses.ts';
import { claimAddress, ownerOfAddress } from '../../../shared/mail/delivery/owners.ts';
import { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { findMailbox, mailboxKey, type Mailbox } from '../../../shared/mail/mailboxes.ts';
import { resumeWrite } from '../../../shared/mail/naccs/centre/pump.ts';
import {
  centreFields,
  centreKey,
  centreSchema,
  findCentre,
  isNaccsDomain,
  passwordDigest,
  USER_AREA,
  userId,
  userKey,
  userPassword,
  webhookKey,
  webhookSchema,
  type Centre,
  type User,
} from '../../../shared/mail/naccs/centre/settings.ts';
import { NACCS } from '../../../shared/mail/naccs/service.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { firstSecret, issueSecret, overlapSchema } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { scan, take } from '../../../shared/platform/store/scan.ts';
import { ABSENT, put, remove, unchanged, type Store } from '../../../shared/platform/store/store.ts';
import { SECOND } from '../../../shared/platform/time/instant.ts';
import { checkTls } from '../../../shared/platform/tls/check-tls.ts';

/** The party whose secret a core uses. */
export const CORE = 'core';

export async function requireCentre(store: Store): Promise<Centre> {
  const centre = await findCentre(store);
  if (!centre) throw new Problem(404, 'This hub is no NACCS centre. PUT /mail/naccs/centre makes it one.');
  return centre;
}

async function checkAddresses(store: Store, centre: Centre, before: Centre | undefined): Promise<void> {
  if (
    domainOf(centre.address) === domainOf(centre.edifactAddress) ||
    !isNaccsDomain(centre, domainOf(centre.edifactAddress))
  )
    throw badField('edifactAddress', 'must be in another domain than address, with the same last part');
  for (const field of ['address', 'edifactAddress'] as const) {
    // Users' addresses, and mail on its way, depend on them.
    if (before && before[field] !== centre[field]) throw badField(field, `must stay ${before[field]}`, 409);
    if (!before && ((await findMailbox(store, centre[field])) ?? (await ownerOfAddress(store, centre[field]))))
      throw badField(field, 'is in use', 409);
  }
}

const save = jsonRoute(
  {
    key: 'PUT /mail/naccs/centre',
    summary:
      "Makes the hub a centre's mail server, or replaces its settings. The core's first secret is in the answer, that one time",
    who: 'admin',
    body: z.strictObject({ ...centreFields, webhook: webhookSchema.optional() }),
    answer: centreSchema.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, body: { webhook, ...settings } }) => {
      const { store, secrets } = platform;
      if ((settings.core === 'webhook') !== (webhook !== undefined))
        throw badField('webhook', 'goes with the core webhook, which needs it');
      checkTls('webhook', webhook);
      const centre = { ...settings, webhook: webhook && { url: webhook.url } };
      const sealed = webhook && { shown: null, sealed: encrypt(await secrets.get('data-key'), webhook) };
      return retryOnConflict(async () => {
        const row = await store.get(centreKey);
        await checkAddresses(store, centre, row?.data);
        const { secret, writes } = await firstSecret(store, NACCS, CORE);
        await commitStaffAction(platform, MAIL, caller, 'save-naccs-centre', centre, [
          ...[
            put(centreKey, centre, unchanged(row)),
            sealed ? put(webhookKey, sealed) : remove(webhookKey),
            resumeWrite(),
          ],
          ...[claimAddress(NACCS, centre.address), claimAddress(NACCS, centre.edifactAddress), ...writes],
        ]);
        return { ...centre, secret };
      });
    },
);

const show = jsonRoute(
  { key: 'GET /mail/naccs/centre', summary: "The centre's settings", who: 'admin', answer: centreSchema },
  ({ store }) =>
    () =>
      requireCentre(store),
);

const newSecret = jsonRoute(
  {
    key: 'POST /mail/naccs/secrets/{party}',
    summary: 'Issues a new secret to a gateway, or to core. The old one lasts for overlapSeconds of real time',
    who: 'admin',
    params: z.object({ party: z.string().regex(/^[a-z\d-]{1,32}$/, "must be a gateway's name, or core") }),
    body: overlapSchema,
    answer: z.object({ secret: z.string() }),
  },
  (platform) =>
    ({ caller, params: { party }, body }) =>
      retryOnConflict(async () => {
        const { secret, write } = await issueSecret(platform.store, NACCS, party, body.overlapSeconds * SECOND);
        if (write.expect === ABSENT) throw new Problem(404, `NACCS has no party ${party} here.`);
        await commitStaffAction(platform, MAIL, caller, 'issue-naccs-secret', { party, ...body }, [write]);
        return { secret };
      }),
);

const userSchema = z.object({ id: z.string(), address: z.string(), name: z.string().optional() });

const saveUser = jsonRoute(
  {
    key: 'PUT /mail/naccs/users/{id}',
    summary:
      "Registers a user at the centre, with a mailbox. That mailbox's password is the secret in the answer, that one time",
    who: 'admin',
    params: z.object({ id: userId }),
    body: z.strictObject({
      password: userPassword.meta({ description: 'The one that travels in each request' }),
      name: z.string().max(200).optional(),
      edifact: z.boolean().default(false).meta({ description: 'Puts its address in the domain for EDIFACT' }),
    }),
    answer: userSchema.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, params: { id }, body: { password, name, edifact } }) => {
      const { store, secrets } = platform;
      const centre = await requireCentre(store);
      const shown = {
        id,
        name,
        address: `${id}@${domainOf(edifact ? centre.edifactAddress : centre.address).toUpperCase()}`,
      };
      const user = { ...shown, passwordDigest: passwordDigest(await secrets.get('data-key'), id, password) };
      const mailbox: Mailbox = { address: user.address.toLowerCase(), profile: 'standard', sendsAs: [], owner: NACCS };
      return retryOnConflict(async () => {
        const [row, taken] = await Promise.all([store.get(userKey(id)), findMailbox(store, mailbox.address)]);
        if (row && row.data.address !== user.address)
          throw badField('edifact', `must stay as it is, since ${row.data.address} has its results`, 409);
        if (!row && (taken ?? (await ownerOfAddress(store, mailbox.address))))
          throw new Problem(409, `${user.address} is in use.`);
        await new Mailstore(platform, mailbox).furnish();
        const { secret, writes } = await firstSecret(store, MAIL, mailbox.address);
        await commitStaffAction(platform, MAIL, caller, 'save-naccs-user', shown, [
          ...[put(userKey(id), user, unchanged(row)), ...writes],
          ...(row ? [] : [put(mailboxKey(mailbox.address), mailbox, ABSENT)]),
        ]);
        return { ...shown, secret };
      });
    },
);

const listUsers = jsonRoute(
  {
    key: 'GET /mail/naccs/users',
    summary: "The centre's users",
    who: 'admin',
    query: z.object({ limit: limitSchema, after: userId.optional() }),
    answer: z.object({ users: z.array(userSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ query: { limit, after } }) => {
      const rows = await take(scan<User>(store, { pk: USER_AREA, after, limit: limit + 1 }), limit + 1);
      const users = rows.slice(0, limit).map(({ data: { id, address, name } }) => ({ id, address, name }));
      return { users, next: rows.length > limit ? users.at(-1)!.id : undefined };
    },
);

export const centreRoutes = [save, show, newSecret, saveUser, listUsers];
