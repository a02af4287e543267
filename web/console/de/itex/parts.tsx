import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import {
  Badge,
  defineTexts,
  Empty,
  Loaded,
  SelectField,
  useGet,
  useTexts,
  useViewer,
  type Answer,
  type Tone,
} from '../../kit.ts';

export const ZONE = 'Europe/Berlin';
export const REFRESH = { everyMs: 5000 };

export type Summary = Answer<'get', '/de/itex/orders'>['work'][number]['orders'][number];

export const words = defineTexts({
  orders: ['Pedidos ITEX', 'ITEX orders'],
  peer: ['Contraparte', 'Peer'],
  operator: ['Operador', 'Operator'],
  none: ['Ningún operador alojado tiene todavía su clave ITEX.', 'No hosted operator has an ITEX id yet.'],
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
});

const TONES: Partial<Record<Summary['state'], Tone>> = {
  ...{ confirmed: 'good', executed: 'good', 'not-delivered': 'bad', refused: 'bad' },
  ...{ 'alternative-offered': 'warning', cancelled: 'neutral' },
};

export function State({ of: { state, needsPerson, long } }: { of: Summary }): ReactNode {
  const t = useTexts(words);
  return (
    <>
      <Badge tone={TONES[state] ?? 'info'}>{t[state]}</Badge>{' '}
      {needsPerson && <Badge tone="warning">{t.needsPerson}</Badge>} {long && <Badge tone="warning">{t.long}</Badge>}
    </>
  );
}

export const orderPath = (id: string, participant: string): string =>
  `/de/itex/orders/${id}?participant=${participant}`;

export const OrderLink = ({ id, participant }: { id: string; participant: string }): ReactNode => (
  <Link className="mono" href={orderPath(id, participant)}>
    {id}
  </Link>
);

/** The viewer's own operator, or the one that the address names. */
export function useParticipant(): string | undefined {
  const [{ role, parties }, [query]] = [useViewer(), useSearchParams()];
  return role === 'carrier' ? parties.de : (query.get('participant') ?? undefined);
}

/** Shows one hosted operator's part, with a choice for the administrator. */
export function ForOperator({ children }: { children: (participant: string) => ReactNode }): ReactNode {
  const [t, { role }, named, [, setQuery]] = [useTexts(words), useViewer(), useParticipant(), useSearchParams()];
  return (
    <Loaded from={useGet('/de/itex/operators')}>
      {({ operators }) => {
        // Only a hosted operator has a contact.
        const hosted = operators.filter(({ code, contact }) => contact && (role !== 'carrier' || code === named));
        const code = (hosted.find((one) => one.code === named) ?? hosted[0])?.code;
        if (!code)
          return (
            <div className="card">
              <Empty>{t.none}</Empty>
            </div>
          );
        return (
          <>
            {hosted.length > 1 && (
              <div className="row">
                <SelectField
                  label={t.operator}
                  options={hosted.map((one) => [one.code, one.id])}
                  value={code}
                  onChange={(participant) => setQuery({ participant }, { replace: true })}
                />
              </div>
            )}
            <div key={code} className="stack">
              {children(code)}
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
