import * as z from 'zod';
import { authorOf } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { instantSchema } from '../../../shared/platform/time/instant.ts';
import { mexicanEngine } from '../../../shared/porting/mx/profile.ts';
import { declareOutage, lapsedDuring } from '../../../shared/porting/mx/reference/outages.ts';
import { findParticipant } from '../../../shared/porting/mx/reference/participants.ts';
import { loadReference, setMembership } from '../../../shared/porting/mx/reference/reference.ts';
import { zone } from '../../../shared/porting/mx/service.ts';
import { participantCode } from '../../../shared/porting/mx/wire/fields.ts';
import { noSuchParticipant } from '../../porting/routes/participant-rows.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { caseSchema } from '../../porting/routes/case-view.ts';
import { portIdParams } from '../../porting/routes/cases.ts';
import { caseView } from './case-view.ts';
import { visibleCase } from './cases.ts';
import { actOnCase, commitAction, reasonSchema } from './staff-action.ts';

const outageSchema = z.object({ from: z.string(), until: z.string(), participants: z.array(z.string()).optional() });

const declare = jsonRoute(
  {
    key: 'POST /mx/outages',
    summary: 'Declares an outage, past or to come. Timers that run during it get the time back',
    who: 'admin',
    body: z.strictObject({
      from: instantSchema,
      until: instantSchema,
      participants: z
        .array(participantCode)
        .min(1)
        .max(100)
        .optional()
        .meta({ description: "Leave out for the hub's own outage" }),
      reason: reasonSchema,
    }),
    answer: outageSchema.extend({
      lapsed: z
        .array(z.object({ portId: z.string(), timer: z.string() }))
        .meta({ description: 'Timers that had already run out during it' }),
      moreLapsed: z.boolean(),
    }),
  },
  (platform) =>
    async ({ caller, body: { reason, ...outage } }) => {
      for (const code of outage.participants ?? []) {
        if (!(await findParticipant(platform.store, code)))
          throw badField('participants', `has ${code}, which is no participant's code`);
      }
      await declareOutage(platform, outage, authorOf(caller), reason);
      return {
        ...outage,
        from: zone.iso(outage.from),
        until: zone.iso(outage.until),
        ...(await lapsedDuring(platform, outage)),
      };
    },
);

const outages = jsonRoute(
  {
    key: 'GET /mx/outages',
    summary: 'The recent outages',
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    answer: z.object({ outages: z.array(outageSchema) }),
  },
  (platform) => async () => ({
    outages: (await loadReference(platform)).outages.map(({ from, until, participants }) => ({
      from: zone.iso(from),
      until: zone.iso(until),
      participants: participants && [...participants],
    })),
  }),
);

const end = jsonRoute(
  {
    key: 'POST /mx/ports/{PortID}/end',
    summary: 'Ends a case that is stuck, and tells its parties why',
    who: 'admin',
    params: portIdParams,
    body: z.strictObject({ reason: reasonSchema }),
    answer: caseSchema,
  },
  (platform) => {
    const engine = mexicanEngine(platform);
    return async ({ caller, params, body }) => {
      const { id } = await visibleCase(platform, caller, params.PortID);
      const ended = await actOnCase(platform, engine, caller, { caseId: id, name: 'end', input: body.reason }, body);
      return caseView(ended, caller, await loadReference(platform));
    };
  },
);

const suspend = jsonRoute(
  {
    key: 'PUT /mx/participants/{code}/suspension',
    summary:
      'Suspends a participant, or lifts that. It can then start nothing and receive no numbers, but still answers',
    who: 'admin',
    params: z.object({ code: participantCode }),
    body: z.strictObject({ suspended: z.boolean(), reason: reasonSchema }),
    answer: z.object({ code: z.string(), suspended: z.boolean() }),
  },
  (platform) =>
    async ({ caller, params: { code }, body }) => {
      if (!(await findParticipant(platform.store, code))) throw noSuchParticipant(code);
      await retryOnConflict(async () =>
        commitAction(
          platform,
          caller,
          'suspension',
          { code, ...body },
          await setMembership(platform.store, 'suspended', code, body.suspended),
        ),
      );
      return { code, suspended: body.suspended };
    },
);

export const remedyRoutes = [declare, outages, end, suspend];
