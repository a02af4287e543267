import { DEVICES } from '../../../shared/devices/service.ts';
import { jobParams, jobStatus } from '../../../shared/platform/http/job-routes.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { ORGANISATION_OR_ADMIN, ownedBy } from '../callers.ts';

export const readJob = jsonRoute(
  {
    key: 'GET /devices/jobs/{id}',
    summary: 'The progress and result of an upload, a download or an import',
    who: ORGANISATION_OR_ADMIN,
    params: jobParams,
    answer: jobStatusSchema,
  },
  ({ store }) =>
    async ({ caller, params: { id } }) => {
      // An organisation's jobs are named after it.
      if (caller.role !== 'admin') await ownedBy(store, caller, id.split('-')[0]!);
      return jobStatus(store, DEVICES, id);
    },
);
