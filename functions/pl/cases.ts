import * as z from 'zod';
import { authorOf, type Caller } from '../../shared/platform/credentials.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import { staffActionWrite } from '../../shared/platform/staff-action.ts';
import type { Case } from '../../shared/porting/case.ts';
import { Engine } from '../../shared/porting/engine.ts';
import { single } from '../../shared/porting/number-ranges.ts';
import { codeOf, E16_REASONS } from '../../shared/porting/pl/codes.ts';
import { departureTask } from '../../shared/porting/pl/departures.ts';
import { eventArea } from '../../shared/porting/pl/intake.ts';
import { flows, masked, profile } from '../../shared/porting/pl/profile.ts';
import { isExx, type PlCase } from '../../shared/porting/pl/rules/case.ts';
import { ids, PL, WARSAW } from '../../shared/porting/pl/service.ts';
import type { Particulars } from '../porting/definition.ts';
import { caseSchema, caseViewer } from '../porting/routes/case-view.ts';
import { portIdParams, visibleDossier } from '../porting/routes/cases.ts';
import type { Feature } from './feature.ts';
import { sharingParticulars } from './sharing-particulars.ts';

const COUNTRY = { service: PL, zone: WARSAW, flows, ids };

/** The flow table also lets in an answer that has overtaken its receipt, which nobody should be prompted for. */
function movesOf({ state, parties, data }: PlCase, party: string): string[] | undefined {
  if (data.ended) return data.ended.code === codeOf('NO_E06') ? ['E06'] : [];
  if (!state.startsWith('RECEIVED')) return undefined;
  return data.pending!.to.includes(party) ? [] : [party === parties.donor ? 'E17' : 'E18'];
}

export function particularsOf(current: Case, caller: Caller): Particulars {
  if (!isExx(current)) return sharingParticulars(current);
  const { request, effectiveAt, ended, earliestDay, portingDay } = current.data;
  const { dirnum, recipient, donor, 'case-id': id, ...said } = caller.role === 'party' ? request : masked(request);
  const closure = ended?.by === 'E16' ? Object.values(E16_REASONS).find(({ code }) => code === ended.code) : undefined;
  return {
    numbers: [single(dirnum)],
    request: { ...said, ...(earliestDay && { 'case-termination-date': `${earliestDay}T00:00:00` }) },
    executionDate: effectiveAt ?? (portingDay && !ended ? WARSAW.at(portingDay, '00:00') : undefined),
    rejection: ended && !closure ? { code: ended.code } : undefined,
    flags: closure && [`E16 ${closure.code}: ${closure.en}${effectiveAt ? ' The change of routing stands.' : ''}`],
    moves: caller.role === 'party' ? movesOf(current, caller.id) : undefined,
  };
}

const end = jsonRoute(
  {
    key: `POST /${PL}/ports/{PortID}/end`,
    summary: 'Closes a case with E16 155. The reason goes in the journal',
    who: 'admin',
    params: portIdParams,
    body: z.strictObject({ reason: z.string().trim().min(1).max(1000) }),
    answer: caseSchema,
  },
  (platform) => {
    const [engine, viewOf] = [new Engine(platform, profile), caseViewer(COUNTRY)];
    return async ({ caller, params, body }) => {
      const { id: caseId } = await visibleDossier(COUNTRY, platform, caller, params.PortID);
      const writes = [await staffActionWrite(platform, PL, caller, 'end', { portId: caseId, ...body })];
      const decision = await engine.signal({ caseId, name: 'end' }, { ...authorOf(caller), detail: body, writes });
      const { case: current, history } = await engine.load(caseId);
      const { state } = current!;
      if (!decision?.case)
        throw new Problem(
          409,
          `The case is ${state}. Only an Exx case that is open, and whose outcome has not been broadcast, can be closed.`,
          { state },
        );
      return viewOf(current!, history, particularsOf(current!, caller));
    };
  },
);

export const cases: Feature = {
  access: { writes: [eventArea] },
  routes: [end],
  tasks: (platform, engine) => [departureTask(platform, engine)],
};
