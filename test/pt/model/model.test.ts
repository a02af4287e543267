import { expect, it } from 'vitest';
import { drive } from '../../model/driver.ts';
import { portugalAlone } from '../home.ts';
import { portugueseModel } from './portuguese-model.ts';

const { MODEL_SEEDS, MODEL_STEPS } = process.env;

/** By process: an event and the state that it led to. */
const WORTH_REACHING = Object.entries({
  port: `001 COLLECTING, SET AWAITING_HOLDER, T2 INCOMPLETE, 005 ANSWERED, 005 CONFIRMED, 018 REJECTED, T9 LOCKED,
    008 UPDATING, T14 UPDATING, T8 CLOSED, T10 CANCELLED, LAPSE LAPSED`,
  return: '012 CANCELLED, PORT SUSPENDED, T15 RETURNED',
  'nrn-change': '003 UPDATING, T13 LOCKED, T8 CLOSED',
  refused: '200, 207, 212, 217',
}).flatMap(([process, steps]) => steps.split(/,\s+/).map((step) => `${process} ${step}`));

it.each((MODEL_SEEDS ?? '10').split(',').map(Number))(
  'random traffic from seed %i keeps every invariant',
  { timeout: 600_000 },
  async (seed) => {
    const { reached, open } = await drive(await portugueseModel(portugalAlone), seed, Number(MODEL_STEPS ?? 400));
    expect(open).toEqual([]);
    const missed = WORTH_REACHING.filter((step) => !reached.has(step));
    // The usual seed reaches them all. Another may miss a few.
    expect(missed.length, `What the run never reached: ${missed.join(', ')}`).toBeLessThanOrEqual(MODEL_SEEDS ? 6 : 0);
  },
);
