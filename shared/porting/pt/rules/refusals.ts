import { isPartyTo } from '../../case.ts';
import type { Flow } from '../../flow.ts';
import type { Inbound, Outgoing, Refusal } from '../../profile.ts';
import { because, ERRORS, type Reason } from '../codes.ts';
import { ENDED, flows } from '../flows.ts';
import { PARAMETERS, pick, type Fields } from '../wire/parameters.ts';
import { stampOf } from '../wire/times.ts';
import { messageId, type Message, type PtCase } from './case.ts';

/** Whether what a message repeats of its flow is the flow's. */
export function referenceFault({ id, data: { terms } }: PtCase, fields: Fields): Refusal | undefined {
  const process = fields.IDprocesso === messageId(id, 1) ? 'FORMER_PROCESS' : 'OTHER_PROCESS';
  const checks = [
    ['IDprocesso', process],
    ['NumeroOrdemPrestador', 'ORDER_CHANGED'],
    ['NumTotalPedidos', 'BAD_TOTAL'],
    ['NumeroSequencial', 'BAD_INDEX'],
  ] as const;
  const [name, reason] = checks.find(([one]) => fields[one] !== undefined && fields[one] !== terms[one]) ?? [];
  return name && reason && because(reason, `The flow's ${name} is ${terms[name]}.`, name);
}

/** Section 7.1's code for a message that the flow tables have no place for. */
export function reword({ reason }: Refusal, { type, sender }: Inbound, current: PtCase | undefined): Refusal {
  if (reason === 'ID_IN_USE') return because('OTHER_FLOW', 'Send it again with a new DataHoraMensagem.');
  // Until it is announced, a flow is known only to its parties.
  if (!current || !(current.data.isAnnounced || isPartyTo(current, sender)))
    return because('NO_FLOW', undefined, 'NumeroOrdemER');
  const { states }: Flow = flows.find(({ name }) => name === current.flow)!;
  const roles = Object.values(states).flatMap(({ messages }) => messages?.[type]?.from ?? []);
  if (roles.length === 0) return because(OUT_OF_FLOW[type] ?? 'OTHER_FLOW', undefined, 'NumeroOrdemER');
  const isConfirmation = type === '011' || type === '013';
  if (!isConfirmation && !roles.some((role) => current.parties[role] === sender))
    return because('NOT_AUTHORISED', `Only the ${roles[0]} sends a ${type} in this flow.`);
  const { cancelBy } = current.data;
  const untimely = untimelyReason(type, current);
  if (untimely !== 'PAST_T9' && untimely !== 'PAST_T13') return because(untimely, `The flow is ${current.state}.`);
  return because(
    untimely,
    cancelBy === undefined ? 'An urgent change takes effect at once.' : `The limit was ${stampOf(cancelBy)}.`,
  );
}

const OUT_OF_FLOW: Readonly<Record<string, Reason>> = {
  '005': 'NOT_REQUESTED',
  '018': 'NOT_REQUESTED',
  '008': 'NOTHING_TO_CONCLUDE',
  '011': 'NO_UPDATE',
};

function untimelyReason(type: string, { flow, state, data }: PtCase): Reason {
  if (ENDED.includes(state) || state === 'CANCELLING' || state === 'RETURNING') return 'ENDED';
  const isScheduled = flow !== 'return' && data.isAnnounced;
  switch (type) {
    case '005':
    case '018':
      return data.answer ? 'CONFIRMED_TWICE' : 'NOT_REQUESTED';
    case '008':
    case '009':
      return isScheduled ? 'NO_WINDOW' : 'NOT_CONFIRMED';
    case '011':
      return isScheduled ? 'UPDATED_EARLY' : 'NO_UPDATE';
    case '012':
      return !isScheduled ? 'NOT_REQUESTED' : flow === 'port' ? 'PAST_T9' : 'PAST_T13';
    default:
      return 'NOT_REQUESTED';
  }
}

const ECHOED = [
  ...(['NumeroOrdemER', 'IDprocesso', 'IDmensagemAntecessora', 'NumeroOrdemPrestador'] as const),
  ...(['NumTelefonePrincipalPPCA', 'NumTelefoneInicial', 'NumTelefoneFinal', 'NRNactual', 'NRNnovo'] as const),
];

/** The 019 for a refused message. It repeats what could be read of it, and gives the cause in Observacoes. */
export function errorFor({ sender, fields }: Message, { reason, detail }: Refusal, current?: PtCase): Outgoing {
  const [CodigoErro, , DescricaoErro] = ERRORS[reason as Reason];
  // A cause can quote a line that could not be read, and that must not become a line of this message.
  const cause = detail?.replace(/[\p{C}\p{Zl}\p{Zp}\uFFFD]/gu, '?');
  const Observacoes = cause && [...cause].slice(0, PARAMETERS.Observacoes.length).join('');
  const about = pick({ ...current?.data.terms, ...fields }, ECHOED);
  return { type: '019', to: [sender], fields: { ...about, CodigoErro, DescricaoErro, Observacoes } };
}
