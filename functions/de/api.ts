import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import { staffJournalRoute } from '../../shared/platform/http/staff-journal-route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { lineAccess } from '../../shared/platform/tasks/lines.ts';
import { ALARM_AREA } from '../../shared/porting/de/alarms.ts';
import { PEER_REALM, PEERING_AREA } from '../../shared/porting/de/exchange/peerings.ts';
import { QUEUE_AREA } from '../../shared/porting/de/publishing/queue.ts';
import { DE } from '../../shared/porting/de/service.ts';
import { participantArea } from '../../shared/porting/reference/participants.ts';
import { ITEX_SERVING, itexRoutes } from './itex/routes.ts';
import { alarmRoutes } from './routes/alarms.ts';
import { participantRoutes } from './routes/participants.ts';
import { peerRoutes } from './routes/peers.ts';

/** Both exchanges' routes are one function's, so that they fold into a few of the API's. */
export default {
  name: `${DE}-api`,
  entry: 'functions/de/api.ts',
  trigger: 'routes',
  access: joinAccess(
    AUTHENTICATION,
    lineAccess(DE),
    ITEX_SERVING,
    { reads: [journalArea(DE)], appends: [journalArea(DE)], writesFiles: [blobFolder(DE)] },
    { writes: [participantArea(DE), credentialArea(DE), PEERING_AREA, credentialArea(PEER_REALM)] },
    { writes: [ALARM_AREA, QUEUE_AREA], secrets: ['data-key'] },
  ),
  routes: [
    ...participantRoutes,
    ...peerRoutes,
    ...alarmRoutes,
    ...itexRoutes,
    staffJournalRoute(DE, "The actions of the node's staff and of its hosted operators"),
  ],
} satisfies RoutesFunction;
