import { expect } from 'vitest';
import type { Stage } from '../faults/outcome.ts';
import type { Rig } from '../faults/rig.ts';
import { MONDAY, Poland, typesOf, type Message } from '../support/poland.ts';
import { rangeScenarios } from './ranges-fault-scenario.ts';

const scenarios = {
  async 'a package with a port, a refusal and a request left to its timer, delivered to a site'(hub: Poland, rig: Rig) {
    const { odra } = hub;
    async function put(...messages: Message[]) {
      const xml = await odra.sign(odra.pack(messages));
      await rig.repeat(async () => (await odra.putXml(xml)).status === 'ACCEPT');
    }
    const [port, left] = ['601000001', '601000002'].map((number) => hub.request(odra, number));
    await put(port, left, hub.request(odra, '601000003', { 'event-date': '' }));
    await hub.answer(port, 'E06');
    await put(hub.reply(odra, 'E12', port));
    await hub.answer(port, 'E13');
    await hub.at('2026-03-04 07:00');

    expect([await hub.route('601000001'), await hub.state(left)]).toEqual(['C0121', 'CLOSED']);
    expect(typesOf(hub.sites[0].messages.filter(({ type }) => type !== 'broadcast'))).toBe('E03 E03 E12 E13 E16:301');
    return { report: await hub.admin.get('/pl/report') };
  },
  ...rangeScenarios,
};

export const polishStage: Stage<Poland> = {
  service: 'pl',
  clock: MONDAY,
  async open(running) {
    const hub = await new Poland({ ...running, listeners: async () => running }).populate();
    await hub.odra.certified();
    await hub.wisla.connect();
    await hub.set({ e06Days: 1 });
    return hub;
  },
  readMail: (hub) => hub.mail(),
  // Which messages share a package depends on when the courier looks.
  pushed: ({ sites: [{ messages }] }) =>
    [...new Set(messages.map(({ dirnum }) => String(dirnum)))].map((number) => [
      number,
      messages.filter(({ dirnum }) => String(dirnum) === number),
    ]),
  close: (hub) => hub.closeSites(),
  scenarios,
};
