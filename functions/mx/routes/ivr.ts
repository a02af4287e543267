import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { endCallBack, startCallBack } from '../../../shared/porting/mx/pin/call-back.ts';
import { IVR, voiceSystemKey } from '../../../shared/porting/mx/pin/voice-system.ts';
import { zone } from '../../../shared/porting/mx/service.ts';
import { lookUp } from '../../../shared/porting/mx/serving.ts';
import { phoneNumber } from '../../../shared/porting/mx/wire/fields.ts';
import { commitAction } from './staff-action.ts';

const VOICE_OR_ADMIN = { parties: IVR, admin: true } as const;

const requestPin = jsonRoute(
  {
    key: 'POST /mx/ivr/pin-requests',
    summary: "A call to 051: makes or repeats the number's PIN, and starts the call back",
    who: VOICE_OR_ADMIN,
    body: z.strictObject({ number: phoneNumber }),
    answer: z.object({ number: z.string(), callId: z.string(), expiresAt: z.string(), tries: z.int() }),
  },
  (platform) =>
    async ({ caller, body: { number } }) => {
      const now = await platform.clock.now();
      const holding = await lookUp(platform, number, now);
      if (!holding.kind) throw badField('number', 'is not assigned in the numbering plan', 404);
      if (holding.kind === 'non-geographic') throw badField('number', 'is non-geographic, and is ported with no PIN');
      if (!platform.sandbox && !(await platform.store.get(voiceSystemKey)))
        throw new Problem(409, 'The hub has no voice system to call back. Set one with PUT /mx/pin-delivery/voice.');
      return retryOnConflict(async () => {
        const { writes, callId, expiresAt, tries } = await startCallBack(platform, holding, now);
        if (caller.role === 'admin') await commitAction(platform, caller, 'request-pin', { number, callId }, writes);
        else await platform.store.write(writes);
        return { number, callId, expiresAt: zone.iso(expiresAt), tries };
      });
    },
);

const reportAnswer = jsonRoute(
  {
    key: 'POST /mx/ivr/answered-calls',
    summary: 'The subscriber answered a call back for which the webhook gave 202, so no more tries are made',
    who: VOICE_OR_ADMIN,
    body: z.strictObject({ number: phoneNumber, callId: z.uuid() }),
    answer: z.object({ stopped: z.boolean().meta({ description: 'False if no try was left to stop' }) }),
  },
  ({ store }) =>
    async ({ body }) => ({ stopped: await endCallBack(store, body.number, body.callId) }),
);

export const ivrRoutes = [requestPin, reportAnswer];
