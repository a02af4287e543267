import { DEVICES } from '../../shared/devices/service.ts';
import { TREE_ACCESS } from '../../shared/devices/tree.ts';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { fileRoutes } from './routes/files.ts';

export default {
  name: 'devices-files',
  entry: 'functions/devices/files.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, TREE_ACCESS, { appends: [journalArea(DEVICES)] }),
  routes: fileRoutes,
} satisfies RoutesFunction;
