import { useState, type ReactNode } from 'react';
import { Card, common, Confirm, defineTexts, Instant, Table, useAction, useTexts } from '../kit.ts';
import { StateBadge, StateDialog, type State, type Subscriber } from './states.tsx';
import { methods } from './trace.tsx';

type Device = Subscriber['devices'][number];

const texts = defineTexts({
  title: ['Dispositivos', 'Devices'],
  none: ['Ningún dispositivo se ha autenticado todavía.', 'No device has proved itself yet.'],
  device: ['Dispositivo', 'Device'],
  apps: ['Aplicaciones', 'Apps'],
  proved: ['Autenticado', 'Proved'],
  change: ['Cambiar estado', 'Change state'],
  forget: ['Olvidar', 'Forget'],
  forgetLead: [
    'Su token se revoca, y tendrá que autenticarse de nuevo.',
    'Its token is revoked, and it must prove itself again.',
  ],
});

export const deviceName = ({ name, vendor, model, id }: Device): string =>
  name ?? ([vendor, model].filter(Boolean).join(' ') || id);

export function Devices({ subscriber, tenant }: { subscriber: Subscriber; tenant: string }): ReactNode {
  const [t, c, method] = [useTexts(texts), useTexts(common), useTexts(methods)];
  const [open, setOpen] = useState<{ dialog: 'state' | 'forget'; device: Device }>();
  const address = { path: { imsi: subscriber.id, device: open?.device.id ?? '' }, query: { tenant } };
  const setState = useAction((api, state: State) =>
    api.patch('/spdc/subscribers/{imsi}/devices/{device}', { ...address, body: { state } }),
  );
  const forget = useAction(
    async (api) => void (await api.delete('/spdc/subscribers/{imsi}/devices/{device}', address)),
  );
  const onClose = (): void => setOpen(undefined);
  return (
    <Card title={t.title}>
      <Table
        label={t.title}
        rows={subscriber.devices}
        rowKey={({ id }) => id}
        empty={t.none}
        columns={[
          {
            header: t.device,
            cell: (one) => (
              <>
                {deviceName(one)}
                <p className="hint">
                  {[one.imei && `IMEI ${one.imei}`, one.client, one.server].filter(Boolean).join(' · ')}
                </p>
              </>
            ),
          },
          { header: c.state, cell: ({ state }) => <StateBadge state={state} /> },
          { header: t.apps, cell: ({ apps }) => apps.join(', ') },
          {
            header: t.proved,
            cell: ({ provedAt, provedBy }) => (
              <>
                <Instant at={provedAt} />
                <p className="hint">{method[provedBy]}</p>
              </>
            ),
          },
          {
            header: c.actions,
            kind: 'actions',
            cell: (device) => (
              <>
                <button type="button" onClick={() => setOpen({ dialog: 'state', device })}>
                  {t.change}
                </button>
                <button type="button" onClick={() => setOpen({ dialog: 'forget', device })}>
                  {t.forget}
                </button>
              </>
            ),
          },
        ]}
      />
      {open?.dialog === 'state' && (
        <StateDialog title={deviceName(open.device)} state={open.device.state} action={setState} onClose={onClose} />
      )}
      {open?.dialog === 'forget' && (
        <Confirm danger title={deviceName(open.device)} confirm={t.forget} action={forget} onClose={onClose}>
          <p>{t.forgetLead}</p>
        </Confirm>
      )}
    </Card>
  );
}
