import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import {
  ApiError,
  Card,
  common,
  defineTexts,
  Form,
  PageHeader,
  Table,
  TextField,
  useAction,
  usePaged,
  useTexts,
  type Api,
} from '../kit.ts';
import { StateBadge, type Subscriber } from './states.tsx';
import { SubscriberDialog, subscriberWords } from './subscriber-dialog.tsx';
import { linkTo, TenantField, useTenant } from './tenant.tsx';

const texts = defineTexts({
  title: ['Suscriptores', 'Subscribers'],
  import: ['Importar', 'Import'],
  find: ['IMSI, número o URI SIP', 'IMSI, number or SIP URI'],
  missing: [
    'Ningún suscriptor lo tiene. Escriba un número con su código de país.',
    'No subscriber has it. Write a number with its country code.',
  ],
  none: [
    'Todavía no hay suscriptores. Agregue uno o importe un archivo.',
    'There are no subscribers yet. Add one, or import a file.',
  ],
  devices: ['Dispositivos', 'Devices'],
});

/** Digits alone may be an IMSI or a number, so both are tried. */
async function find(api: Api, tenant: string, typed: string): Promise<Subscriber | undefined> {
  const nothing = (error: Error) =>
    error instanceof ApiError && [400, 404].includes(error.status) ? undefined : Promise.reject(error);
  const byAlias = (alias: { msisdn: string } | { sipUri: string }) =>
    api.get('/spdc/subscribers', { query: { tenant, ...alias } }).then(({ subscribers }) => subscribers[0], nothing);
  if (typed.includes('@')) return byAlias({ sipUri: /^sips?:/i.test(typed) ? typed : `sip:${typed}` });
  const byId = /^[a-z\d][\w.-]*$/i.test(typed)
    ? await api
        .get('/spdc/subscribers/{imsi}', { path: { imsi: typed.toLowerCase() }, query: { tenant } })
        .catch(nothing)
    : undefined;
  return byId ?? byAlias({ msisdn: `+${typed.replace(/\D/g, '')}` });
}

export function SubscribersPage(): ReactNode {
  const [t, c, words, [tenant], [, navigate]] = [
    useTexts(texts),
    useTexts(common),
    useTexts(subscriberWords),
    useTenant(),
    useLocation(),
  ];
  const [typed, setTyped] = useState('');
  const [adding, setAdding] = useState(false);
  const list = usePaged('/spdc/subscribers', { query: { tenant, limit: 50 } }, ({ subscribers }) => subscribers);
  const linkOf = ({ id }: Subscriber): string => linkTo(`/subscribers/${id}`, tenant);
  const search = useAction(
    async (api) => (await find(api, tenant, typed.trim())) ?? Promise.reject(new Error(t.missing)),
    (found) => navigate(linkOf(found)),
  );
  return (
    <>
      <PageHeader title={t.title}>
        <Link className="button" href={linkTo('/import', tenant)}>
          {t.import}
        </Link>
        <button type="button" className="primary" onClick={() => setAdding(true)}>
          {words.add}
        </button>
      </PageHeader>
      <TenantField />
      <Card>
        <Form inline action={search} submit={c.search} onSubmit={() => search.mutate()}>
          <TextField label={t.find} required value={typed} onChange={setTyped} />
        </Form>
        <Table
          label={t.title}
          from={list}
          rows={list.data}
          rowKey={({ id }) => id}
          empty={t.none}
          columns={[
            {
              header: words.imsi,
              cell: (one) => (
                <Link className="mono" href={linkOf(one)}>
                  {one.id}
                </Link>
              ),
            },
            { header: words.msisdn, cell: ({ msisdn, sipUri }) => msisdn ?? sipUri },
            { header: c.state, cell: ({ state }) => <StateBadge state={state} /> },
            { header: t.devices, kind: 'number', cell: ({ devices }) => devices.length },
          ]}
        />
      </Card>
      {adding && (
        <SubscriberDialog
          tenant={tenant}
          onSaved={(saved) => navigate(linkOf(saved))}
          onClose={() => setAdding(false)}
        />
      )}
    </>
  );
}
