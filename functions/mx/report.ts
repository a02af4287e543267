import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { mexicanReporting } from '../../shared/porting/mx/report/reporting.ts';
import { reportReading } from '../../shared/porting/report/report.ts';
import { reportRoute } from '../porting/routes/report.ts';
import { MEXICO } from './country.ts';

export default {
  name: 'mx-report',
  entry: 'functions/mx/report.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, reportReading(mexicanReporting)),
  routes: [reportRoute(MEXICO, mexicanReporting)],
} satisfies RoutesFunction;
