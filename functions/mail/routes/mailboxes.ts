import * as z from 'zod';
import { mailboxAddress } from '../../../shared/mail/addresses.ts';
import { forgetChat } from '../../../shared/mail/chat/filing.ts';
import { ownerOfAddress } from '../../../shared/mail/delivery/owners.ts';
import { hasFlag, PROTECTED } from '../../../shared/mail/flags.ts';
import { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { treeKey } from '../../../shared/mail/folders/rows.ts';
import { accountIdSchema, accountKey, docomoPasswordSchema, passwordKey } from '../../../shared/mail/logins.ts';
import {
  MAILBOX_AREA,
  mailboxFields,
  mailboxKey,
  mailboxSchema,
  quotaOf,
  type Mailbox,
} from '../../../shared/mail/mailboxes.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { trafficStream } from '../../../shared/mail/traffic.ts';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import { firstSecret, issueSecret, overlapSchema, revokeSecret } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { journalPage, journalPageSchema, journalQuery } from '../../../shared/platform/http/staff-journal-route.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { hashPassword } from '../../../shared/platform/staff/passwords.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { scan, take } from '../../../shared/platform/store/scan.ts';
import { ABSENT, put, remove, unchanged, type Store, type Write } from '../../../shared/platform/store/store.ts';
import { SECOND } from '../../../shared/platform/time/instant.ts';
import { addressParams as params, mailstoreFor, OWNER_OR_ADMIN } from './audience.ts';

async function accountWrites(
  store: Store,
  before: Mailbox | undefined,
  { address, accountId }: Mailbox,
): Promise<Write[]> {
  if (before?.accountId?.toLowerCase() === accountId?.toLowerCase()) return [];
  if (accountId !== undefined && (await store.get(accountKey(accountId))))
    throw badField('accountId', "is another mailbox's", 409);
  return [
    ...(before?.accountId === undefined ? [] : [remove(accountKey(before.accountId))]),
    ...(accountId === undefined ? [] : [put(accountKey(accountId), address, ABSENT)]),
  ];
}

const save = jsonRoute(
  {
    key: 'PUT /mail/mailboxes/{address}',
    summary: 'Creates a mailbox, or replaces its settings. Its first secret is in the answer, that one time',
    who: 'admin',
    params,
    body: z.strictObject({
      ...mailboxFields,
      accountId: accountIdSchema.optional(),
      password: docomoPasswordSchema
        .nullable()
        .optional()
        .meta({ description: "A password for docomo's port alone. Left out it stays, and null removes it" }),
    }),
    answer: mailboxSchema.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, params: { address }, body: { password, ...body } }) => {
      const { store } = platform;
      const hash = password ? await hashPassword(password) : undefined;
      const passwordWrites =
        password === null ? [remove(passwordKey(address))] : hash ? [put(passwordKey(address), hash)] : [];
      return retryOnConflict(async () => {
        const [row, profile] = await Promise.all([store.get(mailboxKey(address)), ownerOfAddress(store, address)]);
        if (profile) throw new Problem(409, `Mail for ${address} goes to the EDI profile ${profile}.`);
        const mailbox = { address, ...body, owner: row?.data.owner };
        const accounts = await accountWrites(store, row?.data, mailbox);
        await new Mailstore(platform, mailbox).furnish();
        const { secret, writes } = await firstSecret(store, MAIL, address);
        await commitStaffAction(platform, MAIL, caller, 'save-mailbox', mailbox, [
          put(mailboxKey(address), mailbox, unchanged(row)),
          ...[...writes, ...accounts, ...passwordWrites],
        ]);
        return { ...mailbox, secret };
      });
    },
);

const usageSchema = z.object({ bytes: z.int(), messages: z.int() });

