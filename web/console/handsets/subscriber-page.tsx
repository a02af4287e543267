import { useState, type ReactNode } from 'react';
import { useLocation, useParams } from 'wouter';
import {
  Card,
  Checkbox,
  common,
  Confirm,
  defineTexts,
  Facts,
  Loaded,
  Notice,
  PageHeader,
  useAction,
  useGet,
  useTexts,
} from '../kit.ts';
import { Devices } from './devices.tsx';
import { Preview } from './preview.tsx';
import { StateBadge, StateDialog, type State, type Subscriber } from './states.tsx';
import { SubscriberDialog, subscriberWords } from './subscriber-dialog.tsx';
import { linkTo, useTenant } from './tenant.tsx';
import { Trace, TRACE_MS } from './trace.tsx';

const texts = defineTexts({
  subscribers: ['Suscriptores', 'Subscribers'],
  subscriber: ['Suscriptor', 'Subscriber'],
  tenant: ['Inquilino', 'Tenant'],
  keys: ['Claves de la SIM', "SIM's keys"],
  changeState: ['Cambiar estado', 'Change state'],
  trigger: ['Enviar SMS de activación', 'Send a trigger'],
  triggerLead: [
    'Un SMS invisible hace que el teléfono vuelva a pedir su configuración.',
    'An unseen SMS makes the phone ask for its settings again.',
  ],
  resend: [
    'Enviar el documento completo, aunque nada haya cambiado',
    'Send the whole document, even if nothing has changed',
  ],
  send: ['Enviar', 'Send'],
  sent: [
    (to: string) => `El SMS de activación va en camino a ${to}.`,
    (to: string) => `The trigger is on its way to ${to}.`,
  ],
  remove: ['Eliminar', 'Delete'],
  removeLead: [
    'Se eliminan el suscriptor, sus claves, dispositivos y solicitudes. No se puede deshacer.',
    'The subscriber goes, with its keys, devices and trace. This cannot be undone.',
  ],
  trace: ['Solicitudes recientes', 'Trace'],
});

function Details({ subscriber, tenant }: { subscriber: Subscriber; tenant: string }): ReactNode {
  const [t, c, words, [, navigate]] = [useTexts(texts), useTexts(common), useTexts(subscriberWords), useLocation()];
  const [open, setOpen] = useState<'edit' | 'state' | 'trigger' | 'remove'>();
  const [resend, setResend] = useState(false);
  const [sentTo, setSentTo] = useState<string>();
  const [address, onClose] = [{ path: { imsi: subscriber.id }, query: { tenant } }, () => setOpen(undefined)];
  const setState = useAction((api, state: State) =>
    api.put('/spdc/subscribers/{imsi}', { ...address, body: { state } }),
  );
  const trigger = useAction(async (api) =>
    setSentTo((await api.post('/spdc/subscribers/{imsi}/trigger', { ...address, body: { resend } })).to),
  );
  const remove = useAction(
    async (api) => void (await api.delete('/spdc/subscribers/{imsi}', address)),
    () => navigate(linkTo('/subscribers', tenant)),
  );
  const buttons = [
    ['edit', c.edit],
    ['state', t.changeState],
    ['trigger', t.trigger],
    ['remove', t.remove],
  ] as const;
  return (
    <Card
      title={t.subscriber}
      actions={buttons.map(([dialog, label]) => (
        <button key={dialog} type="button" onClick={() => setOpen(dialog)}>
          {label}
        </button>
      ))}
    >
      {sentTo && <Notice tone="good">{t.sent(sentTo)}</Notice>}
      <Facts
        facts={[
          [c.state, <StateBadge state={subscriber.state} />],
          [words.msisdn, subscriber.msisdn],
          [words.sipUri, subscriber.sipUri],
          [words.impi, subscriber.impi],
          [t.keys, subscriber.hasSimKeys ? c.yes : c.no],
          [t.tenant, tenant],
          ...Object.entries(subscriber.values).map(([name, value]) => [`values.${name}`, value] as const),
        ]}
      />
      {open === 'edit' && <SubscriberDialog tenant={tenant} before={subscriber} onSaved={onClose} onClose={onClose} />}
      {open === 'state' && (
        <StateDialog title={t.changeState} state={subscriber.state} action={setState} onClose={onClose} />
      )}
      {open === 'trigger' && (
        <Confirm title={t.trigger} confirm={t.send} action={trigger} onClose={onClose}>
          <p>{t.triggerLead}</p>
          <Checkbox label={t.resend} value={resend} onChange={setResend} />
        </Confirm>
      )}
      {open === 'remove' && (
        <Confirm danger title={`${t.remove} ${subscriber.id}`} confirm={t.remove} action={remove} onClose={onClose}>
          <p>{t.removeLead}</p>
        </Confirm>
      )}
    </Card>
  );
}

export function SubscriberPage(): ReactNode {
  const [t, [tenant], { imsi = '' }] = [useTexts(texts), useTenant(), useParams()];
  const address = { path: { imsi }, query: { tenant } };
  const found = useGet('/spdc/subscribers/{imsi}', address, { everyMs: TRACE_MS });
  const trace = useGet('/spdc/subscribers/{imsi}/trace', address, { everyMs: TRACE_MS });
  return (
    <>
      <PageHeader title={imsi} back={{ href: linkTo('/subscribers', tenant), label: t.subscribers }} />
      <Loaded from={found}>
        {(subscriber) => (
          <>
            <Details subscriber={subscriber} tenant={tenant} />
            <Devices subscriber={subscriber} tenant={tenant} />
            <Card title={t.trace}>
              <Trace label={t.trace} from={trace} />
            </Card>
            <Preview subscriber={subscriber} tenant={tenant} />
          </>
        )}
      </Loaded>
    </>
  );
}
