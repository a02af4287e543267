import * as z from 'zod';
import { firstSecret } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, unchanged } from '../../../shared/platform/store/store.ts';
import { listPeerings } from '../../../shared/porting/de/exchange/peerings.ts';
import { listOperators, operatorFields, operatorKey, operatorSchema } from '../../../shared/porting/de/operators.ts';
import { nextNight } from '../../../shared/porting/de/publishing/night.ts';
import { nextReview } from '../../../shared/porting/de/review.ts';
import { DE, GERMANY, operatorCode } from '../../../shared/porting/de/service.ts';
import { secretRoute } from '../../porting/routes/secrets.ts';
import { READERS } from './callers.ts';

const save = jsonRoute(
  {
    key: 'PUT /de/participants/{code}',
    summary: "Creates or replaces an operator. A hosted one's first secret is in the answer, that one time",
    who: 'admin',
    params: z.object({ code: operatorCode }),
    body: z.strictObject({ ...operatorFields, code: operatorCode.optional() }),
    answer: operatorSchema.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, params: { code }, body }) => {
      if (body.code !== undefined && body.code !== code) throw badField('code', `must be ${code}, as in the path`);
      const [{ store }, saved, now] = [platform, { ...body, code }, await platform.clock.now()];
      return retryOnConflict(async () => {
        const row = await store.get(operatorKey(code));
        const [was, is] = [row?.data.kind === 'hosted', saved.kind === 'hosted'];
        if (was && !is) throw badField('kind', `must stay hosted, since this node keeps the stock of ${code}`, 409);
        if (is && !was && (await listPeerings(store)).some(({ peer }) => peer === code))
          throw badField('kind', `cannot be hosted while ${code} is a peer. Remove it from the others' peers`, 409);
        const { secret, writes } = is ? await firstSecret(store, DE, code) : { secret: undefined, writes: [] };
        await commitStaffAction(platform, DE, caller, 'save-participant', saved, [
          put(operatorKey(code), saved, unchanged(row)),
          ...writes,
          ...(is && !was ? [nextNight(code, now), nextReview(now)] : []),
        ]);
        return { ...saved, secret };
      });
    },
);

const list = (key: string, readers: typeof READERS | { who: 'admin' }): typeof save =>
  jsonRoute(
    {
      key,
      summary: 'Every operator that the node knows',
      ...readers,
      answer: z.object({ participants: z.array(operatorSchema) }),
    },
    ({ store }) =>
      async () => ({ participants: await listOperators(store) }),
  );

export const participantRoutes = [
  save,
  list('GET /de/participants', { who: 'admin' }),
  list('GET /de/participants/directory', READERS),
  secretRoute(GERMANY),
];
