import { joinAccess } from '../../shared/platform/access.ts';
import { attachmentFolder } from '../../shared/platform/attachments.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { caseArea } from '../../shared/porting/case.ts';
import { logArea } from '../../shared/porting/case-log.ts';
import { listArea } from '../../shared/porting/lists.ts';
import { ASSOCIATION_AREA, FOLIO_AREA } from '../../shared/porting/mx/keys.ts';
import { PARTICIPANT_AREA } from '../../shared/porting/mx/reference/participants.ts';
import { REFERENCE_AREA } from '../../shared/porting/mx/reference/reference.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { SERVING_READING } from '../../shared/porting/mx/serving.ts';
import { journalRoutes } from '../porting/routes/journal.ts';
import { MEXICO } from './country.ts';
import { associationRoutes } from './routes/associations.ts';
import { caseListRoutes } from './routes/case-lists.ts';
import { caseRoutes } from './routes/cases.ts';
import { mexicanNumberRoutes } from './routes/numbers.ts';

/** What participants read. It can change nothing. */
export default {
  name: 'mx-queries',
  entry: 'functions/mx/queries.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, SERVING_READING, {
    reads: [
      caseArea(MX),
      journalArea(MX),
      logArea(MX),
      listArea(MX),
      ASSOCIATION_AREA,
      FOLIO_AREA,
      PARTICIPANT_AREA,
      REFERENCE_AREA,
    ],
    readsFiles: [blobFolder(MX), attachmentFolder(MX)],
  }),
  routes: [...caseRoutes, ...caseListRoutes, ...journalRoutes(MEXICO), ...mexicanNumberRoutes, ...associationRoutes],
} satisfies RoutesFunction;
