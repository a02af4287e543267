import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { bodyOf, jsonAnswer, type HttpHandler, type Route } from '../../../shared/platform/http/route.ts';
import type { RoutesFunction } from '../../../shared/platform/manifest.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { ABSENT, put, remove } from '../../../shared/platform/store/store.ts';
import { noteRun, RUN_AREA, runsOf } from './runs.ts';

/** A route with no middleware, so that a test sees what the gateway itself does. */
const bare = (key: string, handler: (platform: Platform) => HttpHandler): Route => ({
  key,
  summary: 'A probe',
  who: 'anyone',
  answer: 'application/octet-stream',
  handler,
});

const echoes = ['GET /probe/echo/{first}/{second}', 'GET /probe/echo/{first}/fixed', 'POST /probe/echo'].map((key) =>
  bare(key, () => async (event) => jsonAnswer(200, event)),
);

const mirror = bare('POST /probe/mirror', () => async (event) => ({
  statusCode: 201,
  headers: { 'content-type': 'application/octet-stream', 'x-probe': 'mirrored' },
  body: bodyOf(event).toString('base64'),
  isBase64Encoded: true,
}));

const fill = bare('GET /probe/fill/{bytes}', () => async ({ pathParameters }) => ({
  statusCode: 200,
  body: 'x'.repeat(Number(pathParameters.bytes)),
}));

/** Answers only once a second request has come, which it cannot if requests are served one by one. */
const meet = bare('POST /probe/meet', ({ store }) => async (_event, context) => {
  await noteRun(store, 'meet');
  while ((await runsOf(store, 'meet')).length < 2 && context.getRemainingTimeInMillis() > 0) await sleep(20);
  return { statusCode: 204 };
});

const ACTIONS: Record<string, (platform: Platform) => Promise<unknown>> = {
  append: ({ store }) => store.write([put({ pk: 'probe.log#1', sk: 'a' }, 1, ABSENT)]),
  'delete-appended': ({ store }) => store.write([remove({ pk: 'probe.log#1', sk: 'a' })]),
  'read-other-area': ({ store }) => store.get({ pk: `${RUN_AREA}s#1`, sk: 'a' }),
  'read-file': ({ files }) => files.read('probe/open/a'),
  'write-file': ({ files }) => files.write('probe/open/a', Buffer.from('a')),
  'read-other-folder': ({ files }) => files.read('probe/closed/a'),
  'read-secret': ({ secrets }) => secrets.get('admin-token'),
  'read-other-secret': ({ secrets }) => secrets.get('data-key'),
};

const attempt = jsonRoute(
  {
    key: 'POST /probe/attempts/{action}',
    summary: 'A probe',
    who: 'anyone',
    params: z.object({ action: z.enum(Object.keys(ACTIONS)) }),
    answer: z.string(),
  },
  (platform) =>
    ({ params }) =>
      ACTIONS[params.action](platform).then(
        () => 'allowed',
        (error: Error) => error.name,
      ),
);

const links = jsonRoute(
  {
    key: 'POST /probe/links/{name}',
    summary: 'A probe',
    who: 'anyone',
    params: z.object({ name: z.string() }),
    body: z.object({ bytes: z.number() }),
    answer: z.object({ upload: z.string(), download: z.string() }),
  },
  ({ files }) =>
    async ({ params, body }) => ({
      upload: await files.uploadLink(`probe/uploads/${params.name}`, body.bytes),
      download: await files.downloadLink(`probe/uploads/${params.name}`),
    }),
);

export default {
  name: 'probe-http-api',
  entry: 'test/contracts/probe/http-api.ts',
  trigger: 'routes',
  access: {
    writes: [RUN_AREA],
    appends: ['probe.log'],
    readsFiles: ['probe/open/'],
    writesFiles: ['probe/uploads/'],
    secrets: ['admin-token'],
  },
  routes: [...echoes, mirror, fill, meet, attempt, links],
} satisfies RoutesFunction;
