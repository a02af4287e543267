import type { Instant } from '../../../platform/time/instant.ts';
import { without } from '../../number-ranges.ts';
import type { Decision } from '../../profile.ts';
import { refuse } from '../causes.ts';
import { operatorOf } from '../reference.ts';
import { listPorting } from '../register/portings.ts';
import { referenceDataIn } from '../register/records.ts';
import { transfersIn } from '../register/transfers.ts';
import { rangeOf } from '../wire/check.ts';
import type { Message } from '../wire/messages.ts';
import { instantOf, timestampOf } from '../wire/timestamp.ts';
import { announce, k3 } from './announcement.ts';
import { answer, changed, type NumberFacts, type Process } from './process.ts';

/** An inbound K3 (section 6.9.2): the old holder of a range names numbers whose subscribers it keeps. */
export function keepNumbers(_: undefined, message: Message<'K3'>, facts: NumberFacts, now: Instant): Decision {
  const { reference, caseId, holding, isBusy } = facts;
  const { sender, messageId, portingId } = message;
  const numbers = rangeOf(message);
  const transfer = transfersIn(reference).find(
    (one) => one.at > now && one.oldHolder === sender && without([numbers], [one]).length === 0,
  );
  if (!transfer) return refuse('NO_TRANSFER', 'firstNumber');
  const { at, newHolder } = transfer;
  if (instantOf(message.portingTime) !== at)
    return refuse('WRONG_TIME', 'portingTime', `the transfer is at ${timestampOf(at)}`);
  if (operatorOf(reference, message.recipientNetwork) !== sender) return refuse('NOT_OWN_IDENTITY', 'recipientNetwork');
  if (!operatorOf(reference, message.donorNetwork)) return refuse('UNKNOWN_NETWORK', 'donorNetwork');
  if (holding.isAnyPorted) return refuse('ALREADY_PORTED', 'firstNumber');
  if (holding.holder !== sender) return refuse('NOT_HOLDER', 'firstNumber', sender);
  if (isBusy) return refuse('NUMBERS_BUSY', 'firstNumber');

  const providers = { recipientServiceProvider: sender, donorServiceProvider: newHolder };
  const record = { ...referenceDataIn(message), operator: sender, ...providers };
  const process: Process = {
    id: caseId,
    flow: 'transfer',
    state: 'BROADCAST',
    parties: { recipient: sender, initialDonor: newHolder },
    deadlines: { PORTING: at },
    claim: { numbers: [numbers] },
    data: { kind: holding.kind, named: [numbers], portingId, effectiveAt: at },
  };
  const announced = announce(process, [k3(reference, numbers, record, sender)], reference, now);
  return {
    case: announced.case,
    send: [answer(message, 'K4', { oppositeMessageId: messageId, portingId }), ...announced.send],
    register: { record: [{ ...numbers, since: at, serving: { record } }] },
    writes: [listPorting(portingId, caseId, numbers)],
  };
}

export const completeTransfer = (current: Process): Decision => ({
  case: changed(current, { state: 'ACTIVE', claim: undefined, deadlines: { PORTING: undefined } }),
});
