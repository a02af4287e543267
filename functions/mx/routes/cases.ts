import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { download } from '../../../shared/platform/http/download.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import type { Dossier } from '../../../shared/porting/case.ts';
import type { MxCase } from '../../../shared/porting/mx/process.ts';
import { caseRoute, portIdParams, visibleDossier } from '../../porting/routes/cases.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { MEXICO } from '../country.ts';
import { attachmentsFor, mexicanViewing } from './case-view.ts';

export const visibleCase = (platform: Platform, caller: Caller, id: string): Promise<Dossier & { case: MxCase }> =>
  visibleDossier(MEXICO, platform, caller, id) as Promise<Dossier & { case: MxCase }>;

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
      const dossier = await visibleCase(platform, caller, params.PortID);
      const attachment = attachmentsFor(caller, dossier.case).findLast(
        ({ name, path }) => name === params.name && path.endsWith(query.sha256),
      );
      if (!attachment) throw new Problem(404, 'The case has no document of this name for you.');
      const answer = await download(platform.files, attachment.path, attachment.contentType, attachment.name);
      if (!answer) throw new Problem(410, 'The time for which this document was kept has ended.');
      return answer;
    },
);

export const caseRoutes = [caseRoute(MEXICO, mexicanViewing), readAttachment];
