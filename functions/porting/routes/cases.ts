import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { isPartyTo, loadDossier, type Case, type Dossier } from '../../../shared/porting/case.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { overseersOf, partyOrAdmin } from './audience.ts';
import { caseSchema, type CaseView } from './case-view.ts';

/** Loads what it takes to show cases to one caller. */
export type Viewing = (platform: Platform, caller: Caller) => Promise<(dossier: Dossier) => CaseView>;

export const portIdParams = z.object({ PortID: z.string() });
export const noSuchCase = ({ role }: Caller): Problem =>
  new Problem(
    404,
    `${role === 'party' ? 'You are party to' : 'There is'} no case with this PortID. A refused request opens none.`,
  );

export async function visibleDossier(
  { service, ids }: Country,
  platform: Platform,
  caller: Caller,
  id: string,
): Promise<Dossier & { case: Case }> {
  const dossier = ids.caseId.safeParse(id).success ? await loadDossier(platform, service, id) : undefined;
  if (!dossier?.case || (caller.role === 'party' && !isPartyTo(dossier.case, caller.id))) throw noSuchCase(caller);
  return dossier as Dossier & { case: Case };
}

export const caseRoute = (country: Country, viewing: Viewing): Route =>
  jsonRoute(
    {
      key: `GET /${country.service}/ports/{PortID}`,
      summary: "A case's state, deadlines and history",
      who: partyOrAdmin(country.service),
      also: overseersOf(country),
      params: portIdParams,
      answer: caseSchema,
    },
    (platform) =>
      async ({ caller, params }) => {
        const dossier = await visibleDossier(country, platform, caller, params.PortID);
        return (await viewing(platform, caller))(dossier);
      },
  );
