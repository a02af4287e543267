import { createHash } from 'node:crypto';
import { Duration, type Stack } from 'aws-cdk-lib';
import { CfnIntegration, CfnRoute } from 'aws-cdk-lib/aws-apigatewayv2';
import { CfnPermission } from 'aws-cdk-lib/aws-lambda';
import { ROUTE_MS } from '../../shared/platform/http/route.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { HubFunction } from '../constructs/hub-function.ts';
import type { Hub } from '../hub.ts';

/** A function behind routes of the API. They share one integration and one permission, to stay within the quotas. */
export class Routes extends HubFunction {
  constructor(stack: Stack, hub: Hub, declared: RoutesFunction, keys: readonly string[]) {
    super(stack, hub, declared, { timeout: Duration.millis(ROUTE_MS) });
    const { apiId } = hub;
    const permission = new CfnPermission(this, 'Permission', {
      action: 'lambda:InvokeFunction',
      functionName: this.lambda.functionArn,
      principal: 'apigateway.amazonaws.com',
      sourceArn: stack.formatArn({ service: 'execute-api', resource: apiId, resourceName: '*' }),
    });
    const integration = new CfnIntegration(this, 'Integration', {
      apiId,
      integrationType: 'AWS_PROXY',
      integrationUri: this.lambda.functionArn,
      payloadFormatVersion: '2.0',
      timeoutInMillis: ROUTE_MS,
    });
    integration.node.addDependency(permission);
    for (const key of keys) {
      // CloudFormation creates before it deletes, so a route that moves or renames a parameter must keep its id.
      const shape = key.replace(/\{\w+/g, '{');
      // An id loses its punctuation, which is all that tells `/files` from `/files/{name}`.
      const id = `Route ${shape} ${createHash('sha256').update(shape).digest('hex').slice(0, 8)}`;
      new CfnRoute(stack, id, { apiId, routeKey: key, target: `integrations/${integration.ref}` });
    }
  }
}
