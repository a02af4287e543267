import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { envelope, openListener, openUk, receipt, secondOf, START } from '../support.ts';

const NINE = secondOf(START);

export const notifications = (home: Home) =>
  describe(`the UK's notifications (${home.name})`, () => {
    it('go to exactly the subscribers of a Section, several Sections to a message', async () => {
      const hub = await openUk(home);
      const [alfa] = [await hub.provider('alfa'), await hub.provider('beta', { sections: ['02'] })];
      const servers = {};
      for (const [path, settings] of Object.entries({
        'alfa/all': { token: 'made-up-token' },
        'alfa/glasgow': { sections: ['0141'] },
        'alfa/idle': { sections: ['08456'] },
        'alfa/gone': {},
        'beta/allowed': {},
      })) {
        const listener = (servers[path.split('/')[1]] = await openListener());
        const saved = await hub.admin.ok('PUT', `/uk/servers/${path}`, { url: listener.url, ...settings });
        expect(JSON.stringify(saved)).not.toContain('made-up-token');
      }
      await hub.admin.ok('DELETE', '/uk/servers/alfa/gone');
      async function change(to: string, ...records) {
        await hub.at(to);
        await hub.write(...records);
        await hub.at();
        for (const name of ['all', 'glasgow', 'idle', 'allowed']) await hub.server(name, { owed: 0, state: 'active' });
      }
      await change(START, { number: '02890960954' }, { number: '01414960223' });
      await change('2026-03-03T09:01:00Z', { number: '02890960954' }, { number: '01414960223', ttl: 60 });

      const [both, later] = [
        [
          ['01414', NINE],
          ['02890', NINE],
        ],
        [['01414', NINE + 60]],
      ];
      const heard = Object.entries(servers).map(([name, { calls }]) => [name, calls.map(({ notices }) => notices)]);
      expect(Object.fromEntries(heard)).toEqual({
        all: [both, later],
        glasgow: [[both[0]], later],
        idle: [],
        gone: [],
        allowed: [[both[1]]],
      });
      const [first, second] = servers.all.calls;
      expect(first.headers).toMatchObject({ soapaction: '"notify"', authorization: 'Bearer made-up-token' });
      expect(`${first.id} ${servers.allowed.calls[0].id}`).toMatch(/^alfa-\S+ beta-/);
      expect(second.id).not.toBe(first.id);
      expect((await alfa.download('01414'))[0].Checkpoint).toBe(String(NINE + 60));
      expect((await alfa.get('/uk/servers')).servers.map(({ name }) => name)).toEqual(['all', 'glasgow', 'idle']);
    });

    it('retry a failing server with one ID, suspend it, and bring it up to date once it is resumed', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa');
      const [failing, sound] = [await openListener(), await openListener()];
      await hub.admin.ok('PUT', '/uk/servers/alfa/failing', { url: failing.url, retrySeconds: 0 });
      await hub.admin.ok('PUT', '/uk/servers/alfa/sound', { url: sound.url });
      const [confirm, wrong] = [
        failing.answer,
        [
          // It holds its first call until the other server has been told.
          () => until(() => sound.calls.length).then(() => [503, 'Busy']),
          ({ id }) => receipt(id, 2),
          () => receipt('alfa-other', 1),
          ({ id }) => [500, receipt(id, 1)[1]],
          () => [500, envelope('<e:Fault><faultstring>Disk full</faultstring></e:Fault>')],
        ],
      ];
      failing.answer = async (call) => (wrong.shift() ?? confirm)(call);
      await hub.write({ number: '01414960223' });
      const { lastFailure } = await hub.server('failing', { state: 'suspended' });
      expect(lastFailure.cause).toContain('Disk full');
      expect(failing.calls.map(({ xml }) => xml)).toEqual(Array(5).fill(failing.calls[0].xml));
      const { entries } = await hub.admin.get('/uk/journal/staff?order=newest&limit=1');
      expect(entries).toMatchObject([{ actor: 'hub', event: 'suspend-server', detail: { name: 'failing' } }]);

      await hub.at('2026-03-03T09:01:00Z');
      await hub.write({ number: '01414960224' }, { number: '02890960954' });
      await hub.server('failing', { state: 'suspended', owed: 2 });
      await until(() => sound.calls.length === 2);
      expect(failing.calls).toHaveLength(5);
      expect((await alfa.download('01414'))[0].Type).toBe('full');

      expect((await alfa.call('POST', '/uk/servers/alfa/failing/resume')).status).toBe(403);
      await hub.admin.ok('POST', '/uk/servers/alfa/failing/resume');
      await hub.server('failing', { state: 'active', owed: 0 });
      expect(failing.calls.slice(5).map(({ notices }) => notices)).toEqual([
        [
          ['01414', NINE + 60],
          ['02890', NINE + 60],
        ],
      ]);
    });
  });
