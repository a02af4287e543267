import { expect, it, onTestFinished } from 'vitest';
import { logWrite } from '../../../shared/porting/case-log.ts';
import { makeReport } from '../../../shared/porting/report/report.ts';
import { mexicanReporting } from '../../../shared/porting/mx/report/reporting.ts';
import { rollUpJob, startRollUps } from '../../../shared/porting/report/roll-up.ts';
import type { Home } from '../../support/home.ts';
import { mx } from '../../support/mexico.ts';

export const rollUp = (home: Home) =>
  it('a count that runs out of time says where, and a roll-up goes on from each checkpoint', async () => {
    const { platform, close } = await home.openPlatform({ clock: mx('2026-03-05 12:00') });
    onTestFinished(close);
    const day = '2026-03-03';
    const midnight = Date.parse(mx(`${day} 00:00`));
    // Twenty entries share the day's first instant, and the last belongs to the next day.
    const instants = [...Array(20).fill(midnight), midnight + 86_399_999, midnight + 86_400_000];
    const refused = { entry: 1, actor: '061', event: '1001', outcome: 'refused', reason: 'PIN_WRONG', to: [] };
    await platform.store.write(instants.map((at, id) => logWrite('mx', { ...refused, at, caseId: `case${id}` })));
    await startRollUps(platform, mexicanReporting);
    const hurried = () => makeReport(platform, mexicanReporting, { from: day, to: day }, 0);
    expect(await hurried()).toMatchObject({
      countedUntil: midnight,
      rolledUpThrough: '2026-03-02',
      rows: [{ refusals: { PIN_WRONG: 1 } }],
    });

    const job = rollUpJob(platform, mexicanReporting, 0);
    let [step, steps] = [await job.step({ day }), 1];
    for (; 'next' in step; steps++) step = await job.step(JSON.parse(JSON.stringify(step.next)));
    await platform.store.write(step.writes);
    expect(steps).toBe(22);
    expect(await hurried()).toMatchObject({
      countedUntil: undefined,
      rolledUpThrough: day,
      rows: [{ refusals: { PIN_WRONG: 21 } }],
    });
  });
