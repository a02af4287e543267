import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  Confirm,
  Dialog,
  Facts,
  Loaded,
  Notice,
  PageHeader,
  SchemaForm,
  useAction,
  useBodySchema,
  useGet,
  useHas,
  useTexts,
  wordFor,
} from '../kit.ts';
import { texts, words } from './pin-delivery-texts.ts';
import { NewSecretButton, SecretDialog } from './secrets.tsx';

const CHANNELS = ['sms', 'voice'] as const;

interface Props {
  readonly channel: (typeof CHANNELS)[number];
  readonly settings?: Readonly<Record<string, unknown>>;
}

function Settings({ settings = {} }: Pick<Props, 'settings'>): ReactNode {
  const [w, c] = [useTexts(words), useTexts(common)];
  function shown(key: string, value: unknown): string {
    if (typeof value === 'boolean') return value ? c.yes : c.no;
    if (typeof value === 'object' && value !== null) return Object.values(value).join(', ');
    return wordFor(w, `${key}=${String(value)}`) ?? String(value);
  }
  return <Facts facts={Object.entries(settings).map(([key, value]) => [wordFor(w, key) ?? key, shown(key, value)])} />;
}

function Channel({ channel, settings }: Props): ReactNode {
  const route = `/{country}/pin-delivery/${channel}`;
  const [t, w, c, has, schema] = [
    useTexts(texts),
    useTexts(words),
    useTexts(common),
    useHas(),
    useBodySchema(`PUT ${route}`),
  ];
  const [open, setOpen] = useState<'form' | 'removal'>();
  const close = (): void => setOpen(undefined);
  const save = useAction((api, body: object) => api.call<{ secret?: string }>('put', route, { body }), close);
  const remove = useAction((api) => api.call('delete', route));
  // The hub says only whether there is a group of credentials, such as `tls`.
  const initial = settings && Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== false));

  return (
    <Card
      title={t[channel]}
      actions={
        <>
          <button type="button" onClick={() => (save.reset(), setOpen('form'))}>
            {settings ? c.edit : t.set}
          </button>
          {settings && has(`POST ${route}/secret`) && <NewSecretButton route={`${route}/secret`} />}
          {settings && (
            <button type="button" onClick={() => setOpen('removal')}>
              {c.remove}
            </button>
          )}
        </>
      }
    >
      {settings ? <Settings settings={settings} /> : <p className="muted">{t.unset}</p>}
      {open === 'form' && (
        <Dialog wide title={t[channel]} onClose={close}>
          {settings && <Notice tone="warning">{t.retype}</Notice>}
          <SchemaForm
            schema={schema}
            initial={initial}
            words={w}
            action={save}
            onSubmit={save.mutate}
            onCancel={close}
          />
        </Dialog>
      )}
      {open === 'removal' && (
        <Confirm title={t[channel]} confirm={c.remove} danger action={remove} onClose={close}>
          <p>{t.removal}</p>
        </Confirm>
      )}
      {save.data?.secret && <SecretDialog title={t[channel]} secret={save.data.secret} onClose={save.reset} />}
    </Card>
  );
}

export function PinDeliveryPage(): ReactNode {
  const [t, has] = [useTexts(texts), useHas()];
  const channels = CHANNELS.filter((channel) => has(`PUT /{country}/pin-delivery/${channel}`));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Loaded from={useGet('/{country}/pin-delivery')}>
        {(all) => channels.map((channel) => <Channel key={channel} channel={channel} settings={all[channel]} />)}
      </Loaded>
    </>
  );
}
