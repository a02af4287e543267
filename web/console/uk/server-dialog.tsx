import { useState, type ReactNode } from 'react';
import { useDirectory } from '../country/names.tsx';
import {
  Checkbox,
  common,
  defineTexts,
  Dialog,
  Form,
  SelectField,
  TextField,
  useAction,
  useTexts,
  useTyped,
  type Answer,
} from '../kit.ts';
import { SelectionField, selectionIn, words } from './parts.tsx';

export type Server = Answer<'get', '/uk/servers'>['servers'][number];

export const serverWords = defineTexts({
  add: ['Suscribir un servidor', 'Subscribe a server'],
  name: ['Minúsculas, dígitos y guiones.', 'Lower-case letters, digits and hyphens.'],
  url: ['Suele terminar en /D-reference-point/Notify.', 'It usually ends in /D-reference-point/Notify.'],
  retrySeconds: ['Espera tras un fallo, en segundos', 'Wait after a failure, in seconds'],
  retry: [
    'Cada espera dobla la anterior. El quinto fallo lo suspende.',
    'Each wait is twice the one before. The fifth failure suspends it.',
  ],
  credentials: ['Credenciales', 'Credentials'],
  keep: ['Conservar las guardadas que se dejen en blanco', 'Keep the stored ones that are left blank'],
  token: ['Token que se le envía', 'Token to send it'],
  ca: ['Su autoridad, en PEM', 'Its authority, in PEM'],
  cert: ['Certificado de cliente, en PEM', 'Client certificate, in PEM'],
  key: ['Llave del certificado, en PEM', "The certificate's key, in PEM"],
});

const PEMS = ['ca', 'cert', 'key'] as const;

export function ServerDialog({ server, onClose }: { server?: Server; onClose: () => void }): ReactNode {
  const [t, w, c, { options }] = [useTexts(serverWords), useTexts(words), useTexts(common), useDirectory()];
  const [keepCredentials, setKeepCredentials] = useState(true);
  const [typed, field] = useTyped({
    provider: server?.provider ?? '',
    name: server?.name ?? '',
    url: server?.url ?? '',
    sections: server?.sections.join(', ') ?? '0',
    retrySeconds: String(server?.retrySeconds ?? 15),
    ...{ token: '', ca: '', cert: '', key: '' },
  });
  const save = useAction(async (api) => {
    const path = { provider: typed.provider, name: typed.name.trim() };
    const isNamed = (one: Server): boolean => one.provider === path.provider && one.name === path.name;
    // The route would replace it.
    if (!server && (await api.get('/uk/servers')).servers.some(isNamed)) throw new Error(c.exists(path.name));
    const body = {
      url: typed.url.trim(),
      sections: selectionIn(typed.sections),
      retrySeconds: Number(typed.retrySeconds),
      keepCredentials,
      ...Object.fromEntries((['token', ...PEMS] as const).map((name) => [name, typed[name].trim() || undefined])),
    };
    return api.put('/uk/servers/{provider}/{name}', { path, body });
  }, onClose);
  return (
    <Dialog title={server ? `${server.provider} / ${server.name}` : t.add} onClose={onClose}>
      <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
        {!server && <SelectField label={w.provider} required options={options} {...field('provider')} />}
        {!server && <TextField label={c.name} hint={t.name} autoCapitalize="none" required {...field('name')} />}
        <TextField label="URL" hint={t.url} type="url" required {...field('url')} />
        <SelectionField {...field('sections')} />
        <TextField label={t.retrySeconds} hint={t.retry} type="number" min={0} required {...field('retrySeconds')} />
        <details>
          <summary>{t.credentials}</summary>
          <div className="stack">
            {server && server.holds.length > 0 && (
              <Checkbox
                label={`${t.keep}: ${server.holds.join(', ')}`}
                value={keepCredentials}
                onChange={setKeepCredentials}
              />
            )}
            <TextField label={t.token} type="password" optional {...field('token')} />
            {PEMS.map((name) => (
              <TextField key={name} label={t[name]} rows={3} optional {...field(name)} />
            ))}
          </div>
        </details>
      </Form>
    </Dialog>
  );
}
