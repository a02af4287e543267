import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { userDataOf } from '../../../shared/platform/sms/user-data.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { DAY } from '../../../shared/platform/time/instant.ts';
import { SPDC } from '../../../shared/spdc/service.ts';
import { canSendSms, canSendToPort, smsWrites } from '../../../shared/spdc/sms/outgoing.ts';
import { triggerText } from '../../../shared/spdc/sms/trigger.ts';
import { subscriberWrites } from '../../../shared/spdc/subscribers/rows.ts';
import { imsiOf } from '../../../shared/spdc/subscribers/subscriber.ts';
import { loadSettings } from '../../../shared/spdc/tenants/rows.ts';
import { hostName } from '../../../shared/spdc/tenants/settings.ts';
import { DEFAULT_SMS_PORT } from '../../../shared/spdc/wire/config-request.ts';
import { demandServer, demandSubscriber, inTenant, ofSubscriber } from './addressing.ts';

export const trigger = jsonRoute(
  {
    key: 'POST /spdc/subscribers/{imsi}/trigger',
    summary: 'Sends the SMS that makes the primary device ask again, even one that was turned off',
    who: 'admin',
    params: ofSubscriber,
    query: inTenant,
    body: z.strictObject({
      server: hostName.optional().meta({ description: 'The additional server to ask' }),
      identity: z.enum(['imsi', 'impi']).optional().meta({ description: 'By default, what the last phone expects' }),
      resend: z.boolean().default(false).meta({ description: "Changes the versions of all the subscriber's devices" }),
    }),
    answer: z.object({ to: z.string(), port: z.int(), text: z.string() }),
  },
  (platform) =>
    ({ caller, params: { imsi: id }, query: { tenant: name }, body }) =>
      retryOnConflict(async () => {
        const row = await demandSubscriber(platform.store, name, id);
        const { data: subscriber } = row;
        const tenant = { name, settings: await loadSettings(platform, name) };
        demandServer(tenant.settings.servers, body.server);
        if (!imsiOf(subscriber) || subscriber.msisdn === undefined)
          throw new Problem(409, 'Only a subscriber that has a SIM and a number can be triggered.');
        if (!canSendSms(platform, tenant) || !canSendToPort(tenant))
          throw new Problem(409, "A trigger goes to a port, so the tenant's smsCentre must be one that speaks SMPP.");
        const sms = {
          to: subscriber.msisdn,
          port: DEFAULT_SMS_PORT,
          text: triggerText(tenant.settings, subscriber, body),
        };
        if (!userDataOf(sms)) throw new Problem(409, `The trigger does not fit in one SMS: ${sms.text}`);
        await commitStaffAction(platform, SPDC, caller, 'trigger', { tenant: name, id, ...body }, [
          ...(await smsWrites(platform, tenant, { ...sms, subscriber: id, lifeMs: DAY })),
          ...(body.resend
            ? subscriberWrites(name, row, { ...subscriber, resends: (subscriber.resends ?? 0) + 1 })
            : []),
        ]);
        return { ...sms, to: `+${sms.to}` };
      }),
);
