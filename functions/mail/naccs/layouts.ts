import * as z from 'zod';
import { layoutSchema, type Layout } from '../../../shared/mail/naccs/codec/layout.ts';
import { NOTICE } from '../../../shared/mail/naccs/codec/notices.ts';
import {
  findLayout,
  layoutKey,
  layoutPartition,
  outputCode,
  procedureCode,
  type Direction,
} from '../../../shared/mail/naccs/layouts.ts';
import { NACCS } from '../../../shared/mail/naccs/service.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem, validated } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { scan, take } from '../../../shared/platform/store/scan.ts';
import { put, remove } from '../../../shared/platform/store/store.ts';

export const PARTY_OR_ADMIN = { parties: NACCS, admin: true } as const;

const params = z.object({ direction: z.enum(['requests', 'results']), code: outputCode });
const summaries = z.array(z.object({ code: z.string(), title: z.string().optional() }));

const save = jsonRoute(
  {
    key: 'PUT /mail/naccs/layouts/{direction}/{code}',
    summary: "Loads the layout of a procedure's request, or of an output code's result, for both ends",
    who: 'admin',
    params,
    body: layoutSchema,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { direction, code }, body }) => {
      if (direction === 'requests') validated(procedureCode, code, 'code');
      if (code === NOTICE) throw badField('code', "is that of Portico's own notices");
      await commitStaffAction(platform, MAIL, caller, 'save-naccs-layout', { direction, code }, [
        put(layoutKey(direction, code), body),
      ]);
      return {};
    },
);

const list = jsonRoute(
  {
    key: 'GET /mail/naccs/layouts',
    summary: 'The layouts that have been loaded',
    who: PARTY_OR_ADMIN,
    answer: z.object({ requests: summaries, results: summaries }),
  },
  ({ store }) =>
    async () => {
      const all = async (direction: Direction): Promise<z.input<typeof summaries>> =>
        (await take(scan<Layout>(store, { pk: layoutPartition(direction) }))).map(({ key, data }) => ({
          code: key.sk,
          title: data.title,
        }));
      return { requests: await all('requests'), results: await all('results') };
    },
);

const show = jsonRoute(
  {
    key: 'GET /mail/naccs/layouts/{direction}/{code}',
    summary: 'A layout',
    who: PARTY_OR_ADMIN,
    params,
    answer: layoutSchema,
  },
  ({ store }) =>
    async ({ params: { direction, code } }) => {
      const layout = await findLayout(store, direction, code);
      if (!layout) throw new Problem(404, `${code} has no layout for ${direction}.`);
      return layout;
    },
);

const erase = jsonRoute(
  {
    key: 'DELETE /mail/naccs/layouts/{direction}/{code}',
    summary: 'Removes a layout',
    who: 'admin',
    params,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { direction, code } }) => {
      await commitStaffAction(platform, MAIL, caller, 'remove-naccs-layout', { direction, code }, [
        remove(layoutKey(direction, code)),
      ]);
      return {};
    },
);

export const layoutRoutes = [save, list, show, erase];
