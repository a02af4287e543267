import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  Confirm,
  defineTexts,
  ErrorNotice,
  Form,
  Notice,
  PageHeader,
  Table,
  Tabs,
  TextField,
  useAction,
  useAnswerSchema,
  useFormat,
  useGet,
  useNow,
  useTexts,
  useViewer,
  wallTime,
  type Answer,
  type Api,
} from '../kit.ts';
import { CaseLink, useTimerName } from './names.tsx';

export const texts = defineTexts({
  title: ['Días inhábiles', 'Holidays'],
  lead: [
    'En estos días no corren los plazos hábiles ni se ejecutan portaciones.',
    'On these days no business time passes, and no port is carried out.',
  ],
  onlyTime: ['En estos días no corren los plazos hábiles.', 'On these days no business time passes.'],
  coming: ['Próximos', 'To come'],
  past: ['Pasados', 'Past'],
  noneComing: ['No hay días inhábiles por venir.', 'There is no holiday to come.'],
  nonePast: ['No hay días inhábiles pasados.', 'There is no past holiday.'],
  date: ['Fecha', 'Date'],
  weekday: ['Día', 'Day'],
  adding: [(day: string) => `Agregar el ${day}`, (day: string) => `Add ${day}`],
  removing: [(day: string) => `Quitar el ${day}`, (day: string) => `Remove ${day}`],
  harmless: ['El cambio no afecta ningún trámite abierto.', 'The change affects no open case.'],
  standing: ['Los plazos ya fijados no cambian.', 'Deadlines that are already set stay as they are.'],
  affected: ['Trámites afectados', 'Affected cases'],
  andMore: ['Hay más trámites afectados que los de esta lista.', 'More cases are affected than are listed.'],
  blocked: [
    'Hay portaciones programadas para ese día. No se podrá guardar mientras sigan programadas.',
    'Ports are scheduled for that day. It cannot be saved while they are.',
  ],
  case: ['Trámite', 'Case'],
  effect: ['Efecto', 'Effect'],
  scheduled: ['Está programado para ese día', 'It is scheduled for that day'],
  deadline: ['Su plazo vence ese día, y se mantiene', 'Its deadline is on that day, and stands'],
  queued: ['Cambia el día en que se valida', 'It is checked on another day'],
});

type Outcome = Answer<'put', '/{country}/holidays'>;
interface Change {
  readonly date: string;
  readonly add: boolean;
}

/** PUT replaces them all, so it starts from those in force now. */
async function apply(api: Api, { date, add }: Change, dryRun: boolean): Promise<Outcome> {
  const others = (await api.get('/{country}/holidays')).dates.filter((other) => other !== date);
  return api.put('/{country}/holidays', { body: { dates: add ? [...others, date] : others, dryRun } });
}

function Affected({ affected, moreAffected }: Outcome): ReactNode {
  const [t, timerName] = [useTexts(texts), useTimerName()];
  if (affected.length === 0) return <Notice tone="good">{t.harmless}</Notice>;
  return (
    <>
      {affected.some(({ effect }) => effect === 'scheduled') && <Notice tone="warning">{t.blocked}</Notice>}
      <Table
        label={t.affected}
        rows={affected}
        pageSize={10}
        columns={[
          { header: t.case, cell: ({ portId }) => <CaseLink id={portId} /> },
          { header: t.effect, cell: ({ effect, timer }) => t[effect] + (timer ? `: ${timerName(timer)}` : '') },
        ]}
      />
      {moreAffected && <Notice>{t.andMore}</Notice>}
    </>
  );
}

export function HolidaysPage(): ReactNode {
  const [t, c, format] = [useTexts(texts), useTexts(common), useFormat()];
  const [today, editable] = [wallTime(useNow(), format.zone).slice(0, 10), useViewer().role === 'administrator'];
  const list = useGet('/{country}/holidays');
  const [shown, setShown] = useState<'coming' | 'past'>('coming');
  const [typed, setTyped] = useState('');
  const trial = useAction((api, change: Change) => apply(api, change, true));
  const save = useAction(
    (api) => apply(api, trial.variables!, false),
    () => setTyped(''),
  );
  const dates = list.data?.dates;
  // Where a holiday stops a port, the hub says which cases a change affects.
  const stopsPorts = 'affected' in (useAnswerSchema('PUT /{country}/holidays').properties ?? {});

  return (
    <>
      <PageHeader title={t.title} lead={stopsPorts ? t.lead : t.onlyTime} />
      <Card>
        <div className="toolbar">
          <Tabs
            label={t.title}
            value={shown}
            onChange={setShown}
            options={[
              ['coming', t.coming],
              ['past', t.past],
            ]}
          />
          {editable && (
            <Form inline submit={c.add} onSubmit={() => trial.mutate({ date: typed, add: true })}>
              <TextField type="date" label={t.date} required value={typed} onChange={setTyped} />
            </Form>
          )}
        </div>
        <ErrorNotice error={trial.error} />
        <Table
          label={t.title}
          from={list}
          rows={
            shown === 'coming'
              ? dates?.filter((date) => date >= today)
              : dates?.filter((date) => date < today).reverse()
          }
          rowKey={(date) => date}
          empty={shown === 'coming' ? t.noneComing : t.nonePast}
          columns={[
            { header: t.date, cell: (date) => format.day(date, { dateStyle: 'long' }) },
            { header: t.weekday, cell: (date) => format.day(date, { weekday: 'long' }) },
            editable && {
              header: c.actions,
              kind: 'actions',
              cell: (date) => (
                <button type="button" onClick={() => trial.mutate({ date, add: false })}>
                  {c.remove}
                </button>
              ),
            },
          ]}
        />
      </Card>
      {trial.isSuccess && (
        <Confirm
          wide={stopsPorts && trial.data.affected.length > 0}
          title={(trial.variables.add ? t.adding : t.removing)(format.day(trial.variables.date, { dateStyle: 'long' }))}
          confirm={c.save}
          action={save}
          onClose={trial.reset}
        >
          {stopsPorts ? <Affected {...trial.data} /> : <Notice>{t.standing}</Notice>}
        </Confirm>
      )}
    </>
  );
}
