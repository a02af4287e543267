import * as z from 'zod';
import type { Platform } from '../../../platform/platform.ts';
import type { Key, Store } from '../../../platform/store/store.ts';
import { pop3Word, relaySchema, serverSchema, unseal, type Sealed } from '../../settings.ts';
import { naccsAddress, userId, userPassword } from '../centre/settings.ts';
import { CODES } from '../codec/notices.ts';
import { NACCS_AREA } from '../service.ts';

export const GATEWAY_AREA = `${NACCS_AREA}#gateway`;

export const gatewayName = z
  .string()
  .regex(
    /^(?!core$|admin$|hub$)[a-z\d][a-z\d-]{0,31}$/,
    'must be up to 32 lower-case letters, digits or hyphens, and not core, admin or hub',
  );

export const systemSchema = z
  .enum(['1', '2', '4', '5', '6', '7', '8'])
  .meta({ description: '1 for air, 2 for sea, and 4 to 8 for the ministries' });

export const gatewaySchema = z.strictObject({
  user: userId,
  password: userPassword.meta({ description: 'The one that travels in each request' }),
  address: naccsAddress,
  centre: naccsAddress.default('NACCS@MAIL.PROD.NACCS6'),
  edifactCentre: naccsAddress.default('NACCS@EDIFACT.PROD.NACCS6'),
  system: systemSchema.default('1'),
  smtp: serverSchema(25),
  pop3: serverSchema(110).extend({
    user: pop3Word.optional().meta({ description: "By default the address's mailbox ID" }),
    password: pop3Word.meta({ format: 'password' }),
  }),
  pollSeconds: z.int().min(180).max(86_400).default(180),
  watchdogSeconds: z
    .int()
    .min(1)
    .max(120)
    .default(60)
    .meta({ description: 'T01 and T02: how long the centre may be silent' }),
  busyCode: z
    .string()
    .regex(/^[!-~]{1,15}$/, 'must be 1 to 15 ASCII characters')
    .default(CODES.busy)
    .meta({ description: 'How a notice starts that means that the centre is busy' }),
  paused: z.boolean().default(false).meta({ description: 'It neither sends nor polls, and keeps what it is given' }),
});
export type Gateway = z.output<typeof gatewaySchema>;

export const shownGatewaySchema = gatewaySchema.omit({ password: true }).extend({
  name: z.string(),
  smtp: relaySchema.omit({ password: true }),
  pop3: relaySchema.omit({ password: true }),
});
export type ShownGateway = z.output<typeof shownGatewaySchema>;

export const gatewayKey = (name: string): Key<Sealed<ShownGateway>> => ({ pk: GATEWAY_AREA, sk: name, steady: true });

export const findGateway = async (store: Store, name: string): Promise<ShownGateway | undefined> =>
  (await store.get(gatewayKey(name)))?.data.shown;

/** With its passwords. No gateway is ever removed. */
export const openGateway = async (platform: Platform, name: string): Promise<Gateway> =>
  (await unseal<Gateway>(platform, gatewayKey(name)))!;
