import { abbreviationSchema, findOrganisation } from '../../../shared/devices/organisations.ts';
import { DEVICES } from '../../../shared/devices/service.ts';
import { keyRoutes } from '../../../shared/platform/ssh/key-routes.ts';

export const organisationKeyRoutes = keyRoutes({
  service: DEVICES,
  path: '/devices/organisations',
  param: 'ABBR',
  id: abbreviationSchema,
  noun: 'organisation',
  exists: async ({ store }, abbreviation) => (await findOrganisation(store, abbreviation)) !== undefined,
});
