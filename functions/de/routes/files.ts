import * as z from 'zod';
import { download } from '../../../shared/platform/http/download.ts';
import { orderImport } from '../../../shared/platform/http/job-routes.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { IMPORT, type FileImport } from '../../../shared/porting/de/fetching/import-job.ts';
import { keptFiles, keptKey } from '../../../shared/porting/de/log/files.ts';
import { findOperator } from '../../../shared/porting/de/operators.ts';
import { DE, operatorCode, zone } from '../../../shared/porting/de/service.ts';
import { readFileName } from '../../../shared/porting/de/wire/file-names.ts';
import { MAX_BYTES } from '../../../shared/porting/de/wire/files.ts';
import { uploadFolder } from '../../../shared/porting/plan/plan-import.ts';
import { READERS } from './callers.ts';

const fileId = z.string().regex(/^[\w-]{1,64}$/, "must be a file's id");

const list = jsonRoute(
  {
    key: 'GET /de/participants/{code}/files',
    summary: 'The files that an operator has published and this node has, newest first',
    ...READERS,
    params: z.object({ code: operatorCode }),
    query: z.object({ after: fileId.optional(), limit: limitSchema }),
    answer: z.object({
      files: z.array(
        z.object({
          id: z.string(),
          name: z.string(),
          source: z.enum(['default', 'response', 'correction', 'blocks', 'block-errors']),
          lines: z.int().meta({ description: 'Without the trailer' }),
          size: z.int(),
          at: z.string().meta({ description: 'When it was published or taken in' }),
          loaded: z.boolean().meta({ description: 'Whether look-ups know all of it' }),
        }),
      ),
      next: z.string().optional(),
    }),
  },
  ({ store }) =>
    async ({ params, query }) => {
      const { page, more } = await fillPage(
        keptFiles(store, params.code, undefined, query.after),
        query.limit,
        ({ id, name, source, lines, size, at, isLoaded }) => ({
          id,
          name,
          source,
          lines,
          size,
          at: zone.iso(at),
          loaded: !!isLoaded,
        }),
      );
      return { files: page, next: more ? page.at(-1)?.id : undefined };
    },
);

const read = jsonRoute(
  {
    key: 'GET /de/participants/{code}/files/{id}',
    summary: 'A file as it was published',
    ...READERS,
    params: z.object({ code: operatorCode, id: fileId }),
    answer: 'application/octet-stream',
  },
  ({ store, files }) =>
    async ({ params: { code, id } }) => {
      const file = (await store.get(keptKey(code, id)))?.data;
      const answer = file && (await download(files, file.path, 'application/octet-stream', file.name));
      if (!answer) throw new Problem(404, `${code} has no file with this id.`);
      return answer;
    },
);

const startUpload = uploadRoute({
  key: 'POST /de/files/uploads',
  summary: 'Gives a link that takes a PUT of a file of porting data',
  folder: uploadFolder(DE),
  maxBytes: MAX_BYTES,
  noun: 'a file of porting data',
});

const startImport = jsonRoute(
  {
    key: 'POST /de/files/imports',
    summary:
      "Takes an uploaded file as its author's, if it is whole. Poll the Location, and then the job that its result names",
    who: 'admin',
    body: z.strictObject({
      upload: z.uuid(),
      author: operatorCode,
      dryRun: z.boolean().default(false).meta({ description: 'Only checks that it is whole, and counts' }),
      name: z
        .string()
        .refine(
          (name) => (readFileName(name)?.kind ?? 'request') !== 'request',
          'must tell its kind and day, as 1D260302.txt, 1R260302.gz, K260302.txt, 1B260302.txt and FB260302.txt do',
        ),
    }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, body }) => {
      if (!(await findOperator(platform.store, body.author)))
        throw badField('author', 'is no participant. Add it first');
      const state: FileImport = { ...body, upload: uploadFolder(DE) + body.upload };
      const entry = await staffActionWrite(platform, DE, caller, 'import-file', body);
      return orderImport(platform, DE, state.upload, { kind: IMPORT, id: `${IMPORT}-${body.upload}`, state }, entry);
    },
);

export const fileRoutes = [list, read, startUpload, startImport];
