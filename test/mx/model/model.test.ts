import { expect, it } from 'vitest';
import { drive } from '../../model/driver.ts';
import { mexicoAlone } from '../home.ts';
import { mexicanModel } from './mexican-model.ts';

const { MODEL_SEEDS, MODEL_STEPS } = process.env;

/** By process: an event and the state that it led to. */
const STEPS_WORTH_REACHING = {
  port: `1001 QUEUED, 1001 PORT_INDVAL_REQUESTED, 1001 PORT_REQUESTED, opening PORT_REQUESTED, opening PORT_REJECTED,
    1202 READY_TO_BE_SCHEDULED, 1202 PORT_REQUESTED, 1004 READY_TO_BE_SCHEDULED, 1004 REJECT_PENDING,
    T1 READY_TO_BE_SCHEDULED, T2 PORT_REJECTED, T3 TERMINATED, review READY_TO_BE_SCHEDULED, review PORT_REJECTED,
    1006 PORT_SCHEDULED, 3001 CANCELLED, cut PORTED, 4001 REVERSAL_REQUESTED, 4001 REVERSAL_PENDING,
    4003 REVERSAL_SCHEDULED, 4003 PORTED, review REVERSAL_SCHEDULED, review PORTED, T13 REVERSAL_PENDING, cut REVERSED`,
  pin: 'pin-used PIN_GENERATION_COMPLETED, T8 TERMINATED',
  deletion: '5001 DELETE_REJECTED, cut DELETED',
  addition: '6001 ADDITION_REJECTED, cut PORTED',
  association: '8103 ASSOCIATION_COMPLETED, 8103 ASSOCIATION_REJECTED, 8201 DISASSOCIATION_COMPLETED',
  synchronisation: 'ready SYNC_COMPLETED',
  refused: 'MALFORMED, NUMBER_IN_PROCESS, NO_ASSOCIATION, PORTED_SINCE, UNKNOWN_CASE, WRONG_SENDER, WRONG_STATE',
  NumbersPorted: 'Port, Reverse',
  NumbersDeleted: 'Port, Reverse, Delete',
};

const WORTH_REACHING = Object.entries(STEPS_WORTH_REACHING)
  .flatMap(([process, steps]) => steps.split(/,\s+/).map((step) => `${process} ${step}`))
  .concat('resend');

it.each((MODEL_SEEDS ?? '2').split(',').map(Number))(
  'random traffic from seed %i keeps every invariant',
  { timeout: 600_000 },
  async (seed) => {
    const mexico = await mexicanModel(mexicoAlone);
    const { reached, open } = await drive(mexico, seed, Number(MODEL_STEPS ?? 600));

    // Only a reversal's review has no timer to end it.
    expect(open.filter(({ state }) => state !== 'REVERSAL_PENDING')).toEqual([]);
    const missed = WORTH_REACHING.filter((step) => !reached.has(step) && !mexico.files.actions.has(step));
    // The usual seed reaches them all. Another may miss a few.
    expect(missed.length, `What the run never reached: ${missed.join(', ')}`).toBeLessThanOrEqual(MODEL_SEEDS ? 8 : 0);
  },
);
