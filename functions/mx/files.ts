import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { PUBLISHED_READING } from './published.ts';
import { fileRoutes } from './routes/files.ts';

export default {
  name: 'mx-files',
  entry: 'functions/mx/files.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, PUBLISHED_READING),
  routes: fileRoutes,
} satisfies RoutesFunction;
