import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { mapInParallel } from '../../shared/platform/batches.ts';
import { ALLOWANCE_AREA, byAddress, refund, spend } from '../../shared/platform/http/allowances.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { HOUR, MINUTE } from '../../shared/platform/time/instant.ts';
import { addDays } from '../../shared/platform/time/zone.ts';
import { caseArea, loadDossier, type Dossier } from '../../shared/porting/case.ts';
import { casesWithNumber, listArea } from '../../shared/porting/lists.ts';
import { portFlow } from '../../shared/porting/mx/flows.ts';
import { wordingOfCode } from '../../shared/porting/mx/reference/catalogue.ts';
import { findParticipant, PARTICIPANT_AREA } from '../../shared/porting/mx/reference/participants.ts';
import { loadReference, REFERENCE_AREA } from '../../shared/porting/mx/reference/reference.ts';
import { asEnforced } from '../../shared/porting/mx/rules/extend.ts';
import type { Port } from '../../shared/porting/mx/rules/port.ts';
import { MX, zone } from '../../shared/porting/mx/service.ts';
import { lookUp, SERVING_READING } from '../../shared/porting/mx/serving.ts';
import { PUBLIC_STATES, standingOf } from '../../shared/porting/mx/status/standing.ts';

const SHOWN_DAYS = 10;

/** Digits as people type them, in groups. */
const typed = (count: number, prefix = ''): z.ZodType<string, string> =>
  z
    .string()
    .max(60)
    .transform((text) => text.normalize('NFKC').replace(/[\s\p{Pd}\p{Cf}().]/gu, ''))
    .refine((text) => new RegExp(`^${prefix}\\d{${count}}$`).test(text), `must have ${count} digits`)
    .transform((text) => text.slice(-count));

/** The latest port that has both. A request that waits for business hours has not had its folio checked. */
async function portWith(platform: Platform, folio: string, number: string): Promise<Dossier | undefined> {
  const listed = await casesWithNumber(platform.store, MX, number);
  const ofIssuer = listed.filter(({ caseId }) => caseId.slice(0, 3) === folio.slice(0, 3));
  const dossiers = await mapInParallel(ofIssuer, 16, ({ caseId }) => loadDossier(platform, MX, caseId));
  return dossiers.find((one) => one.case?.flow === portFlow.name && (one.case as Port).data.request.FolioID === folio);
}

const status = jsonRoute(
  {
    key: 'POST /mx/status',
    summary: "Where a number's port stands, for whoever knows its folio too (section 14). It is rate-limited",
    who: 'anyone',
    maxBodyBytes: 1024,
    body: z.strictObject({ folio: typed(18), number: typed(10, '((\\+|00)?521?)?') }),
    answer: z.object({
      number: z.string(),
      state: z.enum(PUBLIC_STATES),
      at: z.string().meta({ description: 'The deadline, the activation, or when it ended' }),
      reason: z.object({ code: z.string(), es: z.string().optional(), en: z.string().optional() }).optional(),
      provider: z.string().optional().meta({ description: 'Who serves the number, or must agree to its reversal' }),
      overdue: z.boolean().optional().meta({ description: 'A reviewer has missed the deadline' }),
    }),
  },
  (platform) =>
    async ({ event, body: { folio, number } }) => {
      const { store, clock } = platform;
      // A folio is a time and five digits, and a carrier's numbers are few, so guesses at either are capped.
      const guesses = [`number ${number}`, `folio ${folio}`].map((name) => ({ name, most: 10, spanMs: HOUR }));
      await spend(store, [...byAddress(event, { name: 'status', most: 30, spanMs: MINUTE }), ...guesses]);
      const [dossier, reference, now] = await Promise.all([
        portWith(platform, folio, number),
        loadReference(platform),
        clock.now(),
      ]);
      const standing = dossier && standingOf(asEnforced(dossier, reference) as Port, dossier.history, number, now);
      if (!standing || (standing.isFinal && zone.dayOf(now) > addDays(zone.dayOf(standing.at), SHOWN_DAYS)))
        throw new Problem(404, `No port has this folio and this number, or it ended over ${SHOWN_DAYS} days ago.`);
      await refund(store, guesses);
      const { state, at, reasonCode: code, provider } = standing;
      // The number may have moved on since, and to whom is not this folio's business.
      const hasLeft = standing.isFinal && provider && (await lookUp(platform, number, now)).server?.ida !== provider;
      return {
        number,
        state,
        at: zone.iso(at),
        reason: code === undefined ? undefined : wordingOfCode(code, reference.catalogue),
        provider: provider && !hasLeft ? (await findParticipant(store, provider))?.name : undefined,
        overdue: (state === 'REVERSAL_PENDING' && at <= now) || undefined,
      };
    },
);

/** It faces anyone, so it holds no secret and can change no case. */
export default {
  name: 'mx-status',
  entry: 'functions/mx/status.ts',
  trigger: 'routes',
  access: joinAccess(SERVING_READING, {
    reads: [listArea(MX), caseArea(MX), REFERENCE_AREA, PARTICIPANT_AREA],
    writes: [ALLOWANCE_AREA],
    readsFiles: [blobFolder(MX)],
  }),
  routes: [status],
} satisfies RoutesFunction;
