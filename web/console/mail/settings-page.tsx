import { useState, type ReactNode } from 'react';
import {
  Badge,
  Card,
  common,
  Confirm,
  defineTexts,
  Dialog,
  Facts,
  Loaded,
  Notice,
  PageHeader,
  SchemaForm,
  useAction,
  useBodySchema,
  useGet,
  useTexts,
  type Answer,
  type Body,
} from '../kit.ts';

export const texts = defineTexts({
  title: ['Ajustes de correo', 'Mail settings'],
  relay: ['Servidor de salida', 'Relay'],
  'relay?': [
    'El servidor SMTP que recibe todo el correo dirigido a otros lugares.',
    'The SMTP server that takes all mail for elsewhere.',
  ],
  noRelay: [
    'No hay ninguno, así que solo se puede escribir a los buzones de aquí.',
    "There is none, so mail can only go to this hub's mailboxes.",
  ],
  set: ['Configurar', 'Set the relay'],
  removing: [
    'Se rechazará el correo nuevo hacia otros lugares. El que está en cola espera.',
    'New mail for elsewhere will be refused. What is queued waits.',
  ],
  host: ['Servidor', 'Host'],
  port: ['Puerto', 'Port'],
  security: ['Seguridad', 'Security'],
  'security=starttls': ['STARTTLS', 'STARTTLS'],
  'security=tls': ['TLS', 'TLS'],
  'security=none': ['Ninguna', 'None'],
  user: ['Usuario', 'User'],
  password: ['Contraseña', 'Password'],
  'password?': ['Nunca se muestra. Escríbala con cada cambio.', 'It is never shown. Type it with each change.'],
  ca: ['Su autoridad, en PEM', 'Its authority, in PEM'],
  service: ['Nombres y límites', 'Names and limits'],
  hostnames: ['Nombres del servidor', "The hub's host names"],
  'hostnames?': [
    'Para su certificado. El primero es su nombre en SMTP.',
    'For its certificate. The first is its name in SMTP.',
  ],
  domains: ['Dominios propios', 'Local domains'],
  'domains?': [
    'El correo a una dirección desconocida en ellos se rechaza.',
    'Mail to an unknown address in one is refused.',
  ],
  connections: ['Conexiones por proceso', 'Connections a process'],
  connectionsAMailbox: ['Conexiones por buzón', 'Connections a mailbox'],
  docomoCommandsASecond: ['Comandos por segundo, en docomo', 'Commands a second, for docomo'],
  docomoProtected: ['Mensajes protegidos, en docomo', 'Protected messages, for docomo'],
  maintenance: ['Mantenimiento: docomo rechaza IDLE', 'Maintenance: docomo refuses IDLE'],
});

function Relay({ relay }: Pick<Answer<'get', '/mail/settings'>, 'relay'>): ReactNode {
  const [t, c, schema] = [useTexts(texts), useTexts(common), useBodySchema('PUT /mail/relay')];
  const [step, setStep] = useState<'set' | 'remove'>();
  const close = (): void => setStep(undefined);
  const save = useAction((api, body: Body<'put', '/mail/relay'>) => api.put('/mail/relay', { body }), close);
  const remove = useAction((api) => api.delete('/mail/relay'));
  return (
    <Card
      title={t.relay}
      lead={t['relay?']}
      actions={
        <>
          {relay && (
            <button type="button" onClick={() => setStep('remove')}>
              {c.remove}
            </button>
          )}
          <button type="button" onClick={() => (save.reset(), setStep('set'))}>
            {relay ? c.edit : t.set}
          </button>
        </>
      }
    >
      {relay ? (
        <Facts
          facts={[
            [t.host, relay.host],
            [t.port, relay.port],
            [t.security, t[`security=${relay.security}`]],
            [t.user, relay.user],
          ]}
        />
      ) : (
        <Notice>{t.noRelay}</Notice>
      )}
      {step === 'set' && (
        <Dialog title={t.relay} onClose={close}>
          <SchemaForm schema={schema} initial={relay} words={t} action={save} onSubmit={save.mutate} onCancel={close} />
        </Dialog>
      )}
      {step === 'remove' && (
        <Confirm title={t.relay} confirm={c.remove} danger action={remove} onClose={close}>
          <p>{t.removing}</p>
        </Confirm>
      )}
    </Card>
  );
}

export function SettingsPage(): ReactNode {
  const [t, c, schema] = [useTexts(texts), useTexts(common), useBodySchema('PUT /mail/settings')];
  const save = useAction((api, body: Body<'put', '/mail/settings'>) => api.put('/mail/settings', { body }));
  return (
    <>
      <PageHeader title={t.title} />
      <Loaded from={useGet('/mail/settings')}>
        {(settings) => (
          <>
            <Relay relay={settings.relay} />
            <Card title={t.service}>
              <SchemaForm
                schema={schema}
                initial={settings}
                words={t}
                action={save}
                onSubmit={save.mutate}
                beside={<span role="status">{save.isSuccess && <Badge tone="good">{c.saved}</Badge>}</span>}
              />
            </Card>
          </>
        )}
      </Loaded>
    </>
  );
}
