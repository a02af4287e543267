import { describe, expect, it } from 'vitest';
import { Client } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { documents, list, Mexico } from '../../support/mexico.ts';

const draftOf = (sender, type, query = '') => sender.get(`/mx/messages/${type}/draft?${query}`);

const applies = (when, values) =>
  when.some((all) => Object.entries(all).every(([name, among]: [string, string[]]) => among.includes(values[name])));

export const drafts = (home: Home) =>
  describe('the profile and the drafts', () => {
    it('the profile is for participants and staff, and names the dry runs that there are', async () => {
      const hub = await Mexico.start(home);
      const profile = await hub.ajolote.get('/mx/profile');
      expect(await hub.admin.get('/mx/profile')).toEqual(profile);
      expect((await new Client(hub.admin.url).call('GET', '/mx/profile')).status).toBe(401);
      const { paths } = await hub.admin.get('/openapi.json');
      for (const [type, { dryRun }] of Object.entries<{ dryRun: boolean }>(profile.forms))
        expect(dryRun, type).toBe(`/mx/messages/${type}/dry-run` in paths);
    });

    it("a drafted request is taken with the documents, or the PIN, that the profile's form asks for", async () => {
      const hub = await Mexico.start(home);
      const { quetzal } = hub;
      const form = (await quetzal.get('/mx/profile')).forms[1001];
      for (const number of ['5510000001', '5510100001', '5540000001', '8001000001']) {
        for (const [SubscriberType, RecoveryFlagType] of ['0N', '0Y', '1N', '1Y']) {
          const { values } = await draftOf(quetzal, 1001, `number=${number}`);
          const request = { ...values, SubscriberType, RecoveryFlagType, ...list(number) };
          const letters = form.documents.filter(({ when }) => applies(when, request)).map(({ type }) => type);
          const Pin = applies(form.fields.find(({ name }) => name === 'Pin').when, request) ? '0000' : undefined;
          const body = { ...request, Pin, ...documents(values.PortID, '1001', letters.join('')) };
          expect(await quetzal.ok('POST', '/mx/messages/1001/dry-run', body)).toMatchObject({ verdict: 'accepted' });
          expect(Boolean(Pin)).toBe(letters.length === 0);
        }
      }
    });

    it('a draft of a 1006 offers the legal dates, past Sundays and holidays and up to T9', async () => {
      const hub = await Mexico.start(home);
      const { quetzal, ajolote } = hub;
      await hub.admin.ok('PUT', '/mx/holidays', { dates: ['2026-03-06'] });
      const PortID = await hub.companyRequested(['5510000000-5510000009']);
      await hub.accepted(ajolote, '1004', { PortID, DIDAResponse: 'Y' });
      await hub.at('2026-03-03 22:30');
      const draft = await draftOf(quetzal, 1006, `portId=${PortID}`);
      expect(draft).toEqual({
        values: { PortID, Timestamp: '20260303223000', PortExecDate: '20260305020000' },
        numbers: [{ from: '5510000000', to: '5510000009' }],
        options: { PortExecDate: ['05', '07', '09', '10'].map((day) => `202603${day}020000`) },
      });
      const last = { ...draft.values, PortExecDate: draft.options.PortExecDate.at(-1) };
      expect(await quetzal.send('1006', last)).toMatchObject({ state: 'PORT_SCHEDULED' });
    });

    it('a draft offers only the networks and providers that its sender can name', async () => {
      const hub = await Mexico.start(home);
      const { ajolote, colibri, quetzal } = hub;
      await hub.associate(colibri, quetzal);
      const { values, options } = await draftOf(colibri, 1001);
      expect(values).toMatchObject({ RIDA: '505', RCR: options.RCR[0] });
      expect(options.RCR).toContain('202');
      expect(options.RCR).not.toContain('505');
      expect((await draftOf(ajolote, 8101)).options.CR).toEqual(['202', '303', '404', '606']);
      expect((await draftOf(quetzal, 8201)).options.IDA).toEqual(['505']);
      expect((await draftOf(quetzal, 2001, 'number=5510200000')).values).toMatchObject({ DIDA: '505', RIDA: '202' });
    });

    it("a draft tells nothing of another's case, and says what is wrong with a call", async () => {
      const hub = await Mexico.start(home);
      const portId = await hub.companyRequested(['5510000000'], { Comments: 'Urgente' });
      const status = async (caller, type, query = '') =>
        (await caller.call('GET', `/mx/messages/${type}/draft?${query}`)).status;
      expect(await status(hub.jaguar, 1004, `portId=${portId}`)).toBe(404);
      expect(await status(hub.quetzal, 1006, `portId=${portId}`)).toBe(409);
      expect(await status(hub.quetzal, 1006)).toBe(400);
      expect(await status(hub.quetzal, 1001, `portId=${portId}`)).toBe(400);
      expect(await status(hub.quetzal, 1002)).toBe(400);
      expect(await status(hub.admin, 1001)).toBe(403);
    });

    it("a case shows its request, and the recipient's comments only to those who were sent them", async () => {
      const hub = await Mexico.start(home);
      const portId = await hub.companyRequested(['5510200000'], { Comments: 'Urgente' });
      const requestFor = async (caller) => (await caller.get(`/mx/ports/${portId}`)).request;
      const request = { PortType: '6', SubscriberType: '1', RecoveryFlagType: 'N', SubsReqTime: hub.timestamp };
      expect(await requestFor(hub.colibri)).toEqual({ ...request, Comments: 'Urgente' });
      expect(await requestFor(hub.ajolote)).toEqual(request);
    });
  });
