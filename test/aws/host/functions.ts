import { pumpBucketEvents } from './bucket-events.ts';
import { sdkEnvironment, standIns } from './clients.ts';
import { needsOfEventSource, needsOfMachine } from './iam/needs.ts';
import { Role } from './iam/role.ts';
import { Lambda } from './lambda.ts';
import { pumpQueue } from './pump-queue.ts';
import { scheduleOf, type Schedule } from './pump-schedule.ts';
import { pumpStream } from './pump-stream.ts';
import { accessKeyOf } from './sdk-request.ts';
import type { Site } from './site.ts';
import type { DeployedStack, Json } from './template.ts';

type Pump = (signal: AbortSignal) => Promise<void>;

/** A function's name in the manifest, which ends its description. */
const nameOf = ({ Description }: Json): string => Description.split(' ').at(-1);

/** The templates' functions, and what calls each of them. Nothing runs yet. */
export function wireFunctions({ assembly, endpoint, lambdas }: Site, stacks: readonly DeployedStack[]) {
  const routes = new Map<string, Lambda>();
  const triggers: Lambda[] = [];
  const pumps: Pump[] = [];
  const schedules: Schedule[] = [];

  for (const [index, stack] of stacks.entries()) {
    const each = (type: string, use: (properties: Json, id: string) => unknown) =>
      stack.resources(type).forEach(({ id, properties }) => use(properties, id));
    const lambdaAt = (reference: Json) => lambdas.get(stack.resolve(reference).replace('integrations/', ''));
    const alias = (id: string, reference: Json) => stack.record(id, { Ref: stack.resolve(reference) });

    each('AWS::Lambda::Function', (properties, id) => {
      const reference = `${index}.${id}`;
      stack.record(id, { Ref: reference, Arn: reference });
      // The others are CDK's own, which call the triggers and copy the pages for CloudFormation.
      if (!properties.Environment?.Variables.PORTICO_TABLE) return;
      const variables = stack.resolve(properties.Environment.Variables);
      // The SDK goes to the host in a queue's URL, whatever its endpoint.
      variables.PORTICO_QUEUES &&= variables.PORTICO_QUEUES.replaceAll(standIns.moto, endpoint.url);
      const name = nameOf(properties);
      endpoint.roles.set(name, new Role(name, stack, properties.Role));
      const sdk = sdkEnvironment(endpoint.url, accessKeyOf(name));
      if (lambdas.has(reference)) lambdas.get(reference).resume({ ...variables, ...sdk });
      else
        lambdas.set(
          reference,
          new Lambda(assembly, name, properties, { ...variables, ...sdk }, (event) =>
            endpoint.calls.emit('invocation', event),
          ),
        );
    });
    each('AWS::StepFunctions::StateMachine', ({ RoleArn, DefinitionString }, id) =>
      new Role(id, stack, RoleArn).demand(needsOfMachine(JSON.parse(stack.resolve(DefinitionString)))),
    );
    each('AWS::Lambda::Version', ({ FunctionName }, id) => alias(id, FunctionName));
    each('Custom::Trigger', ({ HandlerArn }) => triggers.push(lambdaAt(HandlerArn)));
    each('AWS::ApiGatewayV2::Integration', ({ IntegrationUri, PayloadFormatVersion }, id) => {
      if (PayloadFormatVersion !== '2.0') throw new Error('The test host builds only payload format 2.0.');
      alias(id, IntegrationUri);
    });
    each('AWS::ApiGatewayV2::Route', ({ RouteKey, Target }) => routes.set(RouteKey, lambdaAt(Target)));
    each('AWS::Lambda::EventSourceMapping', (properties) => {
      const mapping = stack.resolve(properties);
      const lambda = lambdaAt(properties.FunctionName);
      endpoint.roles.get(lambda.name).demand(needsOfEventSource(mapping));
      const pump = mapping.EventSourceArn.startsWith('arn:aws:sqs:') ? pumpQueue : pumpStream;
      pumps.push((signal) => pump(mapping, lambda, signal, endpoint.table));
    });
    each('AWS::Scheduler::Schedule', (schedule) => {
      if (schedule.State !== 'DISABLED') schedules.push(scheduleOf(schedule, lambdaAt(schedule.Target.Arn)));
    });
  }
  pumps.push(pumpBucketEvents(endpoint, stacks));
  return { lambdas: [...lambdas.values()], routes, triggers, pumps, schedules };
}
