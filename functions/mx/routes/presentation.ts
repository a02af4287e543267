import { z } from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { targetsOf } from '../../../shared/porting/flow.ts';
import { draftOf } from '../../../shared/porting/mx/presentation/draft.ts';
import { FORMS, type SendableType } from '../../../shared/porting/mx/presentation/forms.ts';
import { mexicanPresentation } from '../../../shared/porting/mx/presentation/presentation.ts';
import { flows } from '../../../shared/porting/mx/profile.ts';
import { phoneNumber } from '../../../shared/porting/mx/wire/fields.ts';
import { draftSchema, presentationSchema } from '../../../shared/porting/presentation.ts';
import { PARTY, PARTY_OR_ADMIN } from '../audience.ts';
import { visibleDossier } from './cases.ts';

const profile = jsonRoute(
  {
    key: 'GET /mx/profile',
    summary: "The country's flows, labels and forms, from which the console makes its pages",
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    answer: presentationSchema,
  },
  () => {
    const presentation = mexicanPresentation(['1001']);
    return async () => presentation;
  },
);

const draft = jsonRoute(
  {
    key: 'GET /mx/messages/{type}/draft',
    summary:
      'What the hub can fill in of a message for the caller: unused ids, times, codes and dates. It stores nothing',
    who: PARTY,
    params: z.object({ type: z.enum(Object.keys(FORMS) as SendableType[]) }),
    query: z.object({
      portId: z.string().optional().meta({ description: 'The case, for a message that opens none' }),
      number: phoneNumber.optional().meta({ description: 'Fills in what follows from it, such as its donor' }),
    }),
    answer: draftSchema,
  },
  (platform) =>
    async ({ caller, params: { type }, query: { portId, number } }) => {
      const opens = flows.some((flow) => type in flow.opens);
      if (opens !== (portId === undefined))
        throw badField('portId', opens ? `has no place in a ${type}, which opens a case` : `is required for a ${type}`);
      const current = portId === undefined ? undefined : (await visibleDossier(platform, caller, portId)).case;
      const flow = flows.find(({ name }) => name === current?.flow);
      if (current && targetsOf(flow!, current.state, type).length === 0)
        throw new Problem(409, `The case is ${current.state}, which takes no ${type}.`, { state: current.state });
      return draftOf(type, { platform, sender: caller.id, now: await platform.clock.now(), current, number });
    },
);

export const presentationRoutes = [profile, draft];
