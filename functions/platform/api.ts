import * as z from 'zod';
import { checkDataSet } from '../../shared/platform/data-set.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { openApiOf } from '../../shared/platform/http/openapi.ts';
import { noSuchRoute } from '../../shared/platform/http/problem.ts';
import { routesOf, type RoutesFunction } from '../../shared/platform/manifest.ts';
import { PLATFORM } from '../../shared/platform/platform.ts';
import { isoUtc } from '../../shared/platform/time/instant.ts';

const health = jsonRoute(
  {
    key: 'GET /health',
    summary: 'Answers 200 when the hub is ready',
    who: 'anyone',
    answer: z.object({
      status: z.literal('ready'),
      sandbox: z.boolean(),
      now: z.string(),
      services: z.array(z.string()),
    }),
  },
  ({ store, clock, sandbox }, deployed) =>
    async () => {
      await checkDataSet(store, sandbox);
      const services = deployed.map(({ name }) => name).filter((name) => name !== PLATFORM);
      return { status: 'ready' as const, sandbox, now: isoUtc(await clock.now()), services };
    },
);

const openApi = jsonRoute(
  { key: 'GET /openapi.json', summary: 'This document', who: 'anyone', answer: z.unknown() },
  (_platform, services) => {
    let document: object | undefined;
    return async () => (document ??= openApiOf(routesOf(services)));
  },
);

const anyOther = jsonRoute(
  { key: '$default', summary: 'Any other request', who: 'anyone', answer: z.never(), unlisted: true },
  () =>
    async ({ event }) => {
      throw noSuchRoute(event.requestContext.http.method, event.rawPath);
    },
);

export default {
  name: 'platform-api',
  entry: 'functions/platform/api.ts',
  trigger: 'routes',
  access: {},
  seesServices: true,
  routes: [health, { ...health, key: 'HEAD /health', unlisted: true }, openApi, anyOther],
} satisfies RoutesFunction;
