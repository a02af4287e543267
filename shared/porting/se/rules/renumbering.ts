import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { refuse } from '../causes.ts';
import { portingIdOf } from '../ids.ts';
import { operatorOf } from '../reference.ts';
import type { Holding } from '../register/holding.ts';
import { listPorting } from '../register/portings.ts';
import { newRangeOf, rangeOf } from '../wire/check.ts';
import type { Message } from '../wire/messages.ts';
import { instantOf, timestampOf } from '../wire/timestamp.ts';
import { announce, k3, k6 } from './announcement.ts';
import { notOwnRecord, type Ending } from './disconnection.ts';
import { answer, changed, type NumberFacts } from './process.ts';

/** P5 (sections 6.9.1 and 10.27): the old record gets an end, and the new numbers a record like it. */
export function renumber(
  _: undefined,
  message: Message<'P5'>,
  { reference, caseId, holding, newHolding, isBusy }: NumberFacts & { readonly newHolding: Holding },
  now: Instant,
): Decision {
  const { sender, firstNewNumber, lastNewNumber, enableTime, disableTime } = message;
  const [numbers, newNumbers] = [rangeOf(message), newRangeOf(message)];
  const [since, until] = [Math.max(now, instantOf(enableTime)), Math.max(now, instantOf(disableTime))];
  const fault = notOwnRecord(holding, sender);
  if (fault) return fault;
  if (until < since) return refuse('WRONG_TIME', 'disableTime', 'it is before enableTime');
  if (newHolding.isAnyPorted) return refuse('ALREADY_PORTED', 'firstNewNumber');
  const initialDonor = newHolding.rangeHolderAt(since);
  if (!initialDonor) return refuse('NOT_ASSIGNED', 'firstNewNumber');
  // The plan may already have dropped the old range, and then only the record says whose it was.
  const oldDonor = holding.rangeHolderAt(since) ?? operatorOf(reference, holding.record!.donorNetwork);
  if (initialDonor !== oldDonor) return refuse('OTHER_RANGE_HOLDER', 'firstNewNumber');
  if (isBusy) return refuse('NUMBERS_BUSY', 'firstNumber');

  const portingId = portingIdOf(sender, now, firstNewNumber);
  const record = { ...holding.record!, portingId, portingTime: timestampOf(since) };
  const process: Ending = {
    id: caseId,
    flow: 'renumbering',
    state: 'BROADCAST',
    parties: { recipient: sender, initialDonor },
    deadlines: { PORTING: since },
    claim: { numbers: [numbers, newNumbers] },
    data: {
      kind: holding.kind,
      named: [numbers, newNumbers],
      portingId,
      effectiveAt: since,
      request: { firstNewNumber, lastNewNumber, enableTime, disableTime },
      ending: { numbers, portingId: holding.record!.portingId, cause: 'NUMBER_CHANGED', at: until },
    },
  };
  const notices = [k3(reference, newNumbers, record, sender), k6(reference, newNumbers, record)];
  const announced = announce(process, notices, reference, now);
  return {
    case: announced.case,
    send: [answer(message, 'P2', { portingId }), ...announced.send],
    register: {
      record: [
        { ...newNumbers, since, serving: { record } },
        { ...numbers, since: until, serving: {} },
      ],
    },
    writes: [listPorting(portingId, caseId, newNumbers)],
  };
}

/** The overlap begins. The new numbers are free to be ported on, and the old ones stay held until they end. */
export function enable(current: Ending): Decision {
  const { numbers, at } = current.data.ending;
  const deadlines = { PORTING: undefined, TERMINATION: at };
  return { case: changed(current, { state: 'ACTIVE', claim: { numbers: [numbers] }, deadlines }) };
}
