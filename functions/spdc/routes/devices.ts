import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { HOUR, isoUtc } from '../../../shared/platform/time/instant.ts';
import { SPDC } from '../../../shared/spdc/service.ts';
import { codeDigest, newCode, withCode } from '../../../shared/spdc/subscribers/codes.ts';
import { subscriberWrites } from '../../../shared/spdc/subscribers/rows.ts';
import { STATES, type Subscriber } from '../../../shared/spdc/subscribers/subscriber.ts';
import { loadSettings } from '../../../shared/spdc/tenants/rows.ts';
import { hostName } from '../../../shared/spdc/tenants/settings.ts';
import {
  demandDevice,
  demandServer,
  demandSubscriber,
  deviceId,
  inTenant,
  nothing,
  ofSubscriber,
} from './addressing.ts';
import { deviceView, viewOfDevice } from './subscriber-view.ts';

interface Request {
  readonly caller: Caller;
  readonly params: { readonly imsi: string; readonly device?: string };
  readonly query: { readonly tenant: string };
  readonly body?: object;
}

const amend = (
  platform: Platform,
  { caller, params: { imsi: id, device }, query: { tenant }, body }: Request,
  event: string,
  change: (subscriber: Subscriber) => Subscriber,
): Promise<Subscriber> =>
  retryOnConflict(async () => {
    const row = await demandSubscriber(platform.store, tenant, id);
    const after = change(row.data);
    await commitStaffAction(
      platform,
      SPDC,
      caller,
      event,
      { tenant, id, device, ...body },
      subscriberWrites(tenant, row, after),
    );
    return after;
  });

const ofOne = { who: 'admin', params: ofSubscriber.extend({ device: deviceId }), query: inTenant } as const;
const ofAll = { who: 'admin', params: ofSubscriber, query: inTenant } as const;

const change = jsonRoute(
  {
    key: 'PATCH /spdc/subscribers/{imsi}/devices/{device}',
    summary: "Sets one device's state. The graver of it and the subscriber's counts",
    ...ofOne,
    body: z.strictObject({ state: z.enum(STATES) }),
    answer: deviceView,
  },
  (platform) => async (request) => {
    const { device: id } = request.params;
    const after = await amend(platform, request, 'change-device', (subscriber) => {
      const device = { ...demandDevice(subscriber, id), ...request.body };
      return { ...subscriber, devices: subscriber.devices.map((one) => (one.id === id ? device : one)) };
    });
    return viewOfDevice(demandDevice(after, id));
  },
);

const forget = jsonRoute(
  {
    key: 'DELETE /spdc/subscribers/{imsi}/devices/{device}',
    summary: 'Forgets a device, which revokes its token and frees its name',
    ...ofOne,
    answer: nothing,
  },
  (platform) => async (request) => {
    await amend(platform, request, 'forget-device', (subscriber) => {
      const device = demandDevice(subscriber, request.params.device);
      return { ...subscriber, devices: subscriber.devices.filter((one) => one !== device) };
    });
    return {};
  },
);

const forgetAll = jsonRoute(
  {
    key: 'DELETE /spdc/subscribers/{imsi}/devices',
    summary: "Forgets all of a subscriber's devices, and any enrolment code",
    ...ofAll,
    answer: nothing,
  },
  (platform) => async (request) => {
    await amend(platform, request, 'forget-devices', (subscriber) => ({ ...subscriber, devices: [], codes: [] }));
    return {};
  },
);

const issueCode = jsonRoute(
  {
    key: 'POST /spdc/subscribers/{imsi}/codes',
    summary: 'Issues the OTP with which one device enrols without a SIM. It is shown this once',
    ...ofAll,
    body: z.strictObject({
      hours: z.int().min(1).max(2160).default(72),
      server: hostName.optional().meta({ description: "An additional server. It replaces that server's earlier code" }),
    }),
    answer: z.object({ code: z.string(), expiresAt: z.string() }),
  },
  (platform) => async (request) => {
    const code = newCode();
    const digest = codeDigest(await platform.secrets.get('data-key'), code);
    const expiresAt = (await platform.clock.now()) + request.body.hours * HOUR;
    const { passwordTries: triesLeft, servers } = await loadSettings(platform, request.query.tenant);
    const { server } = request.body;
    demandServer(servers, server);
    await amend(platform, request, 'issue-code', (subscriber) =>
      withCode(subscriber, server, { server, digest, expiresAt, triesLeft }),
    );
    return { code, expiresAt: isoUtc(expiresAt) };
  },
);

export const deviceRoutes = [change, forget, forgetAll, issueCode];
