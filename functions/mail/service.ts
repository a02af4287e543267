import { KEEPING_LETTERS } from '../../shared/mail/chat/kept-letters.ts';
import { discardTask } from '../../shared/mail/contents.ts';
import { OWNER_AREA } from '../../shared/mail/delivery/owners.ts';
import { QUEUEING } from '../../shared/mail/delivery/queue.ts';
import { queueAge, RELAYING, relayTask } from '../../shared/mail/delivery/relay.ts';
import { SUBMITTING } from '../../shared/mail/delivery/submit.ts';
import { trimTask } from '../../shared/mail/delivery/trim.ts';
import { EXCHANGE_AREA } from '../../shared/mail/edi/exchanges.ts';
import { MAILSTORE_WRITING } from '../../shared/mail/folders/mailstore.ts';
import { GKV } from '../../shared/mail/gkv/service.ts';
import { gkvTasks } from '../../shared/mail/gkv/tasks.ts';
import { LOGGING_IN, LOGIN_AREA } from '../../shared/mail/logins.ts';
import { MAILBOX_AREA } from '../../shared/mail/mailboxes.ts';
import { NACCS } from '../../shared/mail/naccs/service.ts';
import { MAIL } from '../../shared/mail/service.ts';
import { SETTINGS_AREA } from '../../shared/mail/settings.ts';
import { TRANSIT } from '../../shared/mail/stores/hub/carriage.ts';
import { JOURNALLING } from '../../shared/mail/traffic.ts';
import { joinAccess, type Access } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import type { Route } from '../../shared/platform/http/route.ts';
import { staffJournalRoute } from '../../shared/platform/http/staff-journal-route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction, Service, WorkerFunction } from '../../shared/platform/manifest.ts';
import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { sweepFunction } from '../../shared/platform/tasks/worker.ts';
import { authorityRoute } from '../../shared/platform/tls/authority-route.ts';
import { authorityAccess, authorityArea } from '../../shared/platform/tls/authority.ts';
import { watchFunction } from '../../shared/platform/watch.ts';
import { GKV_ADMIN, GKV_MESSAGES, gkvAdminRoutes, gkvRoutes } from './gkv/parts.ts';
import { chatRoutes } from './routes/chat.ts';
import {
  NACCS_ADMIN,
  NACCS_LISTENING,
  NACCS_MESSAGES,
  NACCS_WORK,
  naccsAdminRoutes,
  naccsRoutes,
  naccsTasks,
} from './naccs/parts.ts';
import { ediUpload, exchangeRoutes } from './routes/exchanges.ts';
import { mailboxRoutes } from './routes/mailboxes.ts';
import { mboxDownload } from './routes/mbox-download.ts';
import { queueRoutes } from './routes/queue.ts';
import { settingsRoutes } from './routes/settings.ts';
import { DOWNLOADING, MOVING, STORE_WORK, storeRoutes, storeTasks } from './stores.ts';

const entry = 'functions/mail/service.ts';

const serving = (name: string, routes: readonly Route[], ...grants: Access[]): RoutesFunction => ({
  name: `${MAIL}-${name}`,
  entry,
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, ...grants),
  routes,
});

const admin = serving(
  'admin',
  [
    ...[...mailboxRoutes, ...settingsRoutes, ...queueRoutes, ...exchangeRoutes, ...naccsAdminRoutes, ...gkvAdminRoutes],
    authorityRoute(MAIL, 'The certificate of the authority that signs for SMTP, IMAP and POP3'),
    staffJournalRoute(MAIL, "The staff's actions"),
  ],
  ...[MAILSTORE_WRITING, QUEUEING, JOURNALLING, KEEPING_LETTERS, NACCS_ADMIN, GKV_ADMIN],
  {
    reads: [journalArea(MAIL), authorityArea(MAIL), OWNER_AREA, EXCHANGE_AREA],
    writes: [MAILBOX_AREA, LOGIN_AREA, SETTINGS_AREA, credentialArea(MAIL)],
    secrets: ['data-key'],
  },
);

const worker: WorkerFunction = {
  name: `${MAIL}-worker`,
  entry,
  trigger: 'queue',
  access: joinAccess(RELAYING, STORE_WORK, NACCS_WORK, GKV_MESSAGES),
  tasks: (platform) => [
    discardTask(platform),
    relayTask(platform),
    trimTask(platform),
    ...storeTasks(platform),
    ...naccsTasks(platform),
    ...gkvTasks(platform),
  ],
};

export default {
  name: MAIL,
  foldsRoutes: true,
  functions: [
    admin,
    serving('chat', chatRoutes, SUBMITTING),
    serving('stores', storeRoutes, MOVING),
    serving('mbox', [mboxDownload], DOWNLOADING),
    serving('naccs', [...naccsRoutes, ediUpload(NACCS, GKV)], NACCS_MESSAGES, { writesFiles: [TRANSIT] }),
    serving('gkv', gkvRoutes, GKV_MESSAGES),
    worker,
    sweepFunction(MAIL, entry),
    watchFunction(MAIL, entry, [failingTasks(MAIL), queueAge]),
  ],
  mailListeners: joinAccess(SUBMITTING, LOGGING_IN, NACCS_LISTENING, authorityAccess(MAIL)),
} satisfies Service;
