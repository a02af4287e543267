import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { Service } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { dueArea } from '../../shared/platform/tasks/due-rows.ts';
import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { sweepFunction } from '../../shared/platform/tasks/worker.ts';
import { watchFunction } from '../../shared/platform/watch.ts';
import { participantArea } from '../../shared/porting/reference/participants.ts';
import { UK } from '../../shared/porting/uk/service.ts';
import { participantRoutes } from './routes/participants.ts';

const entry = 'functions/uk/service.ts';

export default {
  name: UK,
  functions: [
    {
      name: 'uk-admin',
      entry,
      trigger: 'routes',
      access: joinAccess(AUTHENTICATION, {
        writes: [participantArea(UK), credentialArea(UK)],
        appends: [journalArea(UK)],
        writesFiles: [blobFolder(UK)],
      }),
      routes: participantRoutes,
    },
    { name: 'uk-worker', entry, trigger: 'queue', access: { writes: [dueArea(UK)] }, tasks: () => [] },
    sweepFunction(UK, entry),
    watchFunction(UK, entry, [failingTasks(UK)]),
  ],
} satisfies Service;
