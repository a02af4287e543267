import { expect, it } from 'vitest';
import { drive } from '../../model/driver.ts';
import { polandAlone } from '../home.ts';
import { polishModel } from './polish-model.ts';

const { MODEL_SEEDS, MODEL_STEPS } = process.env;

/** By process: an event and the state that it led to. */
const WORTH_REACHING = Object.entries({
  port: `E03 CLOSED, E17 SENT_E17, E18 SENT_E18, E13 AWAITING_UPDATE, UPDATE COMPLETED, DISPLACE CLOSED, NO_E06 CLOSED,
    NO_E12 CLOSED, NO_E13 CLOSED`,
  return: 'E14 SENT_E14, E14 SENT_E40, E41 SENT_E14, UPDATE COMPLETED',
  rerouting: 'E23 COMPLETED, UPDATE COMPLETED',
  refused: '109, 110, 115, 117, 135, 146, 222',
}).flatMap(([process, steps]) => steps.split(/,\s+/).map((step) => `${process} ${step}`));

it.each((MODEL_SEEDS ?? '2').split(',').map(Number))(
  'random traffic from seed %i keeps every invariant',
  { timeout: 600_000 },
  async (seed) => {
    const { reached, open } = await drive(await polishModel(polandAlone), seed, Number(MODEL_STEPS ?? 400));
    expect(open).toEqual([]);
    const missed = WORTH_REACHING.filter((step) => !reached.has(step));
    // The usual seed reaches them all. Another may miss a few.
    expect(missed.length, `What the run never reached: ${missed.join(', ')}`).toBeLessThanOrEqual(MODEL_SEEDS ? 6 : 0);
  },
);
