import { joinAccess } from '../../../shared/platform/access.ts';
import { HOME_AREA } from '../../../shared/porting/de/exchange/home-files.ts';
import { ITEX_WORKING, KEY_AREA, PROFILE_AREA } from '../../../shared/porting/de/itex/areas.ts';
import { fileRoutes } from './files.ts';
import { operatorRoutes } from './operators.ts';
import { orderRoutes } from './orders.ts';
import { peerRoutes } from './peers.ts';
import { tablesRoute } from './tables.ts';

export const ITEX_SERVING = joinAccess(ITEX_WORKING, { reads: [HOME_AREA], writes: [PROFILE_AREA, KEY_AREA] });

export const itexRoutes = [...operatorRoutes, ...peerRoutes, ...orderRoutes, ...fileRoutes, tablesRoute];
