import * as z from 'zod';
import {
  gatewayKey,
  gatewayName,
  GATEWAY_AREA,
  gatewaySchema,
  findGateway,
  shownGatewaySchema,
  type ShownGateway,
} from '../../../shared/mail/naccs/gateway/gateways.ts';
import { nextPoll, pollingKey } from '../../../shared/mail/naccs/gateway/poll.ts';
import { NACCS } from '../../../shared/mail/naccs/service.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import type { Sealed } from '../../../shared/mail/settings.ts';
import { firstSecret, type Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { scan, take } from '../../../shared/platform/store/scan.ts';
import { put, unchanged, type Store } from '../../../shared/platform/store/store.ts';
import { isoUtc, SECOND } from '../../../shared/platform/time/instant.ts';
import { checkTls } from '../../../shared/platform/tls/check-tls.ts';
import { PARTY_OR_ADMIN } from './layouts.ts';

export const gatewayParams = z.object({ name: gatewayName });

/** Another's looks like none. */
export async function gatewayFor(store: Store, caller: Caller, name: string): Promise<ShownGateway> {
  const gateway = caller.role === 'admin' || caller.id === name ? await findGateway(store, name) : undefined;
  if (!gateway) throw new Problem(404, `You have no gateway ${name}.`);
  return gateway;
}

const save = jsonRoute(
  {
    key: 'PUT /mail/naccs/gateways/{name}',
    summary:
      "Creates or replaces a user's gateway. Its first secret is in the answer, that one time, and its passwords are never shown",
    who: 'admin',
    params: gatewayParams,
    body: gatewaySchema,
    answer: shownGatewaySchema.extend({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, params: { name }, body }) => {
      const { store, secrets, clock } = platform;
      const {
        password: _user,
        smtp: { password: smtpPassword, ...smtp },
        pop3: { password: _pop3, ...pop3 },
        ...rest
      } = body;
      if (!smtp.user !== !smtpPassword)
        throw badField(`smtp.${smtpPassword ? 'user' : 'password'}`, 'is required: a login has both');
      for (const server of ['smtp', 'pop3'] as const) checkTls(`${server}.ca`, body[server]);
      const shown = { name, ...rest, smtp, pop3 };
      const stored = { shown, sealed: encrypt(await secrets.get('data-key'), body) };
      return retryOnConflict(async () => {
        const [row, { secret, writes }] = await Promise.all([
          store.get(gatewayKey(name)),
          firstSecret(store, NACCS, name),
        ]);
        // The user may just have polled by other means, so even the first poll waits out the gap.
        const polls = row ? [] : nextPoll(name, { nextAt: (await clock.now()) + body.pollSeconds * SECOND });
        await commitStaffAction(platform, MAIL, caller, 'save-naccs-gateway', shown, [
          put(gatewayKey(name), stored, unchanged(row)),
          ...writes,
          ...polls,
        ]);
        return { ...shown, secret };
      });
    },
);

const statusSchema = shownGatewaySchema.extend({
  polling: z.object({
    lastAt: z.string().optional(),
    nextAt: z.string().optional().meta({ description: 'Absent while a poll is under way' }),
    collected: z.int().optional(),
    repeats: z.int().optional().meta({ description: 'Results that came a second time, and were dropped' }),
    error: z.string().optional(),
  }),
});

async function statusOf(store: Store, gateway: ShownGateway): Promise<z.input<typeof statusSchema>> {
  const { lastAt, nextAt, collected, repeats, error } = (await store.get(pollingKey(gateway.name)))?.data ?? {};
  const [last, next] = [lastAt, nextAt].map((instant) => (instant === undefined ? undefined : isoUtc(instant)));
  return { ...gateway, polling: { lastAt: last, nextAt: next, collected, repeats, error } };
}

const list = jsonRoute(
  {
    key: 'GET /mail/naccs/gateways',
    summary: 'The gateways, each with its last poll',
    who: 'admin',
    answer: z.object({ gateways: z.array(statusSchema) }),
  },
  ({ store }) =>
    async () => {
      const rows = await take(scan<Sealed<ShownGateway>>(store, { pk: GATEWAY_AREA }));
      return { gateways: await Promise.all(rows.map(({ data }) => statusOf(store, data.shown))) };
    },
);

const show = jsonRoute(
  {
    key: 'GET /mail/naccs/gateways/{name}',
    summary: 'A gateway, with its last poll',
    who: PARTY_OR_ADMIN,
    params: gatewayParams,
    answer: statusSchema,
  },
  ({ store }) =>
    async ({ caller, params }) =>
      statusOf(store, await gatewayFor(store, caller, params.name)),
);

export const gatewayRoutes = [save, list, show];
