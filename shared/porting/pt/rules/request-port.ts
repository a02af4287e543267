import { MINUTE, type Instant } from '../../../platform/time/instant.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { joinSet, MAX_PARTS, standingOf, tellOthers, type SetFault } from '../../sets.ts';
import { because } from '../codes.ts';
import type { Reference } from '../reference.ts';
import { addWorkingDays, justAfter, WINDOW_TIMES } from '../timers.ts';
import { PUBLIC_REQUEST } from '../wire/messages.ts';
import { NUMBER_TYPES, pick, type Fields } from '../wire/parameters.ts';
import { stampOf } from '../wire/times.ts';
import { rangeIn, type Message } from './case.ts';
import { relay } from './coherent.ts';
import { busyFault, holdingOf, nrnFault, routingTo, type Opening } from './holding.ts';
import { Move } from './move.ts';
import { saveOrder } from './order.ts';
import { proposedIn } from './proposed.ts';

const SET_FAULTS: Readonly<Record<SetFault, Refusal>> = {
  TOO_MANY_PARTS: because('BAD_TOTAL', `A coherent request has at most ${MAX_PARTS} parts.`, 'NumTotalPedidos'),
  OTHER_TOTAL: because('BAD_TOTAL', 'An earlier part gave another total.', 'NumTotalPedidos'),
  NO_SUCH_POSITION: because('BAD_INDEX', 'It must be from 1 to NumTotalPedidos.', 'NumeroSequencial'),
  POSITION_TAKEN: because('BAD_INDEX', 'An earlier part has this NumeroSequencial.', 'NumeroSequencial'),
  SET_ENDED: because('ORDER_BUSY', undefined, 'NumeroOrdemPrestador'),
};

/** 001 (section 3.2.1). A simple request is a coherent one of one part. */
export function requestPort(message: Message, facts: Opening, now: Instant): Decision {
  const { sender, fields } = message;
  const { id, reference, order: before, waiting } = facts;
  if (before && standingOf(before) !== 'gathering') return { refusal: SET_FAULTS.SET_ENDED };
  const found = holdingOf(message, facts);
  if ('refusal' in found) return found;
  const { holding } = found;
  const holder = holding.IDdetentor!;
  const joined = joinSet(before, {
    caseId: id,
    position: Number(fields.NumeroSequencial),
    total: Number(fields.NumTotalPedidos),
    terms: { t0: now, holder },
  });
  if ('fault' in joined) return { refusal: SET_FAULTS[joined.fault] };
  const { set: order } = joined;
  const { t0 } = order.terms;
  const refusal =
    holderFault(sender, holder, order.terms.holder) ??
    busyFault(facts) ??
    nrnFault(message, reference) ??
    windowFault(fields, reference, t0);
  if (refusal) return { refusal };

  const move = Move.open(
    { id, flow: 'port', state: 'COLLECTING', parties: { recipient: sender } },
    message,
    { ...pick(fields, PUBLIC_REQUEST), ...holding, ...routingTo(sender, holding, fields.NRNnovo) },
    t0,
  );
  move.claim([rangeIn(fields)]).note({ returns: waiting.map((other) => other.id) });
  move.take(message).write(saveOrder(move.case, order));
  return standingOf(order) === 'gathering'
    ? move.to('COLLECTING', { T2: justAfter(t0 + reference.settings.T2 * MINUTE) }).decision()
    : relay(move, order, reference, now)
        .signal(tellOthers(order, id, 'SET'))
        .decision();
}

function holderFault(recipient: string, holder: string, holderOfOthers: string): Refusal | undefined {
  if (holder === recipient)
    return because('WRONG_HOLDER', 'You serve these numbers already. A 003 changes their NRN.', 'NumTelefoneInicial');
  return holder === holderOfOthers
    ? undefined
    : because(
        'WRONG_HOLDER',
        `The other parts are held by ${holderOfOthers}, and this by ${holder}.`,
        'NumTelefoneInicial',
      );
}

function windowFault(fields: Fields, { calendar, settings }: Reference, t0: Instant): Refusal | undefined {
  const windows = proposedIn(fields);
  const odd = windows.find(({ name }) => !WINDOW_TIMES.includes(fields[name]!.slice(8)));
  if (odd) return because('NO_WINDOW', `${odd.name} must end in one of ${WINDOW_TIMES.join(', ')}.`, odd.name);
  const [first, last] = [windows[0]!, windows.at(-1)!];
  if (first.at < t0) return because('PAST', `${first.name} has passed.`, first.name);
  const isMobile = fields.TipoNumero === NUMBER_TYPES.mobile;
  const earliest = addWorkingDays(calendar, t0, isMobile ? settings.T4M : settings.T4);
  if (first.at < earliest)
    return because(
      isMobile ? 'TOO_SOON_MOBILE' : 'TOO_SOON',
      `No window may be before ${stampOf(earliest)}.`,
      first.name,
    );
  const latest = addWorkingDays(calendar, t0, settings.T5);
  return last.at > latest ? because('TOO_FAR', `No window may be after ${stampOf(latest)}.`, last.name) : undefined;
}
