import { z } from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { download } from '../../../shared/platform/http/download.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { isPartyTo, loadDossier, type Dossier } from '../../../shared/porting/case.ts';
import type { MxCase } from '../../../shared/porting/mx/process.ts';
import { loadReference } from '../../../shared/porting/mx/reference/reference.ts';
import { MX } from '../../../shared/porting/mx/service.ts';
import { portId } from '../../../shared/porting/mx/wire/fields.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { attachmentsFor, caseSchema, caseView } from './case-view.ts';

export const portIdParams = z.object({ PortID: z.string() });
export const noSuchCase = ({ role }: Caller): Problem =>
  new Problem(
    404,
    `${role === 'party' ? 'You are party to' : 'There is'} no case with this PortID. A refused request opens none.`,
  );
export const isPortId = (text: string): boolean => portId.safeParse(text).success;

export async function visibleDossier(
  platform: Platform,
  caller: Caller,
  id: string,
): Promise<Dossier & { case: MxCase }> {
  const dossier = isPortId(id) ? await loadDossier(platform, MX, id) : undefined;
  if (!dossier?.case || (caller.role === 'party' && !isPartyTo(dossier.case, caller.id))) throw noSuchCase(caller);
  return dossier as Dossier & { case: MxCase };
}

const readCase = jsonRoute(
  {
    key: 'GET /mx/ports/{PortID}',
    summary: "A case's state, deadlines and history",
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    params: portIdParams,
    answer: caseSchema,
  },
  (platform) =>
    async ({ caller, params }) =>
      caseView(await visibleDossier(platform, caller, params.PortID), caller, await loadReference(platform)),
);

const readAttachment = jsonRoute(
  {
    key: 'GET /mx/ports/{PortID}/attachments/{name}',
    summary: 'A document of the case, for its two providers and the reviewer',
    who: PARTY_OR_ADMIN,
    also: ['reviewer'],
    params: portIdParams.extend({ name: z.string() }),
    query: z.object({
      sha256: z.string().default('').meta({ description: 'Which of several of one name. The latest, if left out' }),
    }),
    answer: 'application/octet-stream',
  },
  (platform) =>
    async ({ caller, params, query }) => {
      const dossier = await visibleDossier(platform, caller, params.PortID);
      const attachment = attachmentsFor(caller, dossier.case).findLast(
        ({ name, path }) => name === params.name && path.endsWith(query.sha256),
      );
      if (!attachment) throw new Problem(404, 'The case has no document of this name for you.');
      const answer = await download(platform.files, attachment.path, attachment.contentType, attachment.name);
      if (!answer) throw new Problem(410, 'The time for which this document was kept has ended.');
      return answer;
    },
);

export const caseRoutes = [readCase, readAttachment];
