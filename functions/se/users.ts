import * as z from 'zod';
import { badField } from '../../shared/platform/http/problem.ts';
import { identitiesOf, USER_KINDS, type User } from '../../shared/porting/se/reference.ts';
import type { Settings } from '../../shared/porting/se/settings.ts';
import { operatorId, text } from '../../shared/porting/se/wire/fields.ts';
import type { CountryDefinition } from '../porting/definition.ts';

const CONTACT = [
  'name',
  'address',
  'postalCode',
  'city',
  'country',
  'phone',
  'mobilePhone',
  'fax',
  'web',
  'email',
] as const;

/** Table 7.1. */
export const users: CountryDefinition<Settings, User>['participants'] = {
  kinds: USER_KINDS,
  fields: {
    identities: z
      .array(operatorId)
      .max(100)
      .optional()
      .meta({ description: 'The networks and service providers that it speaks for, besides its own code' }),
    contact: z.strictObject(Object.fromEntries(CONTACT.map((name) => [name, text.optional()]))).optional(),
  },
  check(user, { participants }) {
    for (const other of participants.values()) {
      const shared = other.code !== user.code && identitiesOf(user).find((one) => identitiesOf(other).includes(one));
      if (shared)
        throw badField(shared === user.code ? 'code' : 'identities', `names ${shared}, which is ${other.code}'s`);
    }
  },
};
