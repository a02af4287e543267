import * as z from 'zod';
import { issueSecret, overlapSchema } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { keyRoutes } from '../../../shared/platform/ssh/key-routes.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { participantsOf } from '../../../shared/porting/reference/participants.ts';
import { noSuchParticipant } from './participant-rows.ts';

type Parties = Pick<Country, 'service'> & { readonly ids: Pick<Country['ids'], 'participant'> };

export const secretRoute = ({ service, ids }: Parties): Route =>
  jsonRoute(
    {
      key: `POST /${service}/participants/{code}/secret`,
      summary: 'Issues a new secret. The old one lasts for overlapSeconds of real time',
      who: 'admin',
      params: z.object({ code: ids.participant }),
      body: overlapSchema,
      answer: z.object({ code: ids.participant, secret: z.string() }),
    },
    (platform) =>
      async ({ caller, params: { code }, body }) => {
        if (!(await participantsOf(service).findParticipant(platform.store, code))) throw noSuchParticipant(code);
        return retryOnConflict(async () => {
          const { secret, write } = await issueSecret(platform.store, service, code, body.overlapSeconds * 1000);
          await commitStaffAction(platform, service, caller, 'issue-secret', { code, ...body }, [write]);
          return { code, secret };
        });
      },
  );

export const sshKeyRoutes = ({ service, ids }: Country): Route[] =>
  keyRoutes({
    service,
    path: `/${service}/participants`,
    param: 'code',
    id: ids.participant,
    noun: 'participant',
    exists: async ({ store }, code) => (await participantsOf(service).findParticipant(store, code)) !== undefined,
  });
