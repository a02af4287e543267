import * as z from 'zod';
import { Histories, instancesIn } from '../../../shared/devices/histories.ts';
import { statusOf } from '../../../shared/devices/rules/instances.ts';
import { IMEI_DIGITS, tacOf } from '../../../shared/devices/service.ts';
import { loadSettings } from '../../../shared/devices/settings.ts';
import { allocationIn } from '../../../shared/devices/tacs.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { ORGANISATION_OR_ADMIN } from '../callers.ts';

export const statusSchema = z.enum(['WHITELISTED', 'BLACKLISTED', 'GREYLISTED']);

const optional = z.string().optional().meta({ description: 'Not used' });

/** 3GPP TS 29.511, section 6.1.3.2. */
export const equipmentStatus = jsonRoute(
  {
    key: 'GET /n5g-eir-eic/v1/equipment-status',
    summary: "The 5G core's equipment check",
    who: ORGANISATION_OR_ADMIN,
    query: z.object({
      pei: z.string().regex(/^(imei-\d{15}|imeisv-\d{16})$/, 'must be imei- and 15 digits, or imeisv- and 16'),
      supi: optional,
      gpsi: optional,
      'supported-features': optional,
    }),
    answer: z.object({ status: statusSchema }),
  },
  ({ store }) => {
    const histories = new Histories(store);
    return async ({ query }) => {
      const imei = query.pei.split('-')[1]!.slice(0, IMEI_DIGITS);
      const [row, { requireKnownTac }] = await Promise.all([histories.rowOf(imei), loadSettings(store)]);
      const status = statusOf(instancesIn(row?.data));
      // A flag outranks an unknown TAC, because some cores admit what the register does not know.
      if (status === 'WHITELISTED' && requireKnownTac && !allocationIn(await histories.rowOf(tacOf(imei))))
        throw new Problem(404, `${tacOf(imei)} is not on the Authorised TAC List.`, {
          cause: 'ERROR_EQUIPMENT_UNKNOWN',
        });
      return { status };
    };
  },
);
