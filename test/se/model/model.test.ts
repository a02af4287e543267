import { expect, it } from 'vitest';
import { drive } from '../../model/driver.ts';
import { swedishHome } from '../home.ts';
import { openSweden } from '../suites/open.ts';
import { SwedishModel } from './swedish-model.ts';

const { MODEL_SEEDS, MODEL_STEPS } = process.env;

const WORTH_REACHING = `port B2 ACCEPTED_ORDER, port B2 TERMINATED, port K1 MATCH, port K2 MATCH, port K1K2WAIT PENDING,
  port K1K2WAIT UNMATCHED, port T3 ACTIVE_PENDING, port K4 ACTIVE_PENDING, port PORTING ACTIVE, port LAPSE TERMINATED,
  port Q5 CANCELLED, removal TERMINATION REMOVED, refused NUMBERS_BUSY, refused TOO_LATE, refused FALSE_SENDER,
  resend`.split(/,\s+/);

it.each((MODEL_SEEDS ?? '1').split(',').map(Number))(
  'random Swedish traffic from seed %i keeps every invariant',
  { timeout: 600_000 },
  async (seed) => {
    const model = new SwedishModel(await openSweden(swedishHome));
    const { reached, open } = await drive(model, seed, Number(MODEL_STEPS ?? 250));
    expect(open).toEqual([]);
    const missed = WORTH_REACHING.filter((step) => !reached.has(step));
    expect(missed.length, `Never reached: ${missed.join(', ')}`).toBeLessThanOrEqual(MODEL_SEEDS ? 4 : 0);
  },
);
