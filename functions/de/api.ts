import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import { staffJournalRoute } from '../../shared/platform/http/staff-journal-route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { lineAccess } from '../../shared/platform/tasks/lines.ts';
import { ALARM_AREA } from '../../shared/porting/de/alarms.ts';
import { PEER_REALM, PEERING_AREA } from '../../shared/porting/de/exchange/peerings.ts';
import { STANDING_AREA } from '../../shared/porting/de/fetching/standing.ts';
import { DERIVING } from '../../shared/porting/de/log/blocks.ts';
import { KEPT_READING } from '../../shared/porting/de/log/files.ts';
import { EXPORT_FOLDER } from '../../shared/porting/de/publishing/export-job.ts';
import { QUEUE_AREA } from '../../shared/porting/de/publishing/queue.ts';
import { DE, GERMANY } from '../../shared/porting/de/service.ts';
import { uploadFolder } from '../../shared/porting/plan/plan-import.ts';
import { participantArea } from '../../shared/porting/reference/participants.ts';
import { referenceArea } from '../../shared/porting/reference/reference.ts';
import { importRoutes } from '../porting/routes/imports.ts';
import { ITEX_SERVING, itexRoutes } from './itex/routes.ts';
import { alarmRoutes } from './routes/alarms.ts';
import { blockRoutes } from './routes/blocks.ts';
import { exportRoutes } from './routes/exports.ts';
import { fetchingRoutes } from './routes/fetching.ts';
import { fileRoutes } from './routes/files.ts';
import { findingRoutes } from './routes/findings.ts';
import { participantRoutes } from './routes/participants.ts';
import { peerRoutes } from './routes/peers.ts';
import { queueRoutes } from './routes/queue.ts';
import { recordRoutes } from './routes/records.ts';
import { settingsRoutes } from './routes/settings.ts';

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
    { writes: [STANDING_AREA, referenceArea(DE)], writesFiles: [uploadFolder(DE)], readsFiles: [EXPORT_FOLDER] },
    DERIVING,
    KEPT_READING,
  ),
  routes: [
    ...participantRoutes,
    ...peerRoutes,
    ...settingsRoutes,
    ...alarmRoutes,
    ...recordRoutes,
    ...blockRoutes,
    ...queueRoutes,
    ...fetchingRoutes,
    ...fileRoutes,
    ...findingRoutes,
    ...exportRoutes,
    ...importRoutes(GERMANY),
    ...itexRoutes,
    staffJournalRoute(DE, "The actions of the node's staff and of its hosted operators"),
  ],
} satisfies RoutesFunction;
