import { MINUTE, type Instant } from '../../../platform/time/instant.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { rollCall } from '../../roll-call.ts';
import { because } from '../codes.ts';
import type { Reference } from '../reference.ts';
import { addWorkingDays, justAfter, URGENT_SUMMARY } from '../timers.ts';
import { ACTIONS, ONE_OF_ONE } from '../wire/parameters.ts';
import { instantIn, stampOf } from '../wire/times.ts';
import { rangeIn, type Message } from './case.ts';
import { entryOf, holdingOf, nrnFault, ownFault, type Opening } from './holding.ts';
import { everyone, Move } from './move.ts';
import { soleOrder } from './order.ts';
import { schedule } from './window.ts';

/** 003 (section 3.4). */
export function changeNrn(message: Message, facts: Opening, now: Instant): Decision {
  const { sender, fields } = message;
  const { id, reference } = facts;
  const found = holdingOf(message, facts);
  if ('refusal' in found) return found;
  const { holding } = found;
  const isUrgent = fields.AlteracaoUrgente === '1';
  const at = isUrgent ? now : instantIn(fields.DataHoraAlteracaoNRN!)!;
  const refusal =
    ownFault(message, holding, facts) ??
    nrnFault(message, reference) ??
    (isUrgent ? undefined : noticeFault(fields.DataHoraAlteracaoNRN!, reference, now));
  if (refusal) return { refusal };
  if (fields.NRNnovo === holding.NRNactual)
    return { refusal: because('INVALID', `The numbers have the NRN ${fields.NRNnovo} already.`, 'NRNnovo') };

  const { DataHoraMensagem, ...stated } = fields;
  const terms = {
    ...{ ...stated, ...holding, ...ONE_OF_ONE, IDreceptor: sender, TipoAccaoNRN: ACTIONS.alter },
    ...{ DataHoraAlteracaoNRN: stampOf(at), DataHoraPortacaoAcordada: stampOf(at) },
  };
  const move = Move.open(
    { id, flow: 'nrn-change', state: 'CONFIRMED', parties: { holder: sender } },
    message,
    terms,
    now,
  );
  move.claim([rangeIn(fields)]).write(soleOrder(move.case));
  move.take(message).announce('007', everyone(reference)).publish('007');
  if (!isUrgent) return schedule(move, at, reference, now).decision();

  const call = rollCall(everyone(reference, sender));
  return move
    .register({ record: [entryOf(terms, now)] })
    .announce('010', call.asked)
    .note({ effectiveAt: now, updates: { call, due: now + reference.settings.T15 * MINUTE } })
    .to('UPDATING', { T8: justAfter(now + URGENT_SUMMARY) })
    .decision();
}

/** Section 7.1 has no code for T11 or T12. */
function noticeFault(stamp: string, { calendar, settings }: Reference, now: Instant): Refusal | undefined {
  const field = 'DataHoraAlteracaoNRN';
  const at = instantIn(stamp)!;
  if (stampOf(at) !== stamp) return because('INVALID', `${field} is in the hour that summer time skips.`, field);
  if (at < now) return because('PAST', `${field} has passed.`, field);
  const [earliest, latest] = [addWorkingDays(calendar, now, settings.T11), addWorkingDays(calendar, now, settings.T12)];
  return at < earliest || at > latest
    ? because('INVALID', `${field} must be from ${stampOf(earliest)} (T11) to ${stampOf(latest)} (T12).`, field)
    : undefined;
}
