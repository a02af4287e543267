import { HISTORY_AREA } from '../../shared/devices/histories.ts';
import { REFERENCE_AREA } from '../../shared/devices/settings.ts';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { lookUpRoutes } from './routes/look-ups.ts';

/** It can change nothing. */
export default {
  name: 'devices-look-ups',
  entry: 'functions/devices/look-ups.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, { reads: [HISTORY_AREA, REFERENCE_AREA] }),
  routes: lookUpRoutes,
} satisfies RoutesFunction;
