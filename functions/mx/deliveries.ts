import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import { courierAccess } from '../../shared/platform/delivery/courier.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { jobArea } from '../../shared/platform/tasks/jobs.ts';
import { GATEWAY_READING } from '../../shared/porting/mx/gateways.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { mailboxRoutes } from '../porting/routes/mailbox.ts';
import { MEXICO } from './country.ts';
import { deliveryRoutes } from './routes/deliveries.ts';

/** A participant's mailbox, and the calls to its gateways. */
export default {
  name: 'mx-deliveries',
  entry: 'functions/mx/deliveries.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, courierAccess(MX), GATEWAY_READING, { writes: [jobArea(MX)] }),
  routes: [...mailboxRoutes(MEXICO), ...deliveryRoutes],
} satisfies RoutesFunction;
