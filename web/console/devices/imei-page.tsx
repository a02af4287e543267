import { useState, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import {
  Badge,
  Card,
  common,
  defineTexts,
  Facts,
  Instant,
  Loaded,
  PageHeader,
  SearchForm,
  Table,
  useGet,
  useTexts,
  type Answer,
  type Column,
} from '../kit.ts';
import { FlagDialog, type Flag } from './flag-dialog.tsx';
import { nameOf, useOrganisations } from './owners.tsx';
import { useReason } from './reasons.ts';

const texts = defineTexts({
  title: ['Consultar un IMEI', 'Look up an IMEI'],
  lead: [
    'Si un equipo está bloqueado, por quién y por qué. Marque *#06# en él para ver su IMEI.',
    'Whether a handset is blocked, by whom and why. Dial *#06# on it to see its IMEI.',
  ],
  digits: ['Debe tener de 14 a 16 dígitos.', 'It must have 14 to 16 digits.'],
  BLACKLISTED: ['Bloqueado', 'Blocked'],
  GREYLISTED: ['En la lista gris', 'On the grey list'],
  WHITELISTED: ['Sin bloqueo', 'Not blocked'],
  handset: ['Equipo', 'Handset'],
  unknown: ['Su TAC no está en la lista', 'Its TAC is not on the list'],
  flag: ['Reportar', 'Flag'],
  unflag: ['Retirar', 'Unflag'],
  flags: ['Reportes vigentes', 'Flags that stand'],
  noFlags: ['Ninguna organización lo tiene reportado.', 'No organisation has it flagged.'],
  history: ['Historial', 'History'],
  noHistory: ['Nunca ha sido reportado.', 'It has never been flagged.'],
  isCut: ['Se omiten los registros más antiguos.', 'The oldest records are left out.'],
  at: ['Fecha', 'When'],
  action: ['Acción', 'Action'],
  insert: ['Alta', 'Inserted'],
  remove: ['Baja', 'Removed'],
  age: ['Caducó', 'Aged'],
  grey: ['Lista gris', 'Grey list'],
  organisation: ['Organización', 'Organisation'],
  reason: ['Motivo', 'Reason'],
  notes: ['Notas', 'Notes'],
  origin: ['Origen', 'Origin'],
  direct: ['Consola o API', 'Console or API'],
  ageing: ['Caducidad automática', 'Ageing'],
  line: ['línea', 'line'],
});

const TONES = { BLACKLISTED: 'bad', GREYLISTED: 'warning', WHITELISTED: 'good' } as const;

function Handset({ device }: { device: Answer<'get', '/devices/imeis/{imei}'> }): ReactNode {
  const [t, c, reason] = [useTexts(texts), useTexts(common), useReason()];
  const { all = [], owners = [] } = useOrganisations().data ?? {};
  const [changing, setChanging] = useState<{ flag?: Flag }>();
  const free = owners.filter(({ id }) => !device.flags.some(({ organisation }) => organisation === id));
  const ownerOf = (flag: Flag) => owners.filter(({ id }) => id === flag.organisation);
  const at: Column<Flag> = { header: t.at, cell: (one) => <Instant at={one.at} /> };
  const particulars: Column<Flag>[] = [
    {
      header: t.organisation,
      cell({ organisation }) {
        const known = all.find(({ id }) => id === organisation);
        return known ? nameOf(known) : organisation;
      },
    },
    {
      header: t.reason,
      cell: (one) => (
        <>
          {reason(one.reason)} {one.list === 'G' && <Badge>{t.grey}</Badge>} {one.agedAt && <Badge>{t.age}</Badge>}
        </>
      ),
    },
    {
      header: t.notes,
      cell: ({ clarify, source, comments }) => [clarify, source, comments].filter(Boolean).join(' · '),
    },
  ];
  return (
    <>
      <Card
        title={`IMEI ${device.imei}`}
        actions={
          free.length > 0 && (
            <button type="button" onClick={() => setChanging({})}>
              {t.flag}
            </button>
          )
        }
      >
        <Facts
          facts={[
            [c.state, <Badge tone={TONES[device.status]}>{t[device.status]}</Badge>],
            [t.handset, device.maker ? `${device.maker} ${device.model}` : t.unknown],
            ['TAC', device.imei.slice(0, 8)],
          ]}
        />
      </Card>
      <Card title={t.flags}>
        <Table<Flag>
          label={t.flags}
          rows={device.flags}
          empty={t.noFlags}
          columns={[
            at,
            ...particulars,
            {
              header: c.actions,
              kind: 'actions',
              cell: (flag) =>
                ownerOf(flag).length > 0 && (
                  <button type="button" onClick={() => setChanging({ flag })}>
                    {t.unflag}
                  </button>
                ),
            },
          ]}
        />
      </Card>
      <Card title={t.history} lead={device.historyIsCut && t.isCut}>
        <Table<Flag>
          label={t.history}
          rows={device.history?.toReversed()}
          pageSize={50}
          empty={t.noHistory}
          columns={[
            at,
            {
              header: t.action,
              cell: ({ action }) => <Badge tone={action === 'insert' ? 'bad' : 'good'}>{t[action]}</Badge>,
            },
            ...particulars,
            {
              header: t.origin,
              cell: ({ file, line }) =>
                file.endsWith('.UPD')
                  ? `${file}, ${t.line}\u00a0${line}`
                  : file.replace(/^json by (.*)/, `${t.direct} ($1)`).replace(/^ageing$/, t.ageing),
            },
          ]}
        />
      </Card>
      {changing && (
        <FlagDialog
          imei={device.imei}
          flag={changing.flag}
          owners={changing.flag ? ownerOf(changing.flag) : free}
          onClose={() => setChanging(undefined)}
        />
      )}
    </>
  );
}

export function ImeiPage(): ReactNode {
  const [t, [query, setQuery]] = [useTexts(texts), useSearchParams()];
  const imei = query.get('imei') ?? '';
  const device = useGet(
    '/devices/imeis/{imei}',
    { path: { imei }, query: { history: 'true' } },
    { enabled: imei !== '' },
  );
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <SearchForm
          label="IMEI"
          inputMode="numeric"
          value={imei}
          read={(text) => /^\d{14,16}$/.exec(text.replace(/[\s/-]/g, ''))?.[0]}
          fault={t.digits}
          onSearch={(next) => (next === imei ? void device.refetch() : setQuery({ imei: next }))}
        />
      </Card>
      {imei && <Loaded from={device}>{(found) => <Handset key={imei} device={found} />}</Loaded>}
    </>
  );
}
