import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { DRAFTING } from '../../shared/porting/mx/presentation/draft.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { mexicanPresentationRoutes } from './routes/presentation.ts';

/** What the console's forms and diagrams are made from. It can change nothing. */
export default {
  name: 'mx-presentation',
  entry: 'functions/mx/presentation.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, DRAFTING, { readsFiles: [blobFolder(MX)] }),
  routes: mexicanPresentationRoutes,
} satisfies RoutesFunction;
