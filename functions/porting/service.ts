import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION, credentialArea } from '../../shared/platform/credentials.ts';
import type { Route } from '../../shared/platform/http/route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { FunctionSpec, Service, SetupFunction, WorkerFunction } from '../../shared/platform/manifest.ts';
import { outboxArea } from '../../shared/platform/outbox.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { dueArea } from '../../shared/platform/tasks/due-rows.ts';
import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { jobArea, jobTask } from '../../shared/platform/tasks/jobs.ts';
import { sweepFunction } from '../../shared/platform/tasks/worker.ts';
import { authorityArea } from '../../shared/platform/tls/authority.ts';
import { authorityRoute } from '../../shared/platform/tls/authority-route.ts';
import { watchFunction } from '../../shared/platform/watch.ts';
import { deliveredAccess } from '../../shared/porting/delivered.ts';
import { Engine } from '../../shared/porting/engine.ts';
import { executionArea, mirrorCases } from '../../shared/porting/executions.ts';
import type { Flow } from '../../shared/porting/flow.ts';
import { overdueTimers } from '../../shared/porting/gauges.ts';
import { blockListReader } from '../../shared/porting/plan/block-list.ts';
import { planImporting, planImportJob } from '../../shared/porting/plan/import-job.ts';
import { uploadFolder } from '../../shared/porting/plan/plan-import.ts';
import { planArea } from '../../shared/porting/plan/versions.ts';
import { participantArea, type Participant } from '../../shared/porting/reference/participants.ts';
import { referenceArea } from '../../shared/porting/reference/reference.ts';
import { reportReading } from '../../shared/porting/report/report.ts';
import { rollUpAccess, rollUpJob, rollUpStarting, startRollUps } from '../../shared/porting/report/roll-up.ts';
import { shelfExpiry } from '../../shared/porting/shelf.ts';
import type { CountryDefinition } from './definition.ts';
import { deciding, showing } from './grants.ts';
import { calendarRoutes } from './routes/calendar.ts';
import { caseListRoute } from './routes/case-list.ts';
import { caseViewer } from './routes/case-view.ts';
import { caseRoute, type Viewing } from './routes/cases.ts';
import { importRoutes } from './routes/imports.ts';
import { journalRoutes } from './routes/journal.ts';
import { mailboxRoutes, type Showing } from './routes/mailbox.ts';
import { messageRoutes } from './routes/messages.ts';
import { numberRoutes } from './routes/numbers.ts';
import { participantRoutes } from './routes/participants.ts';
import { presentationRoutes } from './routes/presentation.ts';
import { reasonCodeRoute } from './routes/reason-codes.ts';
import { reportRoute } from './routes/report.ts';
import { sshKeyRoutes } from './routes/secrets.ts';
import { shelfRoutes } from './routes/shelf.ts';
import { frameTransports } from './transports.ts';

/** All the functions of a country's service. They share one entry, whose default export is the service. */
export function countryService<S, P extends Participant>(
  own: CountryDefinition<S, P>,
): Service & { readonly flows: readonly Flow[] } {
  // From here on, its settings and participants only go from one of its own functions to another.
  const definition = own as unknown as CountryDefinition;
  const { service, entry, flows } = definition;
  const functions = [
    setupOf(definition),
    ...routeFunctionsOf(definition),
    workerOf(definition),
    sweepFunction(service, entry),
    watchFunction(service, entry, [overdueTimers(service), failingTasks(service), ...(definition.gauges ?? [])]),
  ];
  const { frameEnd } = definition.messages.wire ?? {};
  const transports = frameEnd && frameTransports(definition, frameEnd);
  return { name: service, flows, functions, foldsRoutes: true, ...transports };
}

