import * as z from 'zod';
import { attachmentAnswer } from '../../../shared/platform/http/download.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { MAX_ANSWER_BYTES } from '../../../shared/platform/http/route.ts';
import { fillPage } from '../../../shared/platform/http/page.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { noteMember } from '../../../shared/platform/staff-action.ts';
import { scan, sortable } from '../../../shared/platform/store/scan.ts';
import { HOUR, type Instant } from '../../../shared/platform/time/instant.ts';
import { Desk, readSealed, unsealed, type Sealed } from '../../../shared/porting/de/itex/desk.ts';
import { contentKey, fileKey, isInMailbox, type ItexFile } from '../../../shared/porting/de/itex/files.ts';
import { noteRefusal } from '../../../shared/porting/de/itex/notified.ts';
import { resendFile } from '../../../shared/porting/de/itex/sending.ts';
import { DE, zone } from '../../../shared/porting/de/service.ts';
import { actingFor, ACTORS, whoseQuery } from '../routes/callers.ts';
import { cursorSchema } from './orders.ts';

/** TE1 of section 3.1.1. No receipt ever comes. */
const SILENCE_MS = 2 * HOUR;

const params = z.object({ id: cursorSchema.transform(Number) });

const fileSchema = z.object({
  id: z.string(),
  direction: z.enum(['in', 'out']),
  peer: z.string(),
  name: z.string(),
  at: z.string(),
  state: z.enum(['queued', 'sent', 'accepted', 'fetched', 'reading', 'processed', 'refused']).meta({
    description: 'A file that was sent counts as accepted after two hours with no refusal, once it has been fetched',
  }),
  records: z.int().optional(),
  refusals: z.array(z.object({ record: z.int().optional(), code: z.int(), cause: z.string() })),
});

async function shown(
  { store }: Platform,
  operator: string,
  { done: _done, id, at, state, refusals, ...file }: ItexFile,
  now: Instant,
): Promise<z.input<typeof fileSchema>> {
  // A peer's silence says nothing of a file that it has left in the mailbox.
  const isAccepted = state === 'sent' && now >= at + SILENCE_MS && !(await isInMailbox(store, operator, file));
  return { ...file, id: String(id), at: zone.iso(at), refusals: [...refusals], state: isAccepted ? 'accepted' : state };
}

async function* newestFirst(platform: Platform, operator: string, after?: string): AsyncGenerator<ItexFile> {
  const query = { pk: fileKey(operator, 0).pk, descending: true, limit: 51, after: after && sortable(Number(after)) };
  for await (const { data } of scan<Sealed<ItexFile>>(platform.store, query)) yield unsealed(platform, data);
}

const list = jsonRoute(
  {
    key: 'GET /de/itex/files',
    summary: "A hosted operator's files, newest first, with why each file or record was refused",
    ...ACTORS,
    query: whoseQuery.extend({ after: cursorSchema.optional() }),
    answer: z.object({ files: z.array(fileSchema), next: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, query }) => {
      const [operator, now] = [await actingFor(platform.store, caller, query.participant), await platform.clock.now()];
      const { page, more } = await fillPage(newestFirst(platform, operator, query.after), 50, (file) =>
        shown(platform, operator, file, now),
      );
      return { files: page, next: more ? page.at(-1)?.id : undefined };
    },
);

const content = jsonRoute(
  {
    key: 'GET /de/itex/files/{id}/content',
    summary: 'The GEFS file in the clear, or a file that was refused as it came',
    ...ACTORS,
    params,
    query: whoseQuery,
    answer: 'application/octet-stream',
  },
  (platform) =>
    async ({ caller, params: { id }, query }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      const { text } = (await readSealed(platform, contentKey(operator, id))) ?? {};
      if (text === undefined) throw new Problem(404, `${operator} keeps no file ${id}.`);
      // A link to the file store would need a copy in the clear.
      if (text.length > MAX_ANSWER_BYTES) throw new Problem(413, 'The file has over 4 MB, which no answer can hold.');
      return attachmentAnswer(Buffer.from(text, 'latin1'), 'application/octet-stream', `itex-${id}.txt`);
    },
);

const resend = jsonRoute(
  {
    key: 'POST /de/itex/files/{id}/resend',
    summary: 'Sends a file that the peer refused as a whole again, as its next version, with the keys of today',
    ...ACTORS,
    params,
    query: whoseQuery,
    answer: fileSchema,
  },
  (platform) =>
    async ({ caller, params: { id }, query }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      await noteMember(platform, DE, caller, 'resend-itex-file', { operator, id });
      return Desk.transact(platform, operator, async (desk) => {
        await resendFile(desk, id);
        return shown(platform, operator, (await desk.get(fileKey(operator, id)))!, desk.now);
      });
    },
);

const refusal = jsonRoute(
  {
    key: 'POST /de/itex/files/{id}/refusal',
    summary: 'Notes that the peer refused a file as a whole, where it said so by telephone. It can then be sent again',
    ...ACTORS,
    params,
    query: whoseQuery,
    body: z.strictObject({ code: z.int().min(100).max(107).meta({ description: 'As in a D01' }) }),
    answer: fileSchema,
  },
  (platform) =>
    async ({ caller, params: { id }, query, body: { code } }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      await noteMember(platform, DE, caller, 'note-itex-refusal', { operator, id, code });
      await noteRefusal(platform, operator, id, code);
      return shown(
        platform,
        operator,
        (await readSealed(platform, fileKey(operator, id)))!,
        await platform.clock.now(),
      );
    },
);

export const fileRoutes = [list, content, resend, refusal];
