import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, unchanged } from '../../../shared/platform/store/store.ts';
import { REVIEWER } from '../../../shared/porting/flow.ts';
import { findParticipant, type Participant } from '../../../shared/porting/mx/reference/participants.ts';
import { loadReference, referenceKey } from '../../../shared/porting/mx/reference/reference.ts';
import {
  behaviourOf,
  behaviourSchema,
  reviewerOf,
  reviewerSchema,
} from '../../../shared/porting/mx/simulators/behaviour.ts';
import { freeNumbers, SERVICES } from '../../../shared/porting/mx/simulators/free-numbers.ts';
import { participantCode } from '../../../shared/porting/mx/wire/fields.ts';
import { noSuchParticipant } from '../../porting/routes/participant-rows.ts';
import { commitAction } from './staff-action.ts';

export const codeParams = z.object({ code: participantCode });
const everyone = z.object({ participants: z.record(z.string(), behaviourSchema), reviewer: reviewerSchema });

export async function knownParticipant({ store }: Platform, code: string): Promise<Participant> {
  const participant = await findParticipant(store, code);
  if (!participant) throw noSuchParticipant(code);
  return participant;
}

async function viewOf(platform: Platform): Promise<z.input<typeof everyone>> {
  const reference = await loadReference(platform);
  const participants = Object.keys(reference.simulated).flatMap((code) => {
    const behaviour = behaviourOf(reference, code);
    return behaviour ? [[code, behaviour] as const] : [];
  });
  return { participants: Object.fromEntries(participants), reviewer: reviewerOf(reference) };
}

/** Sets one counterpart, or with no behaviour takes it away. */
async function simulate(
  platform: Platform,
  caller: Caller,
  who: string,
  behaviour?: unknown,
): ReturnType<typeof viewOf> {
  await retryOnConflict(async () => {
    const key = referenceKey('simulated');
    const row = await platform.store.get(key);
    const others = Object.entries(row?.data ?? {}).filter(([name]) => name !== who);
    const simulated = Object.fromEntries(behaviour ? [...others, [who, behaviour]] : others);
    await commitAction(platform, caller, 'simulate', { who, behaviour }, [put(key, simulated, unchanged(row))]);
  });
  return viewOf(platform);
}

const list = jsonRoute(
  { key: 'GET /sandbox/mx/simulators', summary: 'Who is simulated, and how', who: 'admin', answer: everyone },
  (platform) => () => viewOf(platform),
);

const start = jsonRoute(
  {
    key: 'PUT /sandbox/mx/simulators/{code}',
    summary: "Has the sandbox take a participant's turns and its mail, from now on",
    who: 'admin',
    params: codeParams,
    body: behaviourSchema,
    answer: everyone,
  },
  (platform) =>
    async ({ caller, params: { code }, body }) => {
      if ((await knownParticipant(platform, code)).gateways)
        throw new Problem(409, `${code} has a gateway, so it answers for itself. Remove the gateway to simulate it.`);
      return simulate(platform, caller, code, body);
    },
);

const stop = jsonRoute(
  {
    key: 'DELETE /sandbox/mx/simulators/{code}',
    summary: 'Leaves a participant to answer for itself',
    who: 'admin',
    params: codeParams,
    answer: everyone,
  },
  (platform) =>
    ({ caller, params }) =>
      simulate(platform, caller, params.code),
);

const reviewer = jsonRoute(
  {
    key: 'PUT /sandbox/mx/reviewer',
    summary:
      'Sets the verdict on every rejection and request for reversal from now on. To uphold is to side with the donor',
    who: 'admin',
    body: z.strictObject({ verdict: reviewerSchema }),
    answer: everyone,
  },
  (platform) =>
    ({ caller, body: { verdict } }) =>
      simulate(platform, caller, REVIEWER, verdict === 'silent' ? undefined : verdict),
);

const numbers = jsonRoute(
  {
    key: 'GET /sandbox/mx/numbers',
    summary: 'Numbers to test with: of one block, with their assignee, and in no case',
    who: 'admin',
    query: z.object({
      ida: participantCode.optional().meta({ description: 'By default, any provider that has no gateway' }),
      service: z.enum(SERVICES).default('mobile'),
      count: z.coerce.number().int().min(1).max(100).default(1),
    }),
    answer: z.object({ numbers: z.array(z.string()) }),
  },
  (platform) =>
    async ({ query }) => ({ numbers: await freeNumbers(platform, query) }),
);

export const simulatorRoutes = [list, start, stop, reviewer, numbers];
