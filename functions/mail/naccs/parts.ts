import { OWNER_AREA } from '../../../shared/mail/delivery/owners.ts';
import { EXCHANGING } from '../../../shared/mail/edi/exchanges.ts';
import { MAILSTORE_WRITING } from '../../../shared/mail/folders/mailstore.ts';
import { MAILBOX_AREA } from '../../../shared/mail/mailboxes.ts';
import { filingTask, retentionTask } from '../../../shared/mail/naccs/centre/filing.ts';
import { intakeTask } from '../../../shared/mail/naccs/centre/intake.ts';
import { POLL_AREA } from '../../../shared/mail/naccs/centre/maildrop.ts';
import { pumpTask, resumeTask } from '../../../shared/mail/naccs/centre/pump.ts';
import { LINE_AREA } from '../../../shared/mail/naccs/centre/requests.ts';
import { CENTRE_AREA, USER_AREA } from '../../../shared/mail/naccs/centre/settings.ts';
import { INBOX_AREA } from '../../../shared/mail/naccs/gateway/inbox.ts';
import { OUTBOX_AREA } from '../../../shared/mail/naccs/gateway/outbox.ts';
import { pollTask, tickTask } from '../../../shared/mail/naccs/gateway/poll.ts';
import { sendTask, wakeTask } from '../../../shared/mail/naccs/gateway/send.ts';
import { NACCS, NACCS_AREA } from '../../../shared/mail/naccs/service.ts';
import { CONTENT_WRITING } from '../../../shared/mail/contents.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { TRANSIT } from '../../../shared/mail/stores/hub/carriage.ts';
import { joinAccess, type Access } from '../../../shared/platform/access.ts';
import { credentialArea } from '../../../shared/platform/credentials.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import type { Task } from '../../../shared/platform/tasks/task.ts';
import { centreRoutes } from './centre.ts';
import { coreRoutes, UNASKED_AREA } from './core.ts';
import { gatewayRoutes } from './gateways.ts';
import { layoutRoutes } from './layouts.ts';
import { requestRoutes } from './requests.ts';

// What the NACCS profile adds to the mail service.

export const naccsAdminRoutes = [...layoutRoutes, ...centreRoutes, ...gatewayRoutes];
export const NACCS_ADMIN: Access = {
  writes: [NACCS_AREA, MAILBOX_AREA, OWNER_AREA, credentialArea(NACCS), credentialArea(MAIL)],
  secrets: ['data-key'],
};

/** For the core and the gateways' users. It has no data key, and so none of their passwords. */
export const naccsRoutes = [...coreRoutes, ...requestRoutes];
export const NACCS_MESSAGES: Access = joinAccess(CONTENT_WRITING, EXCHANGING, {
  reads: [NACCS_AREA],
  writes: [LINE_AREA, OUTBOX_AREA, UNASKED_AREA],
  readsFiles: [TRANSIT],
});

export const NACCS_WORK: Access = joinAccess(NACCS_MESSAGES, MAILSTORE_WRITING, {
  writes: [INBOX_AREA],
  secrets: ['data-key'],
});
export const naccsTasks = (platform: Platform): Task[] => [
  ...[intakeTask, pumpTask, resumeTask, filingTask, retentionTask, sendTask, wakeTask, pollTask].map((task) =>
    task(platform),
  ),
  tickTask,
];

export const NACCS_LISTENING: Access = joinAccess(EXCHANGING, {
  reads: [CENTRE_AREA, USER_AREA, LINE_AREA],
  writes: [POLL_AREA],
});
