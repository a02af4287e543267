import { expect, it } from 'vitest';
import { gatewayKeysOf, unfolding } from './folded-routes.ts';

const serving = (name, ...keys) => ({ name, trigger: 'routes', routes: keys.map((key) => ({ key })) });
const busy = serving('busy', 'GET /xx/a', 'GET /xx/a/{id}', 'GET /xx/b/own', 'POST /xx/a', 'GET /other');
const quiet = serving('quiet', 'GET /xx/b/{id}', 'POST /xx/b', 'POST /xx/c');
const service = { name: 'xx', foldsRoutes: true, functions: [busy, quiet] };

it("folds each method's busiest function, but for a route that another's variable would catch first", () => {
  expect(gatewayKeysOf(service, busy)).toEqual(['GET /xx/{rest+}', 'GET /xx/b/own', 'POST /xx/a', 'GET /other']);
  expect(gatewayKeysOf(service, quiet)).toEqual(['GET /xx/b/{id}', 'POST /xx/{rest+}']);
});

it.each([
  ['/xx/a/p%2Fq', 'a/p/q', 'p/q'],
  ['/xx/a/50%25', 'a/50%', '50%'],
  ['/xx/a/%2541', 'a/%41', '%41'],
  // As a gateway that decodes the raw path too would give it.
  ['/xx/a/50%', 'a/50%', '50%'],
  ['/xx/a/%41', 'a/%41', '%41'],
])('decodes the parameter of %s once', async (rawPath, rest, id) => {
  const handler = unfolding(busy, async (event) => event);
  expect(await handler({ routeKey: 'GET /xx/{rest+}', rawPath, pathParameters: { rest } }, {})).toMatchObject({
    routeKey: 'GET /xx/a/{id}',
    pathParameters: { id },
  });
});
