import { useState, type ReactNode } from 'react';
import { Several } from '../form/schema-inputs.tsx';
import {
  Badge,
  Card,
  common,
  defineTexts,
  Dialog,
  Instant,
  Notice,
  PageHeader,
  SchemaForm,
  Table,
  useAction,
  useBodySchema,
  useFormat,
  useGet,
  useNow,
  useTexts,
  useViewer,
  type Body,
} from '../kit.ts';
import { CaseLink, useDirectory, useTimerName } from './names.tsx';

export const texts = defineTexts({
  title: ['Interrupciones', 'Outages'],
  lead: [
    'Los plazos que corren durante una interrupción recuperan ese tiempo.',
    'Timers that run during an outage get the time back.',
  ],
  declare: ['Declarar una interrupción', 'Declare an outage'],
  submit: ['Declarar', 'Declare'],
  none: ['No hay interrupciones recientes.', 'There has been no recent outage.'],
  from: ['Desde', 'From'],
  until: ['Hasta', 'Until'],
  length: ['Duración', 'Length'],
  participants: ['Afecta a', 'Affects'],
  'participants?': [
    'No marque ninguno si la interrupción es del propio sistema.',
    "Tick none for the hub's own outage.",
  ],
  reason: ['Motivo', 'Reason'],
  everyone: ['Todo el sistema', 'The whole hub'],
  coming: ['Programada', 'To come'],
  current: ['En curso', 'Under way'],
  over: ['Terminada', 'Over'],
  lapsed: [
    'Estos plazos ya habían vencido durante la interrupción, y no se reabren.',
    'These timers had already run out during the outage, and do not start again.',
  ],
  andMore: ['Hay más que los de esta lista.', 'There are more than are listed.'],
  case: ['Trámite', 'Case'],
  timer: ['Plazo', 'Timer'],
});

function Declare({ onClose }: { onClose: () => void }): ReactNode {
  const [t, schema, { options }, timerName] = [
    useTexts(texts),
    useBodySchema('POST /{country}/outages'),
    useDirectory(),
    useTimerName(),
  ];
  const declare = useAction(
    (api, body: Body<'post', '/{country}/outages'>) => api.post('/{country}/outages', { body }),
    ({ lapsed }) => lapsed.length > 0 || onClose(),
  );
  return (
    <Dialog wide title={t.declare} onClose={onClose}>
      {declare.data ? (
        <>
          <Notice tone="warning">
            {t.lapsed} {declare.data.moreLapsed && t.andMore}
          </Notice>
          <Table
            label={t.timer}
            rows={declare.data.lapsed}
            pageSize={20}
            columns={[
              { header: t.case, cell: ({ portId }) => <CaseLink id={portId} /> },
              { header: t.timer, cell: ({ timer }) => timerName(timer) },
            ]}
          />
        </>
      ) : (
        <SchemaForm
          schema={schema}
          words={t}
          controls={{ participants: (control) => <Several {...control} options={options} /> }}
          action={declare}
          onSubmit={declare.mutate}
          submit={t.submit}
          onCancel={onClose}
        />
      )}
    </Dialog>
  );
}

export function OutagesPage(): ReactNode {
  const [t, c, format, now, { nameOf }] = [useTexts(texts), useTexts(common), useFormat(), useNow(), useDirectory()];
  const list = useGet('/{country}/outages');
  const [declaring, setDeclaring] = useState(false);
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {useViewer().role === 'administrator' && (
          <button type="button" className="primary" onClick={() => setDeclaring(true)}>
            {t.declare}
          </button>
        )}
      </PageHeader>
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={list.data?.outages.toSorted((one, other) => Date.parse(other.from) - Date.parse(one.from))}
          empty={t.none}
          columns={[
            { header: t.from, cell: ({ from }) => <Instant at={from} /> },
            { header: t.until, cell: ({ until }) => <Instant at={until} /> },
            { header: t.length, cell: ({ from, until }) => format.duration(Date.parse(until) - Date.parse(from)) },
            { header: t.participants, cell: ({ participants }) => participants?.map(nameOf).join(', ') ?? t.everyone },
            {
              header: c.state,
              cell({ from, until }) {
                if (now < Date.parse(from)) return <Badge tone="info">{t.coming}</Badge>;
                return now < Date.parse(until) ? <Badge tone="warning">{t.current}</Badge> : <Badge>{t.over}</Badge>;
              },
            },
          ]}
        />
      </Card>
      {declaring && <Declare onClose={() => setDeclaring(false)} />}
    </>
  );
}
