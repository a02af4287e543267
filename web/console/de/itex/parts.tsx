import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Badge, defineTexts, useTexts, type Answer, type Tone } from '../../kit.ts';
import { useHosted } from '../parts.tsx';

export const ZONE = 'Europe/Berlin';
export const REFRESH = { everyMs: 5000 };

export type Summary = Answer<'get', '/de/itex/orders'>['work'][number]['orders'][number];

export const words = defineTexts({
  orders: ['Pedidos ITEX', 'ITEX orders'],
  peer: ['Par', 'Peer'],
  to: [(peer: string) => `A ${peer}`, (peer: string) => `To ${peer}`],
  from: [(peer: string) => `De ${peer}`, (peer: string) => `From ${peer}`],
  operator: ['Operador', 'Operator'],
  open: ['Abierto', 'Open'],
  'not-delivered': ['No entregado', 'Not delivered'],
  confirmed: ['Confirmado', 'Confirmed'],
  'alternative-offered': ['Con alternativa', 'Alternative offered'],
  answered: ['Contestado', 'Answered'],
  refused: ['Rechazado', 'Refused'],
  cancelling: ['En cancelación', 'Cancelling'],
  cancelled: ['Cancelado', 'Cancelled'],
  executed: ['Ejecutado', 'Executed'],
  needsPerson: ['Observación por leer', 'Remark to read'],
  long: ['Conviene llamar', 'Best settled by telephone'],
  backdated: ['Con fecha pasada', 'Dated in the past'],
});

const TONES: Partial<Record<Summary['state'], Tone>> = {
  ...{ confirmed: 'good', executed: 'good', 'not-delivered': 'bad', refused: 'bad' },
  ...{ 'alternative-offered': 'warning', cancelled: 'neutral' },
};

export function State({ of: { state, needsPerson, long, backdated } }: { of: Summary }): ReactNode {
  const t = useTexts(words);
  return (
    <>
      <Badge tone={TONES[state] ?? 'info'}>{t[state]}</Badge>{' '}
      {needsPerson && <Badge tone="warning">{t.needsPerson}</Badge>} {long && <Badge tone="warning">{t.long}</Badge>}{' '}
      {backdated && <Badge tone="warning">{t.backdated}</Badge>}
    </>
  );
}

export const orderPath = (id: string, participant: string): string => `/de/itex/orders/${id}?operator=${participant}`;

export const OrderLink = ({ id, participant }: { id: string; participant: string }): ReactNode => (
  <Link className="mono nowrap" href={orderPath(id, participant)}>
    {id}
  </Link>
);

/** Shows one hosted operator's part, with a choice for the node's staff. */
export function ForOperator({ children }: { children: (participant: string) => ReactNode }): ReactNode {
  const { participant, choice } = useHosted();
  return (
    <>
      {choice && <div className="row">{choice}</div>}
      <div key={participant} className="stack">
        {participant && children(participant)}
      </div>
    </>
  );
}
