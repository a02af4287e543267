import { joinAccess, type Access } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import type { Route } from '../../shared/platform/http/route.ts';
import { staffJournalRoute } from '../../shared/platform/http/staff-journal-route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction, Service, WorkerFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { lineAccess, lineTask } from '../../shared/platform/tasks/lines.ts';
import { sweepFunction } from '../../shared/platform/tasks/worker.ts';
import { watchFunction } from '../../shared/platform/watch.ts';
import { participantArea } from '../../shared/porting/reference/participants.ts';
import { announceTask, ANNOUNCING } from '../../shared/porting/uk/announce.ts';
import { CHECKPOINT_AREA } from '../../shared/porting/uk/checkpoints.ts';
import { IMPORTING, importJob } from '../../shared/porting/uk/import/job.ts';
import { NOTIFYING, notifyTask } from '../../shared/porting/uk/notifier.ts';
import { sendNJob } from '../../shared/porting/uk/send-n.ts';
import { SERVER_AREA, STANDING_WRITING, suspendedServers } from '../../shared/porting/uk/servers.ts';
import { UK } from '../../shared/porting/uk/service.ts';
import { ANSWERING, PREPARING, transactionTasks } from '../../shared/porting/uk/transactions.ts';
import { versionedReading } from '../../shared/porting/versioned-register.ts';
import { numberRoutes } from './routes/numbers.ts';
import { participantRoutes } from './routes/participants.ts';
import { recordRoutes } from './routes/records.ts';
import { serverRoutes } from './routes/servers.ts';
import { soapRoutes } from './routes/soap.ts';

const entry = 'functions/uk/service.ts';

const serving = (name: string, routes: readonly Route[], ...grants: Access[]): RoutesFunction => ({
  name: `${UK}-${name}`,
  entry,
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, { reads: [participantArea(UK)] }, ...grants),
  routes,
});

const JOURNALLING: Access = { appends: [journalArea(UK)], writesFiles: [blobFolder(UK)] };

const worker: WorkerFunction = {
  name: `${UK}-worker`,
  entry,
  trigger: 'queue',
  access: joinAccess(ANNOUNCING, NOTIFYING, PREPARING, IMPORTING, lineAccess(UK)),
  tasks: (platform) => [
    announceTask(platform),
    notifyTask(platform),
    ...transactionTasks(platform),
    lineTask(platform, importJob(platform)),
    lineTask(platform, sendNJob(platform)),
  ],
};

/** The central database of NICC ND1024. Only `uk-records` and the worker can change a record. */
export default {
  name: UK,
  foldsRoutes: true,
  functions: [
    serving('download', soapRoutes, ANSWERING),
    serving('look-ups', numberRoutes, versionedReading(UK), { reads: [CHECKPOINT_AREA] }),
    serving('records', recordRoutes, JOURNALLING, IMPORTING, lineAccess(UK)),
    serving(
      'admin',
      [...participantRoutes, ...serverRoutes, staffJournalRoute(UK, "The staff's actions, and each suspension")],
      JOURNALLING,
      STANDING_WRITING,
      {
        reads: [journalArea(UK)],
        writes: [participantArea(UK), credentialArea(UK), SERVER_AREA],
        secrets: ['data-key'],
      },
    ),
    worker,
    sweepFunction(UK, entry),
    watchFunction(UK, entry, [failingTasks(UK), suspendedServers]),
  ],
} satisfies Service;
