import { describe, expect, it, onTestFinished } from 'vitest';
import { partialRejection } from '../mx/suites/company-port.ts';
import { Client } from '../support/client.ts';
import type { Home } from '../support/home.ts';
import { Carrier, Mexico } from '../support/mexico.ts';
import { member, PASSWORD } from './member.ts';

export async function liveHub(home: Home) {
  const { url, adminToken, close } = await home.startHub();
  onTestFinished(close);
  const anyone = new Client(url);
  const signIn = (login: string, password = PASSWORD) => anyone.call('POST', '/session', { login, password });
  return { url, anyone, signIn, admin: new Client(url, adminToken) };
}

export const statusOf = async (client: Client) => (await client.call('GET', '/session')).status;

export const staff = (home: Home) =>
  describe('staff', () => {
    it('choose a password by an invitation that works once, sign in with it, and sign out', async () => {
      const { url, anyone, signIn, admin } = await liveHub(home);
      const { invitation, ...shown } = await admin.ok('PUT', '/staff/Desk.1', { name: 'Desk', role: 'reviewer' });
      expect(shown).toEqual({ login: 'desk.1', name: 'Desk', role: 'reviewer', parties: {}, state: 'invited' });
      expect([await statusOf(new Client(url, invitation)), (await signIn('desk.1', '')).status]).toEqual([401, 401]);

      const accept = (password: string) => anyone.call('POST', '/session/invitation', { invitation, password });
      expect((await accept('too short')).json.field).toBe('password');
      const first = new Client(url, (await accept(PASSWORD)).json.token);
      expect((await accept('another long password')).status).toBe(401);
      expect((await admin.get('/staff')).staff).toEqual([{ ...shown, state: 'active' }]);

      const second = new Client(url, (await signIn(' DESK.1 ')).json.token);
      expect(await second.get('/session')).toEqual({ login: 'desk.1', name: 'Desk', role: 'reviewer', parties: {} });
      await second.ok('DELETE', '/session');
      expect([await statusOf(first), await statusOf(second)]).toEqual([200, 401]);
      expect((await admin.get('/platform/journal/staff')).entries.map(({ event, staff }) => [event, staff])).toEqual([
        ['save-member', undefined],
        ['choose-password', 'desk.1'],
        ['sign-in', 'desk.1'],
      ]);
      const newest = await admin.get('/platform/journal/staff?order=newest&limit=2');
      const rest = await admin.get(`/platform/journal/staff?order=newest&after=${encodeURIComponent(newest.next)}`);
      expect([...newest.entries, ...rest.entries].map(({ event }) => event)).toEqual([
        'sign-in',
        'choose-password',
        'save-member',
      ]);
    });

    it('get five guesses from one address, however many come at once, as does a login that nobody has', async () => {
      const { signIn, admin } = await liveHub(home);
      await member(admin, 'desk', 'reviewer');
      for (const login of ['desk', 'nobody']) {
        const answers = await Promise.all(Array.from({ length: 8 }, (_, guess) => signIn(login, `guess ${guess}`)));
        expect(answers.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429, 429]);
      }
      const refused = await signIn('desk');
      expect(refused.status).toBe(429);
      expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(600);
    });

    it("act for their side, and the journal names them, but not to another carrier's staff", async () => {
      const hub = await Mexico.start(home);
      const { admin, ajolote, quetzal } = hub;
      const { secret } = await member(admin, 'ports@ajolote', 'carrier', { mx: '061' });
      const [clerk, reviewer] = [new Carrier(admin.url, '061', secret), await member(admin, 'desk', 'reviewer')];
      const PortID = await hub.companyRequested(['5510000100-5510000109']);
      await hub.accepted(clerk, '1004', partialRejection(PortID, '5510000100 R001'));
      await reviewer.ok('POST', `/mx/reviews/${PortID}`, { uphold: true });

      const authors = async (reader: Client) =>
        (await reader.get(`/mx/ports/${PortID}/journal`)).entries.map(({ by, staff }) => [by, staff].join(' ').trim());
      expect(await authors(admin)).toEqual(['202', '061 ports@ajolote', 'admin desk']);
      expect(await authors(ajolote)).toEqual(['202', '061 ports@ajolote', 'admin']);
      expect(await authors(quetzal)).toEqual(['202', 'admin']);
      await clerk.receive();
      const { entries } = await admin.get('/mx/journal/staff');
      expect(entries.filter(({ staff }) => staff).map(({ event, staff }) => `${event} ${staff}`)).toEqual([
        'review desk',
        'acknowledge ports@ajolote',
      ]);
    });

    it('are named when they flag a handset or upload a file', async () => {
      const { admin } = await liveHub(home);
      await admin.ok('PUT', '/devices/organisations/XXNO', { id: '001/PLMN/000100', kind: 'cno' });
      const clerk = await member(admin, 'fraud', 'carrier', { devices: 'XXNO' });
      await clerk.ok('POST', '/devices/flags', { records: [{ imei: '35209900176148', action: 'I', reason: '0011' }] });
      await clerk.ok('PUT', '/devices/files/PRIVATE/XXNO/UPLOAD/XXN00001.UPD', 'not a record');
      expect((await admin.get('/devices/journal/staff')).entries.slice(1)).toMatchObject([
        { actor: 'XXNO', staff: 'fraud', event: 'flag', detail: { imeis: ['35209900176148'] } },
        { actor: 'XXNO', staff: 'fraud', event: 'upload' },
      ]);
    });
  });
