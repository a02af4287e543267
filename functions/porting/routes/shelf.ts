import * as z from 'zod';
import { download } from '../../../shared/platform/http/download.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { filesFor, findFile, pathOnShelf, SHELVED_NAME } from '../../../shared/porting/shelf.ts';
import { partyOf, partyOrAdmin } from './audience.ts';

export function shelfRoutes({ service, zone }: Country): Route[] {
  const readers = { who: partyOrAdmin(service), also: ['regulator'] } as const;

  const read = jsonRoute(
    {
      key: `GET /${service}/files/{name}`,
      summary: 'A file by its name. A large one is a redirect to the file store',
      ...readers,
      params: z.object({ name: z.string() }),
      answer: 'text/csv',
      statuses: [200, 302],
    },
    ({ store, files }) =>
      async ({ caller, params: { name } }) => {
        const file = SHELVED_NAME.test(name) && (await findFile(store, service, { name, party: partyOf(caller) }));
        const answer = file && (await download(files, pathOnShelf(service, file), 'text/csv; charset=utf-8', name));
        if (!answer) throw new Problem(404, `There is no such file. GET /${service}/files lists them.`);
        return answer;
      },
  );

  const list = jsonRoute(
    {
      key: `GET /${service}/files`,
      summary: 'The files that the caller may fetch, newest first',
      ...readers,
      answer: z.object({
        files: z.array(
          z.object({
            name: z.string(),
            kind: z.enum(['daily', 'full', 'answer']),
            madeAt: z.string(),
            records: z.int(),
          }),
        ),
      }),
    },
    ({ store }) =>
      async ({ caller }) => ({
        files: (await filesFor(store, service, partyOf(caller))).map(({ name, kind, madeAt, records }) => ({
          ...{ name, kind, records },
          madeAt: zone.iso(madeAt),
        })),
      }),
  );

  return [read, list];
}
