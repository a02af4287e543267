import { useState, type ReactNode } from 'react';
import { Several } from '../form/schema-inputs.tsx';
import {
  Badge,
  Card,
  common,
  defineTexts,
  Form,
  Loaded,
  PageHeader,
  SchemaFields,
  useAction,
  useBodySchema,
  useFormat,
  useGet,
  useTexts,
  useViewer,
  withChanges,
  type Body,
  type Control,
  type Schema,
} from '../kit.ts';
import { useCountryWords, useProfile, useTimerName } from './names.tsx';

export const texts = defineTexts({
  title: ['Horarios y plazos', 'Hours and timers'],
  lead: [(zone: string) => `Las horas son las de ${zone}.`, (zone: string) => `Times are those of ${zone}.`],
  hours: ['Horarios', 'Hours'],
  timers: ['Plazos', 'Timers'],
  others: ['Otros ajustes', 'Other settings'],
});

const words = defineTexts({
  sender: ['Código propio', "The hub's own code"],
  language: ['Idioma de los comentarios', 'Language of its comments'],
  'language=es': ['Español', 'Spanish'],
  'language=en': ['Inglés', 'English'],
  weekdays: ['Días hábiles de la semana', 'Business days of the week'],
  businessHours: ['Horario hábil', 'Business hours'],
  reviewHours: ['Horario del revisor', "The reviewer's hours"],
  opens: ['Abre', 'Opens'],
  closes: ['Cierra', 'Closes'],
  lastCall: ['Último mensaje del día', 'Last message of the day'],
  'lastCall?': ['Para entrar en los archivos de esa noche.', "To reach that night's files."],
  cut: ['Corte diario', 'Nightly cut'],
  activation: ['Ejecución de portaciones', 'Ports take effect'],
  participantList: ['Lista de participantes', 'List of participants'],
  fullDownload: ['Descarga completa', 'Full download'],
  numbersAFile: ['Números por archivo', 'Numbers in a file'],
  attachmentDays: ['Días que se guarda un documento', 'Days that a document is kept'],
  wrongPins: ['NIP erróneos permitidos', 'Wrong PINs allowed'],
  'wrongPins?': ['Por receptor y número.', 'For one recipient and number.'],
  businessMinutes: ['Minutos hábiles', 'Business minutes'],
  businessDays: ['Días hábiles', 'Business days'],
  days: ['Días naturales', 'Calendar days'],
  at: ['Hasta las', 'Until'],
});

type Settings = Body<'put', '/{country}/settings'>;
type Section = 'hours' | 'timers' | 'others';

function sectionOf(key: string, { properties, default: usual }: Schema): Section {
  if (key === 'weekdays' || properties?.opens || (typeof usual === 'string' && /^\d\d:\d\d$/.test(usual)))
    return 'hours';
  // Specifications name their timers in capitals.
  return properties || /^[A-Z]/.test(key) ? 'timers' : 'others';
}

function Weekdays(control: Control): ReactNode {
  const format = useFormat();
  // 2024 began on a Monday, which is day 1.
  const options = [1, 2, 3, 4, 5, 6, 7].map(
    (day) => [day, format.day(`2024-01-0${day}`, { weekday: 'long' })] as const,
  );
  return <Several {...control} required options={options} />;
}

function SettingsForm({ saved }: { saved: Settings }): ReactNode {
  const [t, c, w, timerName] = [useTexts(texts), useTexts(common), useTexts(words), useTimerName()];
  const [schema, editable] = [useBodySchema('PUT /{country}/settings'), useViewer().role === 'administrator'];
  // A timer that is a bare figure needs words that give its unit.
  const timers = Object.keys(useProfile()?.labels.timers ?? {})
    .filter((timer) => schema.properties?.[timer]?.properties)
    .map((timer) => [timer, timerName(timer)] as const);
  const allWords = useCountryWords({ ...Object.fromEntries(timers), ...w });
  const fieldsIn = (section: Section): [string, Schema][] =>
    Object.entries(schema.properties ?? {}).filter(([key, one]) => sectionOf(key, one) === section);
  const [draft, setDraft] = useState<{ opened: Settings; value: Settings }>();
  const { opened, value } = draft ?? { opened: saved, value: saved };
  const save = useAction(
    async (api, sent: Settings) =>
      api.put('/{country}/settings', {
        body: withChanges<Settings>(opened, sent, await api.get('/{country}/settings')),
      }),
    // The user may have typed on while it was being saved.
    (now, sent) => setDraft((last) => ({ opened: now, value: withChanges<Settings>(sent, last?.value ?? sent, now) })),
  );

  const sections = (['hours', 'timers', 'others'] as const)
    .filter((section) => fieldsIn(section).length > 0)
    .map((section) => (
      <Card key={section} title={t[section]}>
        <fieldset disabled={!editable} className={`settings ${section}`}>
          <SchemaFields
            schema={{ properties: Object.fromEntries(fieldsIn(section)) }}
            words={allWords}
            controls={{ weekdays: (control) => <Weekdays {...control} /> }}
            value={value}
            onChange={(next) => (save.isPending || save.reset(), setDraft({ opened, value: next }))}
          />
        </fieldset>
      </Card>
    ));
  if (!editable) return sections;
  return (
    <div className="long-form">
      <Form
        action={save}
        onSubmit={() => save.mutate(value)}
        beside={<span role="status">{save.isSuccess && <Badge tone="good">{c.saved}</Badge>}</span>}
      >
        {sections}
      </Form>
    </div>
  );
}

export function SettingsPage(): ReactNode {
  const t = useTexts(texts);
  return (
    <>
      <PageHeader title={t.title} lead={t.lead(useFormat().zone.replaceAll('_', ' '))} />
      <Loaded from={useGet('/{country}/settings')}>{(saved) => <SettingsForm saved={saved} />}</Loaded>
    </>
  );
}
