import * as z from 'zod';
import { call, CALL_MS } from '../../../platform/delivery/call.ts';
import { Problem, validated } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import type { Row, Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE, SECOND, type Instant } from '../../../platform/time/instant.ts';
import type { Exchange } from '../../edi/exchanges.ts';
import { MAIL } from '../../service.ts';
import { unseal } from '../../settings.ts';
import { demoResults } from './demo-core.ts';
import { coreRequestOf, waitingUserCodes, type CoreRequest, type Request } from './requests.ts';
import { resultsSchema, type Result } from './results.ts';
import { findCentre, webhookKey, type Centre, type Webhook } from './settings.ts';
import { answer, keepTurn, takeTurn } from './turns.ts';

const [PUMP, RESUME] = ['naccs-pump', 'naccs-resume'];
const MAX_ANSWER_BYTES = 20 * 1024 * 1024;
// A run then hands over to a new one, so that it never holds up the hub's stopping for long.
const RUN_MS = 2 * SECOND;

/** @param cause tells it from others of the same instant. With none, they are one row */
export const pumpWrite = (userCode: string, at: Instant, cause = ''): Write =>
  schedule({ service: MAIL, lane: 'real', at, kind: PUMP, id: `${userCode}#${cause}` });

/** After a change of core, for the requests that wait. */
export const resumeWrite = (): Write =>
  schedule({ service: MAIL, lane: 'real', at: Date.now(), kind: RESUME, id: 'all' });

/** Undefined if the core will answer later. @throws Problem with the reason */
async function callWebhook(platform: Platform, request: CoreRequest): Promise<Result[] | undefined> {
  const { token, ...target } = (await unseal<Webhook>(platform, webhookKey))!;
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  const called = await call(target, headers, Buffer.from(JSON.stringify(request)), CALL_MS, MAX_ANSWER_BYTES);
  if ('failed' in called) throw new Problem(502, called.cause);
  if (called.status === 202) return undefined;
  if (called.status !== 200) throw new Problem(502, `The core answered ${called.status}.`);
  let json: unknown;
  try {
    json = JSON.parse(called.body.toString());
  } catch {
    throw new Problem(502, "The core's answer is not JSON.");
  }
  return validated(z.object({ results: resultsSchema }), json, "The core's answer").results;
}

/** Gives when to look again, if the request is not done with. */
async function offer(platform: Platform, centre: Centre, row: Row<Exchange<Request>>): Promise<Instant | undefined> {
  const { id, data } = row.data;
  const keep = async (ms: number, reason?: string): Promise<Instant> => {
    const until = Date.now() + ms;
    return (await keepTurn(platform, id, until, reason), until);
  };
  try {
    const request = await coreRequestOf(platform, row);
    const results =
      centre.core === 'demo' ? await demoResults(platform.store, request) : await callWebhook(platform, request);
    if (!results) return await keep(centre.answerSeconds * SECOND);
    return void (await answer(platform, centre, id, results, { actor: 'core' }));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return keep(Math.min(5 * MINUTE, 500 * 2 ** data.attempts), error.message.slice(0, 1000));
  }
}

/** Hands one user code's requests to a core that the hub calls. A user code that is stuck holds up no other. */
export const pumpTask = (platform: Platform): Task => ({
  kind: PUMP,
  async run(_payload, { id: name }) {
    const [userCode = ''] = name.split('#');
    const soon = (): Instant => (Math.floor(Date.now() / SECOND) + 1) * SECOND;
    for (const stopAt = Date.now() + RUN_MS; Date.now() < stopAt;) {
      const centre = await findCentre(platform.store);
      if (!centre || centre.core === 'queue') return;
      const turn = await takeTurn(platform, userCode, { host: platform.host.id, until: Date.now() + CALL_MS + MINUTE });
      if (turn === undefined) return;
      // Whoever has the turn goes on to the next request. This look is for one that came just as they finished.
      if ('until' in turn) return { writes: [pumpWrite(userCode, turn.host ? soon() : turn.until)] };
      const again = await offer(platform, centre, turn);
      if (again !== undefined) return { writes: [pumpWrite(userCode, again)] };
    }
    return { writes: [pumpWrite(userCode, Date.now(), 'on')] };
  },
});

export const resumeTask = ({ store }: Platform): Task => ({
  kind: RESUME,
  async run() {
    for await (const userCode of waitingUserCodes(store))
      await store.write([pumpWrite(userCode, Date.now(), 'resume')]);
  },
});
