import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, request as send, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import type { DeployedStack, Json } from './template.ts';

// AWS's managed policies, by their published ids.
const CACHING_DISABLED = '4135ea2d-6df8-44a3-9df3-4b5a84be39ad';
const ALL_VIEWER_EXCEPT_HOST = 'b689b0a8-53d0-40ab-baf2-68738e2966ac';
// As `aws s3 sync` guesses them.
const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
};

const matches = (pattern: string, path: string) =>
  new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '.*')}$`).test(path);

/**
 * Serves the template's distribution on a loopback port, with the files that its deployments would copy.
 * @param origins where the API and the data's bucket are found
 */
export async function startCloudFront(
  stack: DeployedStack,
  assembly: string,
  origins: { api: string; bucket: string },
) {
  const [{ properties: distribution }] = stack.resources('AWS::CloudFront::Distribution');
  const { CacheBehaviors, DefaultCacheBehavior, Origins } = distribution.DistributionConfig;
  const deployments = stack.resources('Custom::CDKBucketDeployment').map(({ properties }) => properties);

  function toApi(behaviour: Json, request: IncomingMessage, response: ServerResponse) {
    if (!behaviour.AllowedMethods.includes(request.method)) return response.writeHead(403).end();
    if (behaviour.CachePolicyId !== CACHING_DISABLED || behaviour.OriginRequestPolicyId !== ALL_VIEWER_EXCEPT_HOST)
      throw new Error('The test host knows only the policies that pass a whole request on.');
    const { host: _host, ...headers } = request.headers;
    const onward = send(origins.api, { method: request.method, path: request.url, headers });
    onward.on('response', (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
    request.pipe(onward.on('error', () => response.destroy()));
  }

  async function fromBucket(behaviour: Json, path: string, response: ServerResponse) {
    let result: Json = { uri: path };
    for (const { FunctionARN } of behaviour.FunctionAssociations ?? []) {
      const { FunctionCode } = stack.properties(FunctionARN['Fn::GetAtt'][0]);
      result = runInNewContext(`${FunctionCode}; handler(event)`, { event: { request: result } });
    }
    if (result.statusCode)
      return response.writeHead(result.statusCode, { location: result.headers.location.value }).end();
    const key = result.uri.slice(1);
    const copied = deployments.findLast(({ Exclude = [] }) => !Exclude.some((pattern) => matches(pattern, key)));
    const folder = copied && join(assembly, `asset.${copied.SourceObjectKeys[0].replace('.zip', '')}`);
    const body = folder && (await readFile(join(folder, key)).catch(() => undefined));
    if (!body) return response.writeHead(403).end();
    const { SecurityHeadersConfig } = stack.properties(
      behaviour.ResponseHeadersPolicyId.Ref,
    ).ResponseHeadersPolicyConfig;
    const policy = stack.resolve(SecurityHeadersConfig).ContentSecurityPolicy.ContentSecurityPolicy;
    response.writeHead(200, {
      'content-type': TYPES[extname(key)] ?? 'binary/octet-stream',
      'cache-control': copied.SystemMetadata['cache-control'],
      'content-security-policy': policy.replace(/https:\/\/bucket\S+\.invalid/, origins.bucket),
    });
    response.end(body);
  }

  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    const path = request.url.split('?')[0];
    const behaviour = CacheBehaviors.find(({ PathPattern }) => matches(PathPattern, path)) ?? DefaultCacheBehavior;
    const isBucket = Origins.find(({ Id }) => Id === behaviour.TargetOriginId).S3OriginConfig;
    return isBucket ? fromBucket(behaviour, path, response) : toApi(behaviour, request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
