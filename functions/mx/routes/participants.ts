import * as z from 'zod';
import { callForAll } from '../../../shared/platform/delivery/rounds.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { ROUTE_MS } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { put, remove, type Write } from '../../../shared/platform/store/store.ts';
import { checkTls } from '../../../shared/platform/tls/check-tls.ts';
import { gatewaysKey, gatewaysSchema, type Gateways } from '../../../shared/porting/mx/gateways.ts';
import {
  listParticipants,
  PARTICIPANT_KINDS,
  participantKey,
  type Participant,
} from '../../../shared/porting/mx/reference/participants.ts';
import { loadReference, setMembership } from '../../../shared/porting/mx/reference/reference.ts';
import { MX } from '../../../shared/porting/mx/service.ts';
import { participantCode, text } from '../../../shared/porting/mx/wire/fields.ts';
import { saveParticipant } from '../../porting/routes/participant-rows.ts';
import { secretRoute, sshKeyRoutes } from '../../porting/routes/secrets.ts';
import { MEXICO } from '../country.ts';

const TLS_PARTS = ['ca', 'cert'] as const;

const params = z.object({ code: participantCode });
const details = { name: text(200).trim().min(1), kind: z.enum(PARTICIPANT_KINDS) };
const participant = z.object({
  code: participantCode,
  ...details,
  gateways: z
    .record(
      z.string(),
      z.object({
        url: z.string(),
        userId: z.string(),
        holds: z.array(z.enum(TLS_PARTS)).optional().meta({ description: 'Which it was given' }),
      }),
    )
    .optional(),
  madeUp: z.boolean().optional().meta({ description: 'A plan import chose this code' }),
  suspended: z.boolean().optional(),
});

/** Without their passwords and keys. */
const shown = (gateways: Gateways): Participant['gateways'] =>
  Object.fromEntries(
    Object.entries(gateways).map(([name, gateway]) => {
      const holds = TLS_PARTS.filter((part) => gateway[part] !== undefined);
      return [name, { url: gateway.url, userId: gateway.userId, holds: holds.length > 0 ? holds : undefined }];
    }),
  );

async function gatewayWrites(platform: Platform, party: string, gateways: Gateways | undefined): Promise<Write[]> {
  const membership = await setMembership(platform.store, 'gateways', party, gateways !== undefined);
  if (!gateways) return [...membership, remove(gatewaysKey(party))];
  for (const [name, { ca, cert, key }] of Object.entries(gateways)) {
    checkTls(`gateways.${name}.ca`, { ca });
    checkTls(`gateways.${name}.key`, { cert, key });
  }
  const mailbox = { service: MX, party };
  // What waits in the mailbox goes now. The second look finds a message that was decided before this change.
  const looks = [...callForAll(mailbox, { afresh: true }), ...callForAll(mailbox, { delayMs: ROUTE_MS })];
  return [...membership, put(gatewaysKey(party), encrypt(await platform.secrets.get('data-key'), gateways)), ...looks];
}

const save = jsonRoute(
  {
    key: 'PUT /mx/participants/{code}',
    summary: 'Creates or replaces a participant and its gateways. Its first secret is in the answer, that one time',
    who: 'admin',
    params,
    body: z.strictObject({ ...details, code: participantCode.optional(), gateways: gatewaysSchema.optional() }),
    answer: participant.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, params: { code }, body: { name, kind, gateways, ...body } }) => {
      if (body.code !== undefined && body.code !== code) throw badField('code', `must be ${code}, as in the path`);
      if (code === (await loadReference(platform)).settings.sender) throw badField('code', "is the hub's own code");
      const saved = { code, name, kind, gateways: gateways && shown(gateways) };
      return saveParticipant(platform, MX, caller, saved, async () => [
        put(participantKey(code), saved),
        ...(await gatewayWrites(platform, code, gateways)),
      ]);
    },
);

const list = jsonRoute(
  {
    key: 'GET /mx/participants',
    summary: 'Every participant',
    who: 'admin',
    answer: z.object({ participants: z.array(participant) }),
  },
  (platform) => async () => {
    const { suspended } = await loadReference(platform);
    return {
      participants: (await listParticipants(platform.store)).map((one) => ({
        ...one,
        suspended: suspended.includes(one.code) || undefined,
      })),
    };
  },
);

export const participantRoutes = [save, list, secretRoute(MEXICO), ...sshKeyRoutes(MEXICO)];
