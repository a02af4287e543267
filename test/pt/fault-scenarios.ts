import { expect } from 'vitest';
import type { Stage } from '../faults/outcome.ts';
import { MONDAY, Portugal, windows } from '../support/portugal.ts';

const TUESDAY = windows('20260303153000');

const scenarios = {
  async 'a coherent request with one part cancelled, to the summaries and the daily files'(hub: Portugal) {
    const { tejo, douro, sado } = hub;
    const ports = [];
    for (const part of hub.coherent(douro, '910000001', '910000100-910000199'))
      ports.push(await douro.accepted({ ...part, ...TUESDAY }));
    for (const port of ports) await hub.answer(tejo, '005', port);
    await hub.answer(douro, '012', ports[0]);
    await hub.answer(sado, '013', ports[0]);
    await hub.at('2026-03-03 14:30');
    await hub.answer(douro, '008', ports[1]);
    await hub.answer(tejo, '011', ports[1]);
    await hub.at('2026-03-03 17:01');

    expect([await hub.route('910000001'), await hub.route('910000199')]).toEqual(['071', 'D072101']);
    return {
      confirmed: await sado.table('/pt/files/confirmed-20260302.csv'),
      report: await hub.admin.get('/pt/report'),
    };
  },

  async 'a port left to its timers, then a return with a rejected request in its quarantine, and a query'(
    hub: Portugal,
  ) {
    const { tejo, douro, minho, sado } = hub;
    await hub.confirmed(douro, tejo, '910000001-910000002', TUESDAY);
    await hub.at('2026-03-03 18:00');
    const back = await douro.accepted(hub.giveBack(douro, '910000001', { DataTerminacao: '20251203' }));
    await hub.answer(douro, '018', await minho.accepted(hub.request(minho, '910000001')), { NRNactual: 'D072101' });
    await hub.at('2026-03-04 00:01');

    expect(await hub.state(back)).toBe('RETURNING');
    expect(await hub.report(sado, '001')).toMatchObject([{ NumTelefoneInicial: '910000002' }]);
    return {};
  },
};

export const portugueseStage: Stage<Portugal> = {
  service: 'pt',
  clock: MONDAY,
  async open(running) {
    const hub = await new Portugal(running).populate();
    // Each day that passes is more work to fail.
    await hub.admin.ok('PUT', '/pt/settings', { T4M: 1, T9: 1 });
    return hub;
  },
  readMail: (hub) => hub.mail(),
  scenarios,
};