function routeFunctionsOf(definition: CountryDefinition): FunctionSpec[] {
  const { service, entry } = definition;
  const serving = (name: string, access: FunctionSpec['access'], routes: readonly Route[]): FunctionSpec => ({
    name: `${service}-${name}`,
    entry,
    trigger: 'routes',
    access: joinAccess(AUTHENTICATION, access),
    routes,
  });
  const shown = { ...definition, ...showingOf(definition) };
  const journalling = { appends: [journalArea(service)], writesFiles: [blobFolder(service)] };
  const administering = joinAccess(journalling, {
    reads: [planArea(service), dueArea(service), authorityArea(service)],
    writes: [credentialArea(service), participantArea(service), referenceArea(service), jobArea(service)],
    appends: [dueArea(service)],
    writesFiles: [uploadFolder(service)],
  });
  return [
    serving('messages', deciding(definition), [...messageRoutes(definition), ...(definition.routes ?? [])]),
    serving('mailbox', joinAccess(journalling, deliveredAccess(service)), mailboxRoutes(shown)),
    serving('queries', joinAccess(showing(definition), reportReading(definition)), queryRoutesOf(shown)),
    serving('admin', administering, [
      ...participantRoutes(definition),
      ...calendarRoutes(definition),
      ...importRoutes(definition),
      ...(definition.messages.wire?.frameEnd
        ? [
            ...sshKeyRoutes(definition),
            authorityRoute(service, 'The certificate of the authority that signs for the TLS port'),
          ]
        : []),
    ]),
  ];
}

const showingOf = ({ messages, profile }: CountryDefinition): Showing => ({
  fields: {
    text: z.string().meta({ description: 'The message as people read it' }),
    fields: z.record(z.string(), z.unknown()).meta({ description: 'The message as JSON' }),
    ...(messages.wire?.frameEnd && { frame: z.base64().meta({ description: 'The message as it goes on the wire' }) }),
  },
  show: (body, reader) => messages.show(reader === undefined ? body : (profile.addressed?.(body, reader) ?? body)),
});

function queryRoutesOf(definition: CountryDefinition & Showing): Route[] {
  const { profile, particulars, folios, numbers, messages } = definition;
  const viewOf = caseViewer(definition);
  const viewing: Viewing = async (platform, caller) => {
    const reference = await profile.loadReference(platform);
    return ({ case: current, history }) => viewOf(current!, history, particulars(current!, caller, reference));
  };
  return [
    caseRoute(definition, viewing),
    caseListRoute(definition, viewing, { folios }),
    ...journalRoutes(definition),
    ...numberRoutes(definition, numbers),
    ...(definition.hasNoFiles ? [] : shelfRoutes(definition)),
    ...presentationRoutes(definition, Object.keys(messages.types), definition),
    reasonCodeRoute(definition),
    reportRoute(definition, definition),
  ];
}

function workerOf(definition: CountryDefinition): WorkerFunction {
  const { service, entry, profile, blocks, numbers, hubCode } = definition;
  return {
    name: `${service}-worker`,
    entry,
    trigger: 'queue',
    access: joinAccess(deciding(definition), planImporting(service), rollUpAccess(definition), {
      // A broadcast overwrites the copy that a replay may have posted.
      writes: [executionArea(service), outboxArea(service)],
    }),
    tasks(platform) {
      const engine = new Engine(platform, profile);
      const readBlocks = blockListReader(platform, definition, blocks, {
        portedIn: (ranges) => numbers.portedIn(platform, ranges),
        hubCode: async () => hubCode((await profile.loadReference(platform)).settings),
      });
      return [
        ...engine.tasks(),
        shelfExpiry(platform, service),
        jobTask(platform, planImportJob(platform, service, readBlocks)),
        jobTask(platform, rollUpJob(platform, definition)),
        ...(definition.tasks?.(platform, engine) ?? []),
      ];
    },
    mirror: (platform) => mirrorCases(platform, service, new Engine(platform, profile)),
  };
}

const setupOf = (definition: CountryDefinition): SetupFunction => ({
  name: `${definition.service}-setup`,
  entry: definition.entry,
  trigger: 'deploy',
  access: joinAccess(rollUpStarting(definition), definition.setup ? deciding(definition) : {}),
  async run(platform) {
    await startRollUps(platform, definition);
    await definition.setup?.(platform);
  },
});
