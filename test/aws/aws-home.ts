import { setMaxListeners } from 'node:events';
import { manifest, type HubService } from '../../functions/manifest.ts';
import { secretOutput } from '../../infra/outputs.ts';
import { awsPlatform } from '../../shared/platform/aws/aws-platform.ts';
import { readEnvironment } from '../../shared/platform/aws/environment.ts';
import { openDataSet } from '../../shared/platform/data-set.ts';
import { SECRET_NAMES } from '../../shared/platform/secrets.ts';
import type { Home } from '../support/home.ts';
import { startApiGateway } from './host/api-gateway.ts';
import { standIns } from './host/clients.ts';
import { startCloudFront } from './host/cloudfront.ts';
import { startContainers } from './host/container.ts';
import { executionsOf, historiesOf } from './host/executions.ts';
import { wireFunctions } from './host/functions.ts';
import { pumpSchedule } from './host/pump-schedule.ts';
import { createResources } from './host/resources.ts';
import { leaveSite, takeSite } from './host/site.ts';
import { synthesize } from './host/synthesize.ts';

interface Options {
  readonly clock?: string;
  readonly services?: readonly HubService[];
  /** False leaves it to the test to call the scheduled functions. */
  readonly ticks?: boolean;
  /** Gives the hub the address of its pages, with the API behind it. */
  readonly pages?: boolean;
}

/** New resources from the templates, and adapters that reach all of them. */
async function deploy({ clock, services = manifest }: Options) {
  const { directory, templates } = await synthesize(services, clock);
  const site = await takeSite(directory);
  const { endpoint } = site;
  const resources = await createResources(templates, site.suffix);
  endpoint.table.forget();
  const functions = wireFunctions(site, resources.stacks);
  const given = functions.lambdas.map(({ variables }) => readEnvironment(variables));
  const queues = given.flatMap(({ PORTICO_QUEUES }) => Object.entries(PORTICO_QUEUES));
  const [data] = resources.stacks;
  const environment = {
    ...given[0],
    PORTICO_SECRETS: Object.fromEntries(SECRET_NAMES.map((name) => [name, data.output(secretOutput(name))])),
    PORTICO_QUEUES: Object.fromEntries(queues.map(([name, url]) => [name, url.replace(endpoint.url, standIns.moto)])),
    PORTICO_MACHINES: Object.assign({}, ...given.map(({ PORTICO_MACHINES }) => PORTICO_MACHINES)),
    PORTICO_LOG_LEVEL: 'error' as const,
  };
  const platform = awsPlatform(environment);
  // It goes straight to the stand-ins.
  const write = platform.store.write.bind(platform.store);
  platform.store.write = (writes) =>
    endpoint.table.writing(
      writes.map(({ key }) => key.pk),
      () => write(writes),
    );
  const containers: ReturnType<typeof startContainers>[] = [];
  /** @param task another number starts another process */
  const listeners = async (task = 0) => (await (containers[task] ??= startContainers(site, resources.stacks))).ports;
  async function remove() {
    const stopping = containers.map((started) => started.then(({ stop }) => stop()).catch((error: unknown) => error));
    const fault = (await Promise.all(stopping)).find(Boolean);
    const denials = [...endpoint.denials];
    await resources.remove();
    await leaveSite(site);
    if (denials.length > 0) throw new Error(denials.join('\n'));
    if (fault) throw fault;
  }
  const pages = (api: string) => startCloudFront(resources.stacks.at(-1), directory, { api, bucket: endpoint.url });
  return { ...functions, pages, endpoint, environment, platform, listeners, remove };
}

/** The AWS home on stand-ins: the synthesized templates, running the bundles that would be deployed. */
export const awsHome = {
  name: 'aws',

  async startHub(options: Options = {}) {
    const { lambdas, routes, triggers, pumps, schedules, endpoint, environment, platform, listeners, pages, remove } =
      await deploy(options);
    for (const trigger of triggers) {
      if (trigger.isStale) await trigger.end();
      await trigger.invoke({});
    }
    const gateway = await startApiGateway(routes);
    const front = options.pages ? await pages(gateway.url) : undefined;
    const stopping = new AbortController();
    // Every pump listens to it.
    setMaxListeners(0, stopping.signal);
    const ticks = options.ticks === false ? [] : schedules.map((one) => (signal) => pumpSchedule(one, signal));
    // A pump that breaks says so at once, and fails the suite when the hub is closed.
    const pumping = [...pumps, ...ticks].map((pump) =>
      pump(stopping.signal).catch((fault: unknown) => (console.error(fault), fault)),
    );
    return {
      url: (front ?? gateway).url,
      adminToken: await platform.secrets.get('admin-token'),
      listeners,
      /** The hub's own resources, with no limit on access. */
      platform,
      /** Each function and its role, by its name in the manifest. */
      lambdas: new Map(lambdas.map((lambda) => [lambda.name, lambda])),
      roles: endpoint.roles,
      /** Tells of each invocation, and of each request that a function makes of AWS. */
      calls: endpoint.calls,
      /** @param machine a name from `flowMachine` or `jobsMachine` */
      async executions(machine: string) {
        const arn = environment.PORTICO_MACHINES[machine];
        if (!arn) throw new Error(`This hub has no state machine ${machine}.`);
        return executionsOf(arn);
      },
      histories: async () =>
        (await Promise.all(Object.values<string>(environment.PORTICO_MACHINES).map(historiesOf))).flat(),
      schedules,
      /** Fails if a function has asked for something that its role does not allow. */
      async close() {
        stopping.abort();
        await Promise.all([front?.close(), gateway.close(), ...lambdas.map((lambda) => lambda.pause())]);
        const fault = (await Promise.all(pumping)).find(Boolean);
        await remove();
        if (fault) throw fault;
      },
    };
  },

  async openPlatform({ clock }: { clock?: string } = {}) {
    const { environment, platform, remove } = await deploy({ clock });
    await openDataSet(platform.store, environment.PORTICO_SANDBOX_CLOCK);
    return { platform, close: remove };
  },
} satisfies Home;
