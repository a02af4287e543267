import * as z from 'zod';
import { abbreviationSchema } from '../../../shared/devices/organisations.ts';
import { DEVICES } from '../../../shared/devices/service.ts';
import { logNameOf, UPLOAD_NAME_RULE, uploadFolder, uploadNamed } from '../../../shared/devices/sg18/names.ts';
import { DeviceTree } from '../../../shared/devices/tree.ts';
import { receivedPath, uploadsOf, type Upload } from '../../../shared/devices/uploads.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { download } from '../../../shared/platform/http/download.ts';
import { jobLocation } from '../../../shared/platform/http/job-routes.ts';
import { idempotencyKeyOf } from '../../../shared/platform/http/idempotency-key.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { bodyOf, jsonAnswer, MAX_EVENT_BYTES } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { noteMember } from '../../../shared/platform/staff-action.ts';
import { jobKey, jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { ORGANISATION_OR_ADMIN, ownedBy } from '../callers.ts';

const path = z
  .string()
  .max(300)
  .transform((text) => text.split('/').filter(Boolean));
const params = z.object({ path });

const treeOf = (platform: Platform, caller: Caller): DeviceTree =>
  new DeviceTree(platform, caller.role === 'admin' ? undefined : caller.id);

const typeOf = (name: string): string => (name.endsWith('.gz') ? 'application/gzip' : 'text/plain; charset=us-ascii');

const read = jsonRoute(
  {
    key: 'GET /devices/files/{path+}',
    summary: "A file of SG.18's tree, or a directory's names. A large file is a redirect to the file store",
    who: ORGANISATION_OR_ADMIN,
    params,
    answer: z.object({ files: z.array(z.string()), directories: z.array(z.string()).optional() }),
    otherAnswers: ['text/plain', 'application/gzip'],
    statuses: [200, 302],
  },
  (platform) =>
    async ({ caller, params: { path } }) => {
      const tree = treeOf(platform, caller);
      const entries = await tree.list(path);
      if (entries) {
        const names = entries.map(({ name }) => name);
        return entries.every(({ file }) => file) ? { files: names } : { files: [], directories: names };
      }
      const [file, name = ''] = [await tree.find(path), path.at(-1)];
      const answer = file && (await download(platform.files, file.path, typeOf(name), name));
      if (answer) return answer;
      throw new Problem(404, "There is no such file or directory. An upload's log appears once it has been processed.");
    },
);

const write = jsonRoute(
  {
    key: 'PUT /devices/files/{path+}',
    summary: 'Uploads a file. With an Idempotency-Key header, sending it again has no second effect',
    who: ORGANISATION_OR_ADMIN,
    params,
    // API Gateway reads a body of a text type as UTF-8, which spoils any other bytes, such as UTF-16's.
    takes: 'application/octet-stream',
    maxBodyBytes: MAX_EVENT_BYTES,
    answer: z.object({ job: z.string(), log: z.string() }),
  },
  (platform) =>
    async ({ caller, params: { path }, event }) => {
      const tree = treeOf(platform, caller);
      await tree.ownerFor(path);
      const [content, key] = [bodyOf(event), idempotencyKeyOf(event)];
      await noteMember(platform, DEVICES, caller, 'upload', { path: path.join('/'), bytes: content.length });
      const job = (await tree.deliver([...path.slice(0, -1), nameIn(path)], content, key))!;
      const first = key === undefined ? undefined : await platform.files.read(receivedPath({ id: job }, 'UPD'));
      if (first && !first.equals(content))
        throw new Problem(409, 'This Idempotency-Key came with another file of this name. Use a new one.');
      const log = [...path.slice(0, -1), logNameOf(nameIn(path))].join('/');
      return new Answer(jsonAnswer(200, { job, log }, { location: jobLocation(DEVICES, job) }));
    },
);

/** A request is whole or nothing, so it has no use for a temporary name. */
function nameIn(path: readonly string[]): string {
  const name = uploadNamed(path.at(-1)!);
  if (!name) throw new Problem(400, UPLOAD_NAME_RULE, { field: 'path' });
  return name;
}

const discard = jsonRoute(
  {
    key: 'DELETE /devices/files/{path+}',
    summary: 'Deletes a log or a download',
    who: ORGANISATION_OR_ADMIN,
    params,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { path } }) => {
      await noteMember(platform, DEVICES, caller, 'delete-file', { path: path.join('/') });
      await treeOf(platform, caller).remove(path);
      return {};
    },
);

const link = jsonRoute(
  {
    key: 'POST /devices/upload-links',
    summary: 'Gives a link that takes a PUT of an upload straight into the file store, for one too large for a request',
    who: ORGANISATION_OR_ADMIN,
    body: z.strictObject({ path, bytes: z.int().min(0) }),
    answer: z.object({ url: z.string() }),
  },
  (platform) =>
    async ({ caller, body: { path, bytes } }) => {
      const tree = treeOf(platform, caller);
      const [{ abbreviation }, room] = [await tree.ownerFor(path), await tree.roomAt(path)];
      if (bytes > room) throw badField('bytes', `is ${bytes}, and an upload may have ${room}`, 413);
      await noteMember(platform, DEVICES, caller, 'upload-link', { path: path.join('/'), bytes });
      return { url: await platform.files.uploadLink(uploadFolder(abbreviation) + nameIn(path), bytes) };
    },
);

const uploads = jsonRoute(
  {
    key: 'GET /devices/organisations/{ABBR}/uploads',
    summary: "An organisation's uploads and what became of them, newest first",
    who: ORGANISATION_OR_ADMIN,
    params: z.object({ ABBR: abbreviationSchema }),
    query: z.object({
      limit: limitSchema,
      after: z
        .string()
        .regex(/^\d{15}$/, 'must be the next of the page before')
        .optional(),
    }),
    answer: z.object({
      uploads: z.array(
        jobStatusSchema.extend({ name: z.string(), bytes: z.int(), actor: z.string(), receivedAt: z.string() }),
      ),
      next: z.string().optional(),
    }),
  },
  ({ store }) =>
    async ({ caller, params, query }) => {
      const { abbreviation } = await ownedBy(store, caller, params.ABBR);
      const { rows, next } = await store.query<Upload>({ pk: uploadsOf(abbreviation), descending: true, ...query });
      const jobs = await store.getMany(rows.map(({ data }) => jobKey(DEVICES, data.id)));
      const shown = rows.map(({ data: { name, size, actor, receivedAt } }, index) => ({
        name,
        bytes: size,
        actor,
        receivedAt: isoUtc(receivedAt),
        ...jobs[index]!.data,
      }));
      return { uploads: shown, next };
    },
);

const kept = jsonRoute(
  {
    key: 'GET /devices/uploads/{id}/{part}',
    summary: 'An upload as it came, or its log, whatever has since become of their names',
    who: ORGANISATION_OR_ADMIN,
    params: z.object({
      id: z.string().regex(/^\w{4}-upload-[\da-f]{32}$/, "must be an upload's id"),
      part: z.enum(['file', 'log']),
    }),
    answer: 'text/plain',
    statuses: [200, 302],
  },
  ({ store, files }) =>
    async ({ caller, params: { id, part } }) => {
      await ownedBy(store, caller, id.slice(0, 4));
      const answer = await download(files, receivedPath({ id }, part === 'log' ? 'LOG' : 'UPD'), typeOf(id));
      if (answer) return answer;
      throw new Problem(404, `No upload with this id has a ${part}.`);
    },
);

export const fileRoutes = [read, write, discard, link, uploads, kept];
