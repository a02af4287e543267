import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  Confirm,
  defineTexts,
  Dialog,
  PageHeader,
  SchemaForm,
  Table,
  useAction,
  useGet,
  useTexts,
  type Schema,
} from '../kit.ts';
import { SettingDialog } from './setting-dialog.tsx';
import { settingWords } from './setting-words.ts';
import { DEFAULT_TENANT, TenantField, useTenant } from './tenant.tsx';

const texts = defineTexts({
  title: ['Inquilinos', 'Tenants'],
  lead: [
    'Cada inquilino tiene sus propios hosts, suscriptores y plantillas. «default» atiende cualquier otro host.',
    'Each tenant has its own hosts, subscribers and templates. “default” answers any other host.',
  ],
  add: ['Agregar inquilino', 'Add a tenant'],
  tenant: ['Nombre', 'Name'],
  'tenant?': ['Minúsculas, dígitos y guiones.', 'Lower-case letters, digits and hyphens.'],
  exists: ['Ese inquilino ya existe.', 'That tenant exists already.'],
  settingsOf: [(of: string) => `Ajustes de ${of}`, (of: string) => `Settings of ${of}`],
  setting: ['Ajuste', 'Setting'],
  all: ['Todas', 'All'],
  value: ['Valor', 'Value'],
  remove: ['Eliminar', 'Delete'],
  removeLead: [
    'Solo se puede eliminar un inquilino sin suscriptores ni plantillas.',
    'Only a tenant with no subscribers and no templates can be deleted.',
  ],
});

const NEW_TENANT: Schema = {
  properties: { tenant: { type: 'string' }, hosts: { type: 'array', items: { type: 'string' } } },
  required: ['tenant', 'hosts'],
};
const LONGEST_VALUE = 120;

function Value({ value }: { value: unknown }): ReactNode {
  const c = useTexts(common);
  if (typeof value === 'boolean') return value ? c.yes : c.no;
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (value === null || Object.keys(value as object).length === 0) return '—';
  if (Array.isArray(value) && typeof value[0] === 'string') return value.join(', ');
  const json = JSON.stringify(value, null, 1).replace(/\n */g, ' ');
  return <code>{json.length > LONGEST_VALUE ? `${json.slice(0, LONGEST_VALUE)}…` : json}</code>;
}

export function TenantPage(): ReactNode {
  const [t, c, [tenant, choose]] = [useTexts(texts), useTexts(common), useTenant()];
  const words: Readonly<Record<string, string>> = useTexts(settingWords);
  const settings = useGet('/spdc/tenants/{tenant}', { path: { tenant } });
  const [open, setOpen] = useState<'add' | 'remove'>();
  const [editing, setEditing] = useState<string>();
  const add = useAction(
    async (api, { tenant, hosts }: { tenant: string; hosts: string[] }) => {
      // The route would start its settings afresh.
      if ((await api.get('/spdc/tenants')).tenants.some((one) => one.tenant === tenant)) throw new Error(t.exists);
      await api.put('/spdc/tenants/{tenant}', { path: { tenant }, body: { hosts } });
    },
    (_, added) => (setOpen(undefined), choose(added.tenant)),
  );
  const remove = useAction(
    async (api) => void (await api.delete('/spdc/tenants/{tenant}', { path: { tenant } })),
    () => choose(DEFAULT_TENANT),
  );
  const onClose = (): void => (add.reset(), setOpen(undefined), setEditing(undefined));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setOpen('add')}>
          {t.add}
        </button>
      </PageHeader>
      <TenantField />
      <Card
        title={t.settingsOf(tenant)}
        actions={
          tenant !== DEFAULT_TENANT && (
            <button type="button" onClick={() => setOpen('remove')}>
              {t.remove}
            </button>
          )
        }
      >
        <Table<[string, unknown]>
          label={t.settingsOf(tenant)}
          from={settings}
          rows={settings.data && Object.entries(settings.data)}
          rowKey={([name]) => name}
          columns={[
            {
              header: t.setting,
              cell: ([name]) => (
                <>
                  {words[name]} <code className="muted">{name}</code>
                </>
              ),
            },
            {
              header: t.value,
              cell: ([name, value]) => <Value value={value ?? (name === 'defaultApps' ? t.all : null)} />,
            },
            {
              header: c.actions,
              kind: 'actions',
              cell: ([name]) => (
                <button type="button" aria-label={`${c.edit} ${name}`} onClick={() => setEditing(name)}>
                  {c.edit}
                </button>
              ),
            },
          ]}
        />
      </Card>
      {editing && settings.data && (
        <SettingDialog tenant={tenant} name={editing} value={settings.data[editing]} onClose={onClose} />
      )}
      {open === 'add' && (
        <Dialog title={t.add} onClose={onClose}>
          <SchemaForm<{ tenant: string; hosts: string[] }>
            schema={NEW_TENANT}
            words={{ ...words, ...t }}
            action={add}
            onSubmit={add.mutate}
            onCancel={onClose}
          />
        </Dialog>
      )}
      {open === 'remove' && (
        <Confirm danger title={`${t.remove} ${tenant}`} confirm={t.remove} action={remove} onClose={onClose}>
          <p>{t.removeLead}</p>
        </Confirm>
      )}
    </>
  );
}
