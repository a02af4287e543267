import type { Instant } from '../../../platform/time/instant.ts';
import { within } from '../../number-ranges.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { donorAnswered } from '../../report/figures.ts';
import { standingOf, tellOthers, withVote } from '../../sets.ts';
import { because, GROUNDS } from '../codes.ts';
import { windowOpens, workingSeconds } from '../timers.ts';
import { HOLDER_CONTACT, NOTES } from '../wire/messages.ts';
import { pick, type Fields } from '../wire/parameters.ts';
import { instantIn } from '../wire/times.ts';
import { rangeIn, type Message, type PtCase } from './case.ts';
import { follow, type OrderFacts } from './coherent.ts';
import { rangeFault } from './holding.ts';
import { Move } from './move.ts';
import { saveOrder } from './order.ts';
import { proposedIn } from './proposed.ts';
import { referenceFault } from './refusals.ts';

/** 005. */
export function confirmPort(current: PtCase, message: Message, facts: OrderFacts, now: Instant): Decision {
  const { fields } = message;
  const agreed = instantIn(fields.DataHoraPortacaoAcordada!)!;
  const refusal = referenceFault(current, fields) ?? agreedFault(current.data.request, agreed, now);
  if (refusal) return { refusal };
  const move = new Move(current)
    .take(message)
    .amend(pick(fields, [...HOLDER_CONTACT, 'DataHoraPortacaoAcordada', ...NOTES]))
    .note({ answer: 'confirmed', effectiveAt: agreed });
  return vote(move.to('ANSWERED', { LAPSE: windowOpens(agreed) }), facts, now);
}

/** 018. */
export function rejectPort(current: PtCase, message: Message, facts: OrderFacts, now: Instant): Decision {
  const { fields } = message;
  const { terms } = current.data;
  const refusal =
    referenceFault(current, fields) ??
    numbersFault(terms, fields) ??
    routingFault(terms, fields) ??
    groundFault(terms, fields);
  if (refusal) return { refusal };
  const move = new Move(current)
    .take(message)
    .amend(pick(fields, ['NumTelefonePrincipalPPCA', 'InfoFacturacao', 'CodigoErro', 'DescricaoErro', ...NOTES]))
    .note({ answer: 'rejected' });
  return vote(move.to('ANSWERED', { LAPSE: current.deadlines.LAPSE! }), facts, now);
}

/** T3. Silence is no consent: the request stays open until its last window. */
export function remindHolder(current: PtCase): Decision {
  const holder = current.parties.holder!;
  const { T3, ...deadlines } = current.deadlines;
  return new Move(current).warn(holder, 'UNANSWERED').overrun('T3', holder).to('AWAITING_HOLDER', deadlines).decision();
}

function vote(move: Move, { order: before, reference }: OrderFacts, now: Instant): Decision {
  const { id, parties } = move.case;
  const { answer, relayedAt, terms } = move.data;
  const order = withVote(before, id, answer === 'confirmed');
  const seconds = workingSeconds(reference.calendar, relayedAt!, now);
  move.count(donorAnswered(parties.holder!, seconds, answer === 'rejected' ? [terms.CodigoErro!] : []));
  move.write(saveOrder(move.case, order));
  if (standingOf(order) !== 'whole') move.signal(tellOthers(order, id, 'SET'));
  return (follow(move, { order, reference }, now) ?? move).decision();
}

function agreedFault(request: Fields, agreed: Instant, now: Instant): Refusal | undefined {
  const field = 'DataHoraPortacaoAcordada';
  const windows = proposedIn(request);
  const detail = `The request proposes ${windows.map(({ name }) => request[name]).join(', ')}.`;
  if (agreed < windows[0]!.at) return because('BEFORE_WINDOWS', detail, field);
  if (agreed > windows.at(-1)!.at) return because('AFTER_WINDOWS', detail, field);
  if (!windows.some(({ at }) => at === agreed)) return because('NO_WINDOW', detail, field);
  return windowOpens(agreed) <= now ? because('PAST', 'That window has opened. Choose a later one.', field) : undefined;
}

function numbersFault(terms: Fields, fields: Fields): Refusal | undefined {
  const [asked, stated] = [rangeIn(terms), rangeIn(fields)];
  if (asked.from === stated.from && asked.to === stated.to) return undefined;
  const detail = `The request is for ${asked.from} to ${asked.to}.`;
  return (
    rangeFault(stated) ??
    because(within([asked], [stated]).length > 0 ? 'RANGE_DIFFERS' : 'NUMBER_ELSEWHERE', detail, 'NumTelefoneInicial')
  );
}

/** The table makes an NRN mandatory even where the request has none, so any value passes there. */
function routingFault(terms: Fields, fields: Fields): Refusal | undefined {
  const names = ['TipoNumero', 'NRNactual', 'NRNnovo'] as const;
  const name = names.find((one) => terms[one] && fields[one] !== terms[one]);
  if (!name) return undefined;
  const reason = fields[name] === '' ? 'EMPTY' : name === 'TipoNumero' ? 'INVALID' : 'UNKNOWN_NRN';
  return because(reason, `The request's ${name} is ${terms[name]}.`, name);
}

function groundFault({ TipoNumero }: Fields, { CodigoErro, Observacoes }: Fields): Refusal | undefined {
  const ground = GROUNDS[CodigoErro!];
  if (!ground) return because('INVALID', 'CodigoErro must be a ground of rejection, from 300 to 310.', 'CodigoErro');
  if (ground.types && !ground.types.includes(TipoNumero!))
    return because('INVALID', `Ground ${CodigoErro} does not apply to numbers of type ${TipoNumero}.`, 'CodigoErro');
  if (!ground.needsNote || Observacoes) return undefined;
  const reason = Observacoes === undefined ? 'MISSING' : 'EMPTY';
  return because(reason, `Ground ${CodigoErro} needs its cause in Observacoes.`, 'Observacoes');
}
