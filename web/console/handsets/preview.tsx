import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Card, defineTexts, Empty, Loaded, SelectField, useApi, useGet, useTexts } from '../kit.ts';
import { deviceName } from './devices.tsx';
import type { Subscriber } from './states.tsx';

const texts = defineTexts({
  title: ['Vista previa', 'Preview'],
  lead: ['El documento que recibiría ahora, sin su token.', 'The document that it would get now, without its token.'],
  device: ['Para', 'For'],
  newDevice: ['Un teléfono nuevo', 'A new phone'],
  app: ['Aplicación', 'App'],
  usual: ['Las predeterminadas', 'The default ones'],
  barred: ['Está vetado: recibiría un 403 y ningún documento.', 'It is barred, so it would get 403 and no document.'],
});

export function Preview({ subscriber, tenant }: { subscriber: Subscriber; tenant: string }): ReactNode {
  const [t, api, apps] = [useTexts(texts), useApi(), useGet('/spdc/apps', { query: { tenant } }).data?.apps ?? []];
  const [chosen, setChosen] = useState({ device: '', app: '' });
  // It may have been forgotten since it was chosen.
  const device = subscriber.devices.find(({ id }) => id === chosen.device);
  const isBarred = [subscriber.state, device?.state].includes('barred');
  const input = { path: { imsi: subscriber.id }, query: { tenant, device: device?.id, app: chosen.app || undefined } };
  const document = useQuery({
    queryKey: [api.scope, 'preview', input],
    queryFn: async () => (await api.blob('/spdc/subscribers/{imsi}/preview', input)).text(),
    enabled: !isBarred,
  });
  return (
    <Card title={t.title} lead={t.lead}>
      <div className="row">
        <SelectField
          label={t.device}
          options={[['', t.newDevice], ...subscriber.devices.map((one) => [one.id, deviceName(one)] as const)]}
          value={device?.id ?? ''}
          onChange={(device) => setChosen({ ...chosen, device })}
        />
        <SelectField
          label={t.app}
          options={[['', t.usual], ...apps.map(({ appId }) => [appId, appId] as const)]}
          value={chosen.app}
          onChange={(app) => setChosen({ ...chosen, app })}
        />
      </div>
      {isBarred ? <Empty>{t.barred}</Empty> : <Loaded from={document}>{(xml) => <pre>{xml}</pre>}</Loaded>}
    </Card>
  );
}
