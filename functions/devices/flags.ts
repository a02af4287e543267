import * as z from 'zod';
import { applyFlags, FLAGGING } from '../../shared/devices/flags.ts';
import { abbreviationSchema, senderOf } from '../../shared/devices/organisations.ts';
import { DEVICES } from '../../shared/devices/service.ts';
import { loadSettings, REFERENCE_AREA } from '../../shared/devices/settings.ts';
import { MIGRATED } from '../../shared/devices/sg18/reasons.ts';
import { joinAccess } from '../../shared/platform/access.ts';
import { actorOf, AUTHENTICATION } from '../../shared/platform/credentials.ts';
import { idempotencyKeyOf } from '../../shared/platform/http/idempotency-key.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { MAX_PAGE_ITEMS } from '../../shared/platform/http/page.ts';
import { badField } from '../../shared/platform/http/problem.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { noteMember } from '../../shared/platform/staff-action.ts';
import { ORGANISATION_OR_ADMIN, ownedBy } from './callers.ts';

// A field's content is judged as a file's is, and gets the same code.
const text = z.string();

const flag = jsonRoute(
  {
    key: 'POST /devices/flags',
    summary:
      "Inserts and removes by an upload's rules. With an Idempotency-Key header, sending it again has no second effect",
    who: ORGANISATION_OR_ADMIN,
    maxBodyBytes: 1024 * 1024,
    body: z.strictObject({
      organisation: abbreviationSchema.optional().meta({ description: "Whose records they are, if not the caller's" }),
      records: z
        .array(
          z.strictObject({
            imei: text,
            to: text.optional().meta({ description: 'The last IMEI of a range' }),
            list: text.default('B'),
            action: text.meta({ description: 'I to insert, R to remove' }),
            reason: text.meta({ description: `Four digits. The administrator may also insert with ${MIGRATED}` }),
            clarify: text.optional(),
            source: text.optional(),
            comments: text.optional(),
          }),
        )
        .min(1)
        .max(MAX_PAGE_ITEMS),
    }),
    answer: z.object({
      results: z.array(z.object({ applied: z.boolean(), code: z.string().optional(), message: z.string().optional() })),
    }),
  },
  (platform) =>
    async ({ caller, body, event }) => {
      const { store } = platform;
      const owner = await ownedBy(store, caller, body.organisation ?? actorOf(caller)).catch((error: unknown) => {
        throw body.organisation || caller.role === 'party'
          ? error
          : badField('organisation', 'is required of the administrator');
      });
      if (owner.kind === 'seir') throw badField('organisation', 'must be one of the CNOs that the SEIR acts for');
      const sender = { ...senderOf(owner, await loadSettings(store)), migrates: caller.role === 'admin' };
      const imeis = body.records.map(({ imei }) => imei.slice(0, 16));
      await noteMember(platform, DEVICES, caller, 'flag', { organisation: owner.abbreviation, imeis });
      return {
        results: await applyFlags(platform, body.records, sender, {
          actor: actorOf(caller),
          token: idempotencyKeyOf(event),
        }),
      };
    },
);

export default {
  name: 'devices-flags',
  entry: 'functions/devices/flags.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, FLAGGING, { reads: [REFERENCE_AREA], appends: [journalArea(DEVICES)] }),
  routes: [flag],
} satisfies RoutesFunction;
