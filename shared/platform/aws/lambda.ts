import { BatchProcessor, EventType, processPartialResponse } from '@aws-lambda-powertools/batch';
import type { Context, DynamoDBStreamEvent, SQSEvent, SQSRecord } from 'aws-lambda';
import { restrict } from '../access.ts';
import { checkDataSet, openDataSet } from '../data-set.ts';
import { unfolding } from '../http/folded-routes.ts';
import { routesHandler } from '../http/route.ts';
import { accessOf, deployed, type Deployment, type FunctionSpec, type Service } from '../manifest.ts';
import type { Platform } from '../platform.ts';
import { workerHandler } from '../tasks/worker.ts';
import { awsPlatform } from './aws-platform.ts';
import { readEnvironment } from './environment.ts';
import { readArrival } from './read-arrival.ts';
import { readWakeup } from './read-wakeup.ts';

type LambdaHandler = (event: never, context: Context) => Promise<unknown>;

/**
 * A declared function as a Lambda handler. Each bundle's entry point is one call of this.
 * @param manifest every service, for a function that `seesServices`
 */
export function lambda(declared: FunctionSpec, manifest: readonly Service[] = []): LambdaHandler {
  const environment = readEnvironment(process.env);
  const whole = awsPlatform(environment);
  const platform = restrict(whole, accessOf(declared, whole.sandbox));
  const chosen = manifest.filter(({ name }) => environment.PORTICO_SERVICES.includes(name));
  const deployment = { outageSince: environment.PORTICO_OUTAGE_SINCE };
  const handle = handlerOf(platform, declared, deployed(chosen, platform.sandbox), deployment);
  let checked = false;
  return async (event, context) => {
    if (declared.trigger === 'deploy') await openDataSet(platform.store, environment.PORTICO_SANDBOX_CLOCK);
    if (!checked) await checkDataSet(platform.store, platform.sandbox);
    checked = true;
    return handle(event, context);
  };
}

function handlerOf(
  platform: Platform,
  declared: FunctionSpec,
  services: readonly Service[],
  deployment: Deployment,
): LambdaHandler {
  switch (declared.trigger) {
    case 'routes':
      return unfolding(declared, routesHandler(platform, declared, services));
    case 'schedule':
      return () => declared.run(platform);
    case 'deploy':
      return () => declared.run(platform, deployment);
    case 'stream':
      return ({ Records }: DynamoDBStreamEvent) =>
        declared.run(
          platform,
          Records.filter(({ eventName }) => eventName !== 'REMOVE').map(({ eventName, dynamodb }) => ({
            pk: dynamodb?.Keys?.pk?.S ?? '',
            sk: dynamodb?.Keys?.sk?.S ?? '',
            created: eventName === 'INSERT',
          })),
        );
    case 'queue': {
      const work = workerHandler(platform, declared, services);
      return eachMessage(platform, (body) => work(readWakeup(body)));
    }
    case 'file':
      return eachMessage(platform, (body) => declared.run(platform, readArrival(body)));
  }
}

function eachMessage({ log }: Platform, handle: (body: string) => Promise<void>): LambdaHandler {
  const handleRecord = async ({ body, messageId }: SQSRecord): Promise<void> => {
    try {
      await handle(body);
    } catch (error) {
      log.error('A message failed, and goes back to its queue', { messageId, error });
      throw error;
    }
  };
  return (event: SQSEvent, context) =>
    processPartialResponse(event, handleRecord, new BatchProcessor(EventType.SQS), {
      context,
      throwOnFullBatchFailure: false,
    });
}
