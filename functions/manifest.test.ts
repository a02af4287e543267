import { describe, expect, it } from 'vitest';
import { loadServices } from '../server/services.ts';
import { openApiOf } from '../shared/platform/http/openapi.ts';
import { routesOf } from '../shared/platform/manifest.ts';
import { dueArea } from '../shared/platform/tasks/due-rows.ts';
import { routesIn } from '../web/reference/routes.ts';
import { manifest } from './manifest.ts';
import tasks from './platform/tasks.ts';

const names = manifest.map(({ name }) => name);

// These lists cannot import the manifest, which would load every service. One that leaves a service out fails nowhere else.
describe("each of the manifest's services", () => {
  it('runs on the embedded home, in the same order', async () => {
    expect((await loadServices()).map(({ name }) => name)).toEqual(names);
  });

  it('has its failing tasks listed', () => {
    expect(tasks.access.writes).toEqual(expect.arrayContaining(names.map(dueArea)));
  });

  it("has its routes under a heading of the API's reference, and not under their bare tag", () => {
    const routes = routesIn(JSON.parse(JSON.stringify(openApiOf(routesOf(manifest)))));
    const bare = routes.filter(({ group, tags }) => group === tags[0]).map(({ group }) => group);
    expect([...new Set(bare)]).toEqual([]);
  });
});
