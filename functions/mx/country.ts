import * as z from 'zod';
import type { Country } from '../../shared/porting/country.ts';
import { flows } from '../../shared/porting/mx/profile.ts';
import { MX, zone } from '../../shared/porting/mx/service.ts';
import { participantCode, phoneNumber, portId } from '../../shared/porting/mx/wire/fields.ts';
import type { Showing } from '../porting/routes/mailbox.ts';

/** Mexico, as the routes that all countries share see it. */
export const MEXICO: Country & Showing = {
  service: MX,
  zone,
  flows,
  ids: { participant: participantCode, caseId: portId, number: phoneNumber },
  fields: { xml: z.string() },
  show: (xml) => ({ xml }),
};
