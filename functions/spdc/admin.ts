import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import { staffJournalRoute } from '../../shared/platform/http/staff-journal-route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { lineAccess } from '../../shared/platform/tasks/lines.ts';
import { authorityArea } from '../../shared/platform/tls/authority.ts';
import { UPLOADS } from '../../shared/spdc/import/parts.ts';
import { SPDC } from '../../shared/spdc/service.ts';
import { SMS_ORDER_ACCESS } from '../../shared/spdc/sms/outgoing.ts';
import { SUBSCRIBER_AREAS } from '../../shared/spdc/subscribers/rows.ts';
import { USAGE_AREA } from '../../shared/spdc/subscribers/usage.ts';
import { TENANT_AREA } from '../../shared/spdc/tenants/rows.ts';
import { TRACE_AREA } from '../../shared/spdc/traces.ts';
import { appRoutes } from './routes/apps.ts';
import { saveDescription } from './routes/descriptions.ts';
import { deviceRoutes } from './routes/devices.ts';
import { importRoutes } from './routes/imports.ts';
import { insightRoutes } from './routes/insight.ts';
import { subscriberRoutes } from './routes/subscribers.ts';
import { tenantRoutes } from './routes/tenants.ts';
import { trigger } from './routes/trigger.ts';

/** All that an operator does. Handsets never come here, but to the site. */
export default {
  name: 'spdc-admin',
  entry: 'functions/spdc/admin.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, SMS_ORDER_ACCESS, lineAccess(SPDC), {
    reads: [journalArea(SPDC), authorityArea(SPDC)],
    writes: [TENANT_AREA, ...SUBSCRIBER_AREAS, USAGE_AREA, TRACE_AREA],
    appends: [journalArea(SPDC)],
    writesFiles: [blobFolder(SPDC), UPLOADS],
  }),
  routes: [
    ...tenantRoutes,
    ...appRoutes,
    saveDescription,
    ...subscriberRoutes,
    ...importRoutes,
    ...deviceRoutes,
    trigger,
    ...insightRoutes,
    staffJournalRoute(SPDC, 'Every change to tenants, apps and subscribers'),
  ],
} satisfies RoutesFunction;
