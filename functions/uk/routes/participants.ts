import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { put } from '../../../shared/platform/store/store.ts';
import {
  listProviders,
  providerCode,
  providerFields,
  providerKey,
  providerSchema,
} from '../../../shared/porting/uk/providers.ts';
import { UK } from '../../../shared/porting/uk/service.ts';
import { partyOrAdmin } from '../../porting/routes/audience.ts';
import { saveParticipant } from '../../porting/routes/participant-rows.ts';
import { secretRoute } from '../../porting/routes/secrets.ts';

const save = jsonRoute(
  {
    key: 'PUT /uk/participants/{code}',
    summary: 'Creates or replaces a provider. Its first secret is in the answer, that one time',
    who: 'admin',
    params: z.object({ code: providerCode }),
    body: z.strictObject({ ...providerFields, code: providerCode.optional() }),
    answer: providerSchema.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, params: { code }, body }) => {
      if (body.code !== undefined && body.code !== code) throw badField('code', `must be ${code}, as in the path`);
      if (code === 'admin' || code === 'hub') throw badField('code', "is the journal's name for the hub's own side");
      const saved = { code, ...body };
      return saveParticipant(platform, UK, caller, saved, () => [put(providerKey(code), saved)]);
    },
);

const list = jsonRoute(
  {
    key: 'GET /uk/participants',
    summary: 'Every provider, with what it may download',
    who: 'admin',
    answer: z.object({ participants: z.array(providerSchema.required()) }),
  },
  ({ store }) =>
    async () => ({ participants: await listProviders(store) }),
);

const directory = jsonRoute(
  {
    key: 'GET /uk/participants/directory',
    summary: "Every provider's code and name",
    who: partyOrAdmin(UK),
    also: ['regulator'],
    answer: z.object({ participants: z.array(z.object({ code: providerCode, name: z.string(), kind: z.string() })) }),
  },
  ({ store }) =>
    async () => ({ participants: (await listProviders(store)).map(({ code, name, kind }) => ({ code, name, kind })) }),
);

export const participantRoutes = [
  save,
  list,
  directory,
  secretRoute({ service: UK, ids: { participant: providerCode } }),
];
