import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  Confirm,
  defineTexts,
  Dialog,
  Form,
  Loaded,
  PageHeader,
  Table,
  TextField,
  useAction,
  useApi,
  useFormat,
  useGet,
  useTexts,
} from '../kit.ts';
import { TenantField, useTenant } from './tenant.tsx';

const texts = defineTexts({
  title: ['Plantillas', 'Templates'],
  lead: [
    'La configuración de cada aplicación. Un cambio vale desde la siguiente solicitud.',
    "Each app's settings. A change holds from the next request.",
  ],
  add: ['Agregar plantilla', 'Add a template'],
  none: [
    'Todavía no hay plantillas, así que los teléfonos no reciben ninguna aplicación.',
    'There are no templates yet, so phones get no app.',
  ],
  app: ['Aplicación', 'App'],
  appHint: ['Como ap2002, o urn:oma:mo:ext-3gpp-ims:1.0.', 'Such as ap2002, or urn:oma:mo:ext-3gpp-ims:1.0.'],
  exists: ['Esa aplicación ya tiene plantilla.', 'That app has a template already.'],
  size: ['Tamaño', 'Size'],
  template: ['Plantilla', 'Template'],
  placeholders: ['Un valor puede llevar:', 'A value may hold:'],
  fallback: ['El texto tras | se usa cuando no hay valor.', 'The text after | is used where there is no value.'],
  remove: ['Eliminar', 'Delete'],
  removeLead: [
    'Los dispositivos que la tienen recibirán una configuración sin ella.',
    'Each device that has it will get settings without it.',
  ],
});

const PLACEHOLDERS =
  'msisdn msisdnDigits imsi impi sipUri mcc mnc homeDomain imei deviceType deviceName deviceVendor deviceModel values.NAME|text';
const BLANK = `<characteristic type="APPLICATION">
  <parm name="Public_user_identity" value="tel:{{msisdn}}"/>
</characteristic>
`;

interface Props {
  readonly tenant: string;
  /** Empty for a new one. */
  readonly appId: string;
  readonly taken: readonly string[];
  readonly onClose: () => void;
}

function TemplateForm({ tenant, appId: given, taken, onClose, xml: stored }: Props & { xml: string }): ReactNode {
  const t = useTexts(texts);
  const [appId, setAppId] = useState(given);
  const [xml, setXml] = useState(stored);
  const save = useAction(async (api) => {
    if (!given && taken.includes(appId)) throw new Error(t.exists);
    const headers = { 'content-type': 'application/xml; charset=utf-8' };
    await api.call('put', '/spdc/apps/{appId}', { path: { appId }, query: { tenant }, body: new Blob([xml]), headers });
  }, onClose);
  const hint = (
    <>
      {t.placeholders} <code>{PLACEHOLDERS.replace(/\S+/g, '{{$&}}')}</code>. {t.fallback}
    </>
  );
  return (
    <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
      {!given && <TextField label={t.app} name="appId" hint={t.appHint} required value={appId} onChange={setAppId} />}
      <TextField
        label={t.template}
        className="mono"
        rows={16}
        spellCheck={false}
        required
        hint={hint}
        value={xml}
        onChange={setXml}
      />
    </Form>
  );
}

function Editor(props: Props): ReactNode {
  const [t, api, { tenant, appId }] = [useTexts(texts), useApi(), props];
  const stored = useQuery({
    queryKey: [api.scope, 'template', tenant, appId],
    queryFn: async () =>
      appId ? (await api.blob('/spdc/apps/{appId}', { path: { appId }, query: { tenant } })).text() : BLANK,
    // An old copy must never be what is edited.
    gcTime: 0,
  });
  return (
    <Dialog wide title={appId || t.add} onClose={props.onClose}>
      <Loaded from={stored}>{(xml) => <TemplateForm {...props} xml={xml} />}</Loaded>
    </Dialog>
  );
}

export function TemplatesPage(): ReactNode {
  const [t, c, format, [tenant]] = [useTexts(texts), useTexts(common), useFormat(), useTenant()];
  const list = useGet('/spdc/apps', { query: { tenant } });
  const [open, setOpen] = useState<{ dialog: 'edit' | 'remove'; appId: string }>();
  const remove = useAction(
    async (api) => void (await api.delete('/spdc/apps/{appId}', { path: { appId: open!.appId }, query: { tenant } })),
  );
  const [apps, onClose] = [list.data?.apps, () => setOpen(undefined)];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setOpen({ dialog: 'edit', appId: '' })}>
          {t.add}
        </button>
      </PageHeader>
      <TenantField />
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={apps}
          rowKey={({ appId }) => appId}
          empty={t.none}
          columns={[
            { header: t.app, cell: ({ appId }) => <span className="mono">{appId}</span> },
            { header: t.size, kind: 'number', cell: ({ bytes }) => format.bytes(bytes) },
            {
              header: c.actions,
              kind: 'actions',
              cell: ({ appId }) => (
                <>
                  <button type="button" onClick={() => setOpen({ dialog: 'edit', appId })}>
                    {c.edit}
                  </button>
                  <button type="button" onClick={() => setOpen({ dialog: 'remove', appId })}>
                    {t.remove}
                  </button>
                </>
              ),
            },
          ]}
        />
      </Card>
      {open?.dialog === 'edit' && apps && (
        <Editor tenant={tenant} appId={open.appId} taken={apps.map(({ appId }) => appId)} onClose={onClose} />
      )}
      {open?.dialog === 'remove' && (
        <Confirm danger title={`${t.remove} ${open.appId}`} confirm={t.remove} action={remove} onClose={onClose}>
          <p>{t.removeLead}</p>
        </Confirm>
      )}
    </>
  );
}
