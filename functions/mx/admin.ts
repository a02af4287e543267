import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { dueArea } from '../../shared/platform/tasks/due-rows.ts';
import { jobArea } from '../../shared/platform/tasks/jobs.ts';
import { GATEWAY_AREA } from '../../shared/porting/mx/gateways.ts';
import { SCHEDULE_AREA } from '../../shared/porting/mx/keys.ts';
import { PARTICIPANT_AREA } from '../../shared/porting/mx/reference/participants.ts';
import { PLAN_AREA } from '../../shared/porting/mx/reference/plan.ts';
import { REFERENCE_AREA } from '../../shared/porting/mx/reference/reference.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { uploadFolder } from '../../shared/porting/plan/plan-import.ts';
import { importRoutes } from '../porting/routes/imports.ts';
import { MEXICO } from './country.ts';
import { calendarRoutes } from './routes/calendar.ts';
import { catalogueRoutes } from './routes/catalogue.ts';
import { participantRoutes } from './routes/participants.ts';

/** Reference data. */
export default {
  name: 'mx-admin',
  entry: 'functions/mx/admin.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, {
    reads: [PLAN_AREA, dueArea(MX)],
    writes: [credentialArea(MX), PARTICIPANT_AREA, GATEWAY_AREA, REFERENCE_AREA, SCHEDULE_AREA, jobArea(MX)],
    appends: [journalArea(MX), dueArea(MX)],
    secrets: ['data-key'],
    writesFiles: [uploadFolder(MX), blobFolder(MX)],
  }),
  routes: [
    ...participantRoutes,
    ...calendarRoutes,
    ...catalogueRoutes,
    ...importRoutes(MEXICO, "A job's progress and result. A night's files are the job cut-YYYY-MM-DD"),
  ],
} satisfies RoutesFunction;
