import { expect } from 'vitest';
import { PLAN, type Poland } from '../support/poland.ts';
import { agreed, answerTo, chainOf, changesTo, hostedBy, implementing, sharing } from './ranges-parties.ts';

/** To be spread into the Polish stage's scenarios. */
export const rangeScenarios = {
  async 'ranges that are implemented, shared, refused and reassigned, to their X15s and a port'(hub: Poland) {
    const { wisla, odra, warta, bug } = hub;
    await hub.set({ x02Days: 1 });
    await agreed(hub, implementing(hub, warta, '601000000-601009999'));
    await agreed(hub, sharing(hub, odra, '601001000-601001999', { ...hostedBy(warta), 'effective-date': hub.day(1) }));
    await odra.accepted(answerTo(await wisla.accepted(sharing(hub, odra, '601020000-601020999')), odra, 201));
    await wisla.accepted(sharing(hub, bug, '601020000-601020999'));
    await hub.at(`${hub.day(1)} 10:00`);
    const first = await changesTo(bug);
    expect(first).toHaveLength(7);

    await hub.importPlan(PLAN.replace('603099999,00013', '603099999,00014'));
    await hub.answer(await bug.accepted(hub.request(bug, '601001500', { donor: odra.code })), 'E06', 'E12', 'E13');
    await hub.at(`${hub.day(1)} 10:00`);
    expect(await changesTo(bug)).toEqual(['XHG D 603000000-603099999 14/14/14']);
    return { first, chain: await chainOf(hub, '601001500') };
  },
};
