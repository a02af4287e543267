import * as z from 'zod';
import { flagList, flagOf, flagsOf } from '../../../shared/mail/flags.ts';
import { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { quotaOf } from '../../../shared/mail/mailboxes.ts';
import { MAIL, MAX_MESSAGE_BYTES } from '../../../shared/mail/service.ts';
import { forgetLater, TRANSIT, withCarried } from '../../../shared/mail/stores/hub/carriage.ts';
import { importedKey, takeOver } from '../../../shared/mail/stores/hub/imports.ts';
import {
  folderName,
  identityKey,
  importedSchema,
  MAX_BATCH_MESSAGES,
  queueImportSchema,
  queueOutcomesSchema,
} from '../../../shared/mail/stores/hub/wire.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { MAX_EVENT_BYTES } from '../../../shared/platform/http/route.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { addressParams } from './audience.ts';

const upload = uploadRoute({
  key: 'POST /mail/import-uploads',
  summary: 'A link that takes one large message, for an import',
  folder: TRANSIT,
  maxBytes: MAX_MESSAGE_BYTES,
  noun: 'a message',
  writes: (name) => [forgetLater(name)],
});

const prepare = jsonRoute(
  {
    key: 'POST /mail/mailboxes/{address}/import/keys',
    summary: 'Makes a folder if need be, and tells which messages have yet to be imported into it',
    who: 'admin',
    params: addressParams,
    body: z.strictObject({ folder: folderName, keys: z.array(identityKey).max(MAX_BATCH_MESSAGES) }),
    answer: z.object({ missing: z.array(z.string()) }),
  },
  (platform) =>
    async ({ params, body }) => {
      const folder = await (await Mailstore.open(platform, params.address)).folders.ensure(body.folder);
      const keys = [...new Set(body.keys)];
      const rows = await platform.store.getMany(keys.map((key) => importedKey(folder, key)));
      return { missing: keys.filter((_, at) => !rows[at]) };
    },
);

const add = jsonRoute(
  {
    key: 'POST /mail/mailboxes/{address}/import',
    summary: 'Adds messages to a folder in order, each only once, with no filing and no EDI profile',
    who: 'admin',
    params: addressParams,
    body: z.strictObject({ folder: folderName, messages: z.array(importedSchema).min(1).max(MAX_BATCH_MESSAGES) }),
    maxBodyBytes: MAX_EVENT_BYTES,
    answer: z.object({ added: z.int(), known: z.int() }),
  },
  (platform) =>
    async ({ caller, params: { address }, body: { folder: name, messages } }) => {
      const mailstore = await Mailstore.open(platform, address);
      const folder = await mailstore.folders.ensure(name);
      const contents = messages.map(({ content }) => content);
      const entries = await withCarried(platform, contents, async (all) => {
        const more = { messages: all.length, bytes: all.reduce((sum, { length }) => sum + length, 0) };
        // Past its quota, a docomo mailbox would lose its oldest mail to the next delivery.
        await mailstore.checkRoom(quotaOf(mailstore.mailbox), more);
        await commitStaffAction(platform, MAIL, caller, 'import-mail', { address, folder: folder.name, ...more }, []);
        const ready = messages.map(({ key, flags, receivedAt, sender, extras }, at) => ({
          ...{ bytes: all[at]!, receivedAt, sender, once: importedKey(folder, key) },
          flags: flagsOf(flagList(flags).map((flag) => flagOf(flag)!)),
          extras: Object.keys(extras).length > 0 ? extras : undefined,
        }));
        return mailstore.add(folder, ready);
      });
      const added = entries.filter(Boolean).length;
      return { added, known: entries.length - added };
    },
);

const queue = jsonRoute(
  {
    key: 'POST /mail/queue-imports',
    summary: "Takes over a message from another relay's queue, once for each recipient",
    who: 'admin',
    body: queueImportSchema,
    maxBodyBytes: MAX_EVENT_BYTES,
    answer: queueOutcomesSchema,
  },
  (platform) =>
    ({ caller, body: { content, ...mail } }) =>
      withCarried(platform, [content], async ([bytes]) => {
        const { sender, recipients, held, relay } = mail;
        await commitStaffAction(platform, MAIL, caller, 'import-queued', { sender, recipients, held, relay }, []);
        return { recipients: await takeOver(platform, { ...mail, bytes: bytes! }) };
      }),
);

export const importRoutes = [upload, prepare, add, queue];
