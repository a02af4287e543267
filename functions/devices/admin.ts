import { DEVICES } from '../../shared/devices/service.ts';
import { REFERENCE_AREA } from '../../shared/devices/settings.ts';
import { TAC_UPLOADS } from '../../shared/devices/tac-list/import.ts';
import { TIMETABLE_ACCESS } from '../../shared/devices/timetables.ts';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { lineAccess } from '../../shared/platform/tasks/lines.ts';
import { downloadRoutes } from './routes/downloads.ts';
import { readJob } from './routes/jobs.ts';
import { organisationKeyRoutes } from './routes/keys.ts';
import { organisationRoutes } from './routes/organisations.ts';
import { settingsRoutes } from './routes/settings.ts';
import { tacImportRoutes } from './routes/tac-imports.ts';

/** Organisations and settings, and the ordering of jobs. It cannot touch the lists. */
export default {
  name: 'devices-admin',
  entry: 'functions/devices/admin.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, TIMETABLE_ACCESS, lineAccess(DEVICES), {
    reads: [journalArea(DEVICES)],
    writes: [REFERENCE_AREA, credentialArea(DEVICES)],
    appends: [journalArea(DEVICES)],
    writesFiles: [TAC_UPLOADS, blobFolder(DEVICES)],
  }),
  routes: [
    ...organisationRoutes,
    ...organisationKeyRoutes,
    ...settingsRoutes,
    ...downloadRoutes,
    ...tacImportRoutes,
    readJob,
  ],
} satisfies RoutesFunction;
