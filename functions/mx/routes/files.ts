import * as z from 'zod';
import { download } from '../../../shared/platform/http/download.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { CUTS, type PublishedCut } from '../../../shared/porting/mx/daily/catalogue.ts';
import {
  DAILY_FILES,
  dailyFileName,
  PARTICIPANTS_FILE,
  PARTICIPANTS_PATH,
} from '../../../shared/porting/mx/daily/files.ts';
import { FILE_LAYOUTS, fileXsd } from '../../../shared/porting/mx/daily/layouts.ts';
import { zone } from '../../../shared/porting/mx/service.ts';
import { fullDownloadKey, namesOf, type FileSet } from '../../../shared/porting/mx/sync/file-set.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { deltasOf, pathOf } from '../published.ts';

const readFile = jsonRoute(
  {
    key: 'GET /mx/files/{name}',
    summary: "A file by the specification's name. A large one is a redirect to the file store",
    who: PARTY_OR_ADMIN,
    also: ['regulator'],
    params: z.object({ name: z.string() }),
    answer: 'application/xml',
    statuses: [200, 302],
  },
  ({ store, files }) =>
    async ({ caller, params }) => {
      const path = await pathOf(store, caller, params.name);
      const answer = path && (await download(files, path, 'application/xml'));
      if (answer) return answer;
      throw new Problem(
        404,
        'There is no such file. GET /mx/files lists them. A daily file is named for the business day on whose night it is cut.',
      );
    },
);

const LISTED_CUTS = 31;

const listed = z.object({
  name: z.string(),
  kind: z.enum(['daily', 'full', 'delta', 'participants']),
  madeAt: z.string().optional(),
  records: z.int().optional(),
});
type Listed = z.input<typeof listed>;

const filesIn = (set: FileSet, kind: Listed['kind']): Listed[] =>
  namesOf(set).map((name, index) => ({
    name,
    kind,
    madeAt: zone.iso(set.madeAt),
    records: Math.min(set.numbersAFile, set.numbers - index * set.numbersAFile),
  }));

const dailyFilesOf = ({ day, at, counts }: PublishedCut): Listed[] =>
  DAILY_FILES.map((file) => ({
    name: dailyFileName(file, day),
    kind: 'daily',
    madeAt: zone.iso(at),
    records: counts[file],
  }));

const listFiles = jsonRoute(
  {
    key: 'GET /mx/files',
    summary: `The files that the caller may fetch, with the daily files of the last ${LISTED_CUTS} cuts up to a day`,
    who: PARTY_OR_ADMIN,
    also: ['regulator'],
    query: z.object({ until: z.iso.date().optional() }),
    answer: z.object({ files: z.array(listed) }),
  },
  ({ store, files }) =>
    async ({ caller, query }) => {
      const [full, participants, cuts, deltas] = await Promise.all([
        store.get(fullDownloadKey),
        files.size(PARTICIPANTS_PATH),
        store.query<PublishedCut>({ pk: CUTS, to: query.until, descending: true, limit: LISTED_CUTS }),
        deltasOf(store, caller),
      ]);
      return {
        files: [
          ...(full ? filesIn(full.data, 'full') : []),
          ...(participants === undefined ? [] : [{ name: PARTICIPANTS_FILE, kind: 'participants' as const }]),
          ...cuts.rows.toReversed().flatMap(({ data }) => dailyFilesOf(data)),
          ...deltas.flatMap((delta) => filesIn(delta, 'delta')),
        ],
      };
    },
);

const schemaNames = Object.keys(FILE_LAYOUTS).map((file) => `${file}.xsd`);

const readSchema = jsonRoute(
  {
    key: 'GET /mx/schemas/{name}',
    summary: 'The XSD of a file',
    variants: Object.fromEntries(
      schemaNames.map((name) => [name, { summary: `The XSD of the file ${name.replace('.xsd', '')}` }]),
    ),
    who: 'anyone',
    answer: 'text/xml',
  },
  () =>
    async ({ event }) => {
      const name = event.pathParameters?.name ?? '';
      if (!schemaNames.includes(name))
        throw new Problem(404, `There is no such schema. There are messages.xsd, ${schemaNames.join(', ')}.`);
      const body = fileXsd(FILE_LAYOUTS[name.replace('.xsd', '')]!);
      return new Answer({ statusCode: 200, headers: { 'content-type': 'text/xml; charset=utf-8' }, body });
    },
);

export const fileRoutes = [readFile, listFiles, readSchema];
