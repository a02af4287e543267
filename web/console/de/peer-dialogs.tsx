import { useState, type ReactNode } from 'react';
import { SecretDialog } from '../country/secrets.tsx';
import {
  Checkbox,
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
import { optionsOf, useOperators, words } from './parts.tsx';

export type Peer = Answer<'get', '/de/peers'>['peers'][number];

export const peerWords = defineTexts({
  add: ['Agregar un par', 'Add a peer'],
  exists: ['Ya son pares. Edítelo en la lista.', 'They are peers already. Edit that in the list.'],
  host: ['Su servidor SFTP', 'Its SFTP server'],
  hostHint: ['En blanco si solo recoge archivos.', 'Leave it blank if it only fetches.'],
  port: ['Puerto', 'Port'],
  user: ['Nuestro usuario allí', 'Our user there'],
  password: ['Nuestra contraseña allí', 'Our password there'],
  passwordHint: ['En blanco conserva la guardada.', 'Leave it blank to keep the stored one.'],
  hostKey: ['Huella de su llave', "Its host key's fingerprint"],
  directory: ['Directorio', 'Directory'],
  passwordOf: [(user: string) => `Contraseña SFTP de ${user}`, (user: string) => `SFTP password of ${user}`],
  ask: ['Pedir inventario', 'Request stock'],
  since: ['Solo los cambios desde', 'Only the changes since'],
  gzip: ['Comprimido con gzip', 'Packed by gzip'],
});

export function PeerDialog({ peering, onClose }: { peering?: Peer; onClose: () => void }): ReactNode {
  const [t, w, operators, was] = [useTexts(peerWords), useTexts(words), useOperators(), peering?.server];
  const [path, side] = useTyped({ code: peering?.operator ?? '', peer: peering?.peer ?? '' });
  const [typed, field] = useTyped(
    { host: '', user: '', password: '', hostKey: '', directory: '.', ...was, port: String(was?.port ?? 22) },
    'server.',
  );
  const save = useAction(
    async (api) => {
      // The route would replace it.
      const { peers } = await api.get('/de/peers', { query: { participant: path.code, limit: 1000 } });
      if (!peering && peers.some(({ peer }) => peer === path.peer)) throw new Error(t.exists);
      const [host, hostKey, password] = [typed.host.trim(), typed.hostKey.trim(), typed.password || undefined];
      const server = host ? { ...typed, host, hostKey, password, port: Number(typed.port) } : null;
      return api.put('/de/participants/{code}/peers/{peer}', { path, body: { server } });
    },
    ({ secret }) => secret ?? onClose(),
  );
  if (save.data?.secret)
    return <SecretDialog title={t.passwordOf(save.data.user)} secret={save.data.secret} onClose={onClose} />;
  return (
    <Dialog title={peering ? `${peering.operator} · ${peering.peer}` : t.add} onClose={onClose}>
      <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
        {!peering && (
          <SelectField label={w.hosted} required options={optionsOf(operators, 'hosted')} {...side('code')} />
        )}
        {!peering && <SelectField label={w.peer} required options={optionsOf(operators, 'remote')} {...side('peer')} />}
        <TextField label={t.host} hint={t.hostHint} optional {...field('host')} />
        {typed.host.trim() && (
          <>
            <TextField label={t.port} type="number" required {...field('port')} />
            <TextField label={t.user} required {...field('user')} />
            <TextField label={t.password} hint={was && t.passwordHint} type="password" {...field('password')} />
            <TextField label={t.hostKey} placeholder="SHA256:…" required {...field('hostKey')} />
            <TextField label={t.directory} required {...field('directory')} />
          </>
        )}
      </Form>
    </Dialog>
  );
}

export function RequestDialog({
  peering: { operator, peer },
  onClose,
}: {
  peering: Peer;
  onClose: () => void;
}): ReactNode {
  const [t, [{ since }, field], [gzip, setGzip]] = [useTexts(peerWords), useTyped({ since: '' }), useState(false)];
  const body = { peer, since: since || undefined, gzip };
  const ask = useAction((api) => api.post('/de/requests', { query: { participant: operator }, body }), onClose);
  return (
    <Dialog title={`${t.ask}: ${peer}`} onClose={onClose}>
      <Form action={ask} submit={t.ask} onSubmit={() => ask.mutate()} onCancel={onClose}>
        <TextField label={t.since} type="date" optional {...field('since')} />
        <Checkbox label={t.gzip} value={gzip} onChange={setGzip} />
      </Form>
    </Dialog>
  );
}
