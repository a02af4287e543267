import type { Stack } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import type { HubService } from '../../functions/manifest.ts';
import { gatewayKeysOf } from '../../shared/platform/http/folded-routes.ts';
import type { FunctionSpec } from '../../shared/platform/manifest.ts';
import type { Hub } from '../hub.ts';
import { FileDrop } from './file-drop.ts';
import { Relay } from './relay.ts';
import { Routes } from './routes.ts';
import { Setup } from './setup.ts';
import { Sweep } from './sweep.ts';
import { Worker } from './worker.ts';

/** Ties each function of a service to its trigger. New code goes live only after the service's setup has run. */
export function addService(stack: Stack, hub: Hub, service: HubService): void {
  const functions = service.functions.map((declared) => patternOf(stack, hub, service, declared));
  const others = functions.filter((built) => !(built instanceof Setup));
  for (const built of functions) if (built instanceof Setup) built.trigger.executeBefore(...others);
}

function patternOf(stack: Stack, hub: Hub, service: HubService, declared: FunctionSpec): Construct {
  switch (declared.trigger) {
    case 'routes':
      return new Routes(stack, hub, declared, gatewayKeysOf(service, declared));
    case 'queue':
      return new Worker(stack, hub, declared, service);
    case 'schedule':
      return new Sweep(stack, hub, declared, service.name);
    case 'stream':
      return new Relay(stack, hub, declared);
    case 'file':
      return new FileDrop(stack, hub, declared);
    case 'deploy':
      return new Setup(stack, hub, declared);
  }
}
