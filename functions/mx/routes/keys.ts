import { keyRoutes } from '../../../shared/platform/ssh/key-routes.ts';
import { findParticipant } from '../../../shared/porting/mx/reference/participants.ts';
import { MX } from '../../../shared/porting/mx/service.ts';
import { participantCode } from '../../../shared/porting/mx/wire/fields.ts';

export const participantKeyRoutes = keyRoutes({
  service: MX,
  path: '/mx/participants',
  param: 'code',
  id: participantCode,
  noun: 'participant',
  exists: async ({ store }, code) => (await findParticipant(store, code)) !== undefined,
});
