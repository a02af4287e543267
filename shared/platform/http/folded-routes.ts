import { unescape } from 'node:querystring';
import type { RoutesFunction, Service } from '../manifest.ts';
import { noSuchRoute } from './problem.ts';
import { problemAnswer, type HttpEvent, type HttpHandler } from './route.ts';
import { createRouter } from './router.ts';

// An HTTP API takes 300 routes, and a hub with every service has more. So for each method, the function that has most of
// a service's routes takes `METHOD /service/{rest+}`, and tells them apart itself. API Gateway tries that route last.
// A service's routes under `/sandbox` fold in the same way.

const REST = '{rest+}';

/** Whether one request could match both. */
function overlap(one: string, other: string): boolean {
  const [a, b] = [one.split('/'), other.split('/')];
  if (a.length !== b.length && !`${one}${other}`.includes('+}')) return false;
  return a.every((part, at) => part === (b[at] ?? part) || part.startsWith('{') || b[at]!.startsWith('{'));
}

/** The keys of the API's routes that lead to a function. */
export function gatewayKeysOf({ name, functions, foldsRoutes }: Service, declared: RoutesFunction): string[] {
  const keysOf = ({ routes }: RoutesFunction): string[] => routes.map(({ key }) => key);
  const own = keysOf(declared);
  if (!foldsRoutes) return own;
  const all = functions.filter((one) => one.trigger === 'routes');
  const others = all.filter((one) => one.name !== declared.name).flatMap(keysOf);
  const folded = own.map((key) => {
    const [method, path = ''] = key.split(' ');
    const stem = `${method} ${path.startsWith('/sandbox/') ? '/sandbox' : ''}/${name}/`;
    const countIn = (one: RoutesFunction): number => keysOf(one).filter((other) => other.startsWith(stem)).length;
    const busiest = all.reduce((most, one) => (countIn(one) > countIn(most) ? one : most));
    const folds = key.startsWith(stem) && busiest.name === declared.name && !others.some((one) => overlap(key, one));
    return folds ? stem + REST : key;
  });
  return [...new Set(folded)];
}

/** The router decodes each parameter, and the gateway has decoded `rest`. Only `rawPath` can still tell `%2F` from `/`. */
function encodedPath({ rawPath, pathParameters }: HttpEvent, stem: string): string {
  const rest = pathParameters?.rest ?? '';
  return unescape(rawPath) === stem + rest && !rest.includes('%')
    ? rawPath
    : stem + rest.split('/').map(encodeURIComponent).join('/');
}

/** Gives a function's handler each event as if its own route had brought it. */
export function unfolding({ routes }: RoutesFunction, handler: HttpHandler): HttpHandler {
  const choose = createRouter(routes.map((route) => ({ route, handler })));
  return async (event, context) => {
    if (!event.routeKey.endsWith(REST)) return handler(event, context);
    const [method = '', pattern = ''] = event.routeKey.split(' ');
    const match = choose(method, encodedPath(event, pattern.slice(0, -REST.length)));
    if (!match) return problemAnswer(noSuchRoute(method, event.rawPath));
    return handler({ ...event, routeKey: match.route.key, pathParameters: match.pathParameters }, context);
  };
}
