import * as z from 'zod';
import { domainOf } from '../../../shared/mail/addresses.ts';
import { batchesOf, readFacts } from '../../../shared/mail/contents.ts';
import { changeQueued, requireQueued } from '../../../shared/mail/delivery/queue.ts';
import { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { offer } from '../../../shared/mail/stores/hub/carriage.ts';
import { entriesOf } from '../../../shared/mail/stores/hub/download.ts';
import {
  exportFoldersSchema,
  exportPageSchema,
  folderName,
  identityKey,
  MAX_INLINE_BYTES,
  queueExportSchema,
} from '../../../shared/mail/stores/hub/wire.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction, staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, unchanged, type Key } from '../../../shared/platform/store/store.ts';
import { addressParams } from './audience.ts';

const PAGE_MESSAGES = 100;
const PAGE_OUTLINES = 1000;

const folders = jsonRoute(
  {
    key: 'POST /mail/mailboxes/{address}/export',
    summary: "Starts an export: notes it in the journal, and lists the mailbox's folders",
    who: 'admin',
    params: addressParams,
    answer: exportFoldersSchema,
  },
  (platform) =>
    async ({ caller, params: { address } }) => {
      const mailstore = await Mailstore.open(platform, address);
      await commitStaffAction(platform, MAIL, caller, 'export-mail', { address }, []);
      const [tree, heads] = [await mailstore.folders.tree(), await mailstore.heads()];
      const listed = tree.folders.map(({ name, id }) => {
        const { uidNext = 1, bytes = 0 } = heads.get(id) ?? {};
        return { name, uidValidity: id, uidNext, bytes };
      });
      return { domain: domainOf(address), folders: listed };
    },
);

const page = jsonRoute(
  {
    key: 'GET /mail/mailboxes/{address}/export',
    summary: "A page of a folder's messages, with all that is known of them",
    who: 'admin',
    params: addressParams,
    query: z.object({
      folder: folderName,
      after: z.coerce.number().int().min(0).default(0).meta({ description: 'A UID' }),
      only: z.literal('outlines').optional().meta({ description: 'Without content, to find where an export stopped' }),
    }),
    answer: exportPageSchema,
  },
  (platform) =>
    async ({ params: { address }, query }) => {
      const { id } = await (await Mailstore.open(platform, address)).folders.require(query.folder);
      if (query.only) {
        const found = await entriesOf(platform, address, [id, query.after, Infinity], PAGE_OUTLINES);
        const outlines = found.map(({ uid, receivedAt, flags, size }) => ({ uid, receivedAt, flags, size }));
        return { messages: [], outlines, next: found[PAGE_OUTLINES - 1]?.uid };
      }
      const waiting = await entriesOf(platform, address, [id, query.after, Infinity], PAGE_MESSAGES + 1);
      const [entries = []] = batchesOf(waiting, MAX_INLINE_BYTES, PAGE_MESSAGES);
      const [contents, facts] = await Promise.all([offer(platform, entries), readFacts(platform, entries)]);
      const messages = entries.flatMap(({ uid, flags, receivedAt }, at) => {
        const [content, { sender, extras = {} } = {}] = [contents[at], facts[at]];
        return content ? { uid, flags, receivedAt, sender, extras, content } : [];
      });
      return { messages, next: entries.length < waiting.length ? entries.at(-1)!.uid : undefined };
    },
);

export const EXPORTED_AREA = `${MAIL}.exported`;

/** Queued mail that was given to a spool. */
interface Exported {
  readonly spool: string;
  /** Before the export held it. */
  readonly wasHeld: boolean;
  readonly isWritten?: boolean;
}

const exportedKey = (id: string): Key<Exported> => ({ pk: `${EXPORTED_AREA}#${id}`, sk: 'spool' });
const params = z.object({ id: z.string().regex(/^[a-z\d]{1,40}$/, "must be a queued mail's id") });
const spool = identityKey.meta({ description: 'Stands for the spool' });

const hold = jsonRoute(
  {
    key: 'POST /mail/queue-exports/{id}',
    summary: 'Holds a queued mail and gives it to one spool, so that only one relay sends it',
    who: 'admin',
    params,
    body: z.strictObject({
      spool,
      again: z.boolean().default(false).meta({ description: 'Even if a spool has had it' }),
    }),
    answer: queueExportSchema,
  },
  (platform) =>
    ({ caller, params: { id }, body }) =>
      retryOnConflict(async () => {
        const [before, row] = [await requireQueued(platform.store, id), await platform.store.get(exportedKey(id))];
        if (row && !body.again && row.data.isWritten) return { outcome: 'written' as const };
        if (row && !body.again && row.data.spool !== body.spool) return { outcome: 'elsewhere' as const };
        const wasHeld = before.data.nextAt === undefined && (row?.data.wasHeld ?? true);
        const entry = await staffActionWrite(platform, MAIL, caller, 'export-queued', { id });
        const claim = put(exportedKey(id), { spool: body.spool, wasHeld }, unchanged(row));
        const held = await changeQueued(platform, id, 'hold', [claim, entry]);
        const [[content], [facts]] = await Promise.all([offer(platform, [held]), readFacts(platform, [held])]);
        if (!content) throw new Problem(404, 'The mail has been deleted.');
        const recipients = [...held.recipients, ...(held.failures ?? []).map(({ recipient }) => recipient)];
        const mail = {
          sender: held.sender,
          receivedAt: held.queuedAt,
          recipients,
          wasHeld,
          extras: facts?.extras ?? {},
          content,
        };
        return { outcome: 'held' as const, mail };
      }),
);

const confirm = jsonRoute(
  {
    key: 'POST /mail/queue-exports/{id}/written',
    summary: 'Says that the spool has the mail, so that no later export takes it. It stays held',
    who: 'admin',
    params,
    body: z.strictObject({ spool }),
    answer: z.object({}),
  },
  ({ store }) =>
    ({ params: { id }, body }) =>
      retryOnConflict(async () => {
        const row = await store.get(exportedKey(id));
        if (row?.data.spool !== body.spool) throw new Problem(409, 'This mail was not given to that spool.');
        await store.write([put(row.key, { ...row.data, isWritten: true }, row.revision)]);
        return {};
      }),
);

export const exportRoutes = [folders, page, hold, confirm];