const list = jsonRoute(
  {
    key: 'GET /mail/mailboxes',
    summary: 'The mailboxes by address, with what each holds',
    who: 'admin',
    query: z.object({ limit: limitSchema, after: mailboxAddress.optional() }),
    answer: z.object({ mailboxes: z.array(mailboxSchema.extend({ usage: usageSchema })), next: z.string().optional() }),
  },
  (platform) =>
    async ({ query: { limit, after } }) => {
      const rows = await take(scan<Mailbox>(platform.store, { pk: MAILBOX_AREA, after, limit: limit + 1 }), limit + 1);
      const mailboxes = await mapInParallel(rows.slice(0, limit), 32, async ({ data }) => ({
        ...data,
        usage: await new Mailstore(platform, data).usage(),
      }));
      return { mailboxes, next: rows.length > limit ? mailboxes.at(-1)!.address : undefined };
    },
);

const show = jsonRoute(
  {
    key: 'GET /mail/mailboxes/{address}',
    summary: 'A mailbox, with its folders and the quota in force',
    who: OWNER_OR_ADMIN,
    params,
    answer: mailboxSchema.extend({
      usage: usageSchema,
      folders: z.array(usageSchema.extend({ name: z.string(), uidValidity: z.int(), uidNext: z.int() })),
    }),
  },
  (platform) =>
    async ({ caller, params: { address } }) => {
      const mailstore = await mailstoreFor(platform, caller, address);
      const [tree, heads, usage] = await Promise.all([mailstore.folders.tree(), mailstore.heads(), mailstore.usage()]);
      const folders = tree.folders.flatMap(({ name, id }) => {
        const head = heads.get(id);
        return head
          ? [{ name, uidValidity: id, uidNext: head.uidNext, messages: head.messages, bytes: head.bytes }]
          : [];
      });
      return { ...mailstore.mailbox, quota: quotaOf(mailstore.mailbox), usage, folders };
    },
);

const erase = jsonRoute(
  {
    key: 'DELETE /mail/mailboxes/{address}',
    summary: 'Deletes a mailbox that has been disabled, with all its mail. Protected mail bars it',
    who: 'admin',
    params,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { address } }) => {
      const mailstore = await Mailstore.open(platform, address);
      const { disabled, owner, accountId } = mailstore.mailbox;
      if (owner) throw new Problem(409, `${address} belongs to the EDI profile ${owner}.`);
      if (!disabled) throw new Problem(409, 'Disable the mailbox first, so that no mail comes while it is deleted.');
      const { folders } = await mailstore.folders.tree();
      for (const folder of folders)
        if ((await mailstore.index(folder)).entries.some(({ flags }) => hasFlag(flags, PROTECTED)))
          throw new Problem(409, `The folder ${folder.name} has protected mail. Nothing was deleted.`);
      for (const folder of folders) await mailstore.deleteFolder(folder);
      await forgetChat(platform.store, address);
      await commitStaffAction(platform, MAIL, caller, 'delete-mailbox', { address }, [
        ...[mailboxKey(address), treeKey(address), passwordKey(address)].map((key) => remove(key)),
        ...(accountId === undefined ? [] : [remove(accountKey(accountId))]),
        revokeSecret(MAIL, address),
      ]);
      return {};
    },
);

const newSecret = jsonRoute(
  {
    key: 'POST /mail/mailboxes/{address}/secret',
    summary: 'Issues a new secret. The old one lasts for overlapSeconds of real time',
    who: 'admin',
    params,
    body: overlapSchema,
    answer: z.object({ address: z.string(), secret: z.string() }),
  },
  (platform) =>
    async ({ caller, params: { address }, body }) => {
      await Mailstore.open(platform, address);
      return retryOnConflict(async () => {
        const { secret, write } = await issueSecret(platform.store, MAIL, address, body.overlapSeconds * SECOND);
        await commitStaffAction(platform, MAIL, caller, 'issue-secret', { address, ...body }, [write]);
        return { address, secret };
      });
    },
);

const traffic = jsonRoute(
  {
    key: 'GET /mail/mailboxes/{address}/journal',
    summary: 'Each delivery to a mailbox, and what became of the mail that it sent through the relay',
    who: OWNER_OR_ADMIN,
    params,
    query: journalQuery,
    answer: journalPageSchema,
  },
  (platform) =>
    async ({ caller, params: { address }, query }) => {
      await mailstoreFor(platform, caller, address);
      return journalPage(platform, trafficStream(address), query);
    },
);

export const mailboxRoutes = [save, list, show, erase, newSecret, traffic];
