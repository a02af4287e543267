import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { DERIVING } from '../../shared/porting/de/log/blocks.ts';
import { historyOf, lookUp } from '../../shared/porting/de/look-up.ts';
import { DE, GERMANY } from '../../shared/porting/de/service.ts';
import { numberRoutes } from '../porting/routes/numbers.ts';

const fields = {
  owner: z.string().optional().meta({ description: "Of the number's block" }),
  losing: z.string().optional().meta({ description: 'Only in a history, as are the rest' }),
  how: z.enum(['ported', 'returned']).optional(),
  oneSided: z.boolean().optional().meta({ description: 'Settled by a single message' }),
  forwardsUntil: z.string().optional().meta({ description: 'The end of the RUZ' }),
};

export default {
  name: `${DE}-look-ups`,
  entry: 'functions/de/look-ups.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, DERIVING),
  routes: numberRoutes(GERMANY, { fields, lookUp, history: historyOf }),
} satisfies RoutesFunction;
