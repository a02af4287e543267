import { OWNER_AREA } from '../../../shared/mail/delivery/owners.ts';
import { QUEUEING } from '../../../shared/mail/delivery/queue.ts';
import { EXCHANGING } from '../../../shared/mail/edi/exchanges.ts';
import { PARTY_AREA } from '../../../shared/mail/gkv/parties.ts';
import { POINT_AREA } from '../../../shared/mail/gkv/point/forwarding.ts';
import { SENDER_AREA } from '../../../shared/mail/gkv/sender/sent.ts';
import { GKV } from '../../../shared/mail/gkv/service.ts';
import { MAILBOX_AREA } from '../../../shared/mail/mailboxes.ts';
import { SETTINGS_AREA } from '../../../shared/mail/settings.ts';
import { TRANSIT } from '../../../shared/mail/stores/hub/carriage.ts';
import { joinAccess, type Access } from '../../../shared/platform/access.ts';
import { credentialArea } from '../../../shared/platform/credentials.ts';
import { forwardedRoutes } from './forwarded.ts';
import { participantRoutes } from './participants.ts';
import { partyRoutes } from './parties.ts';
import { sendingRoutes } from './sending.ts';

// What the GKV profile adds to the mail service.

export const gkvAdminRoutes = [...partyRoutes, ...participantRoutes];
export const GKV_ADMIN: Access = {
  reads: [SENDER_AREA],
  writes: [PARTY_AREA, OWNER_AREA, credentialArea(GKV)],
  secrets: ['data-key'],
};

/** For senders, and the systems behind a point. It has no data key, and so none of their passwords. */
export const gkvRoutes = [...forwardedRoutes, ...sendingRoutes];
export const GKV_MESSAGES: Access = joinAccess(QUEUEING, EXCHANGING, {
  reads: [PARTY_AREA, OWNER_AREA, MAILBOX_AREA, SETTINGS_AREA],
  writes: [POINT_AREA, SENDER_AREA],
  readsFiles: [TRANSIT],
});
