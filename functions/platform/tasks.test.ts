import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../server/serve.ts';
import { workerOf } from '../../shared/platform/manifest.ts';
import { put } from '../../shared/platform/store/store.ts';
import { dueKey } from '../../shared/platform/tasks/due-rows.ts';
import { Client, until } from '../../test/support/client.ts';
import { temporaryDirectory } from '../../test/support/command.ts';
import { manifest } from '../manifest.ts';

it("lists every service's failing work, and tries one again at once", async () => {
  const services = manifest.filter(workerOf).map(({ name }) => name);
  const failure = { count: 7, error: 'The disk was full.', retryAt: Date.now() + 3_600_000 };
  const rowOf = (service: string) =>
    put(dueKey({ service, lane: 'real', at: 1, kind: service === 'mx' ? 'claims' : 'other', id: 'a#b' }), {
      payload: 'private',
      failure,
    });
  const prepare = async ({ store }) => void (await store.write(services.map(rowOf)));
  const hub = await serve({ data: await temporaryDirectory(), port: 0, logLevel: 'silent', prepare });
  onTestFinished(() => hub.close());
  const admin = new Client(hub.url, hub.adminToken);
  const failing = async () => (await admin.get('/tasks/failing')).tasks;

  const tasks = await failing();
  expect(tasks.map(({ service }) => service).sort()).toEqual(services.toSorted());
  expect(JSON.stringify(tasks)).not.toContain('private');
  const { id, ...task } = tasks.find(({ service }) => service === 'mx');
  expect(task).toMatchObject({ kind: 'claims', subject: 'a#b', failures: 7, error: failure.error });
  await admin.ok('POST', '/tasks/retry', { id });
  await until(async () => (await failing()).length === services.length - 1, 'the task');
  expect((await admin.call('POST', '/tasks/retry', { id })).status).toBe(404);
});
