import { useState, type ReactNode } from 'react';
import { NewSecretButton, SecretDialog } from '../country/secrets.tsx';
import {
  ApiError,
  Badge,
  Card,
  common,
  defineTexts,
  Dialog,
  Form,
  initialValue,
  Loaded,
  PageHeader,
  SchemaFields,
  Table,
  TextField,
  useAction,
  useBodySchema,
  useFormat,
  useGet,
  usePaged,
  useTexts,
  type Answer,
  type Body,
} from '../kit.ts';

export const texts = defineTexts({
  title: ['Buzones', 'Mailboxes'],
  lead: [
    'La dirección es el usuario y el secreto es la contraseña, en SMTP, IMAP y POP3.',
    'The address is the login and the secret is the password, for SMTP, IMAP and POP3.',
  ],
  add: ['Agregar un buzón', 'Add a mailbox'],
  none: ['Todavía no hay buzones.', 'There are no mailboxes yet.'],
  exists: ['Ese buzón ya existe.', 'That mailbox exists already.'],
  address: ['Dirección', 'Address'],
  active: ['Activo', 'Active'],
  folder: ['Carpeta', 'Folder'],
  size: ['Tamaño', 'Size'],
  of: [(used: string, most: string) => `${used} de ${most}`, (used: string, most: string) => `${used} of ${most}`],
  profile: ['Perfil', 'Profile'],
  'profile?': [
    'Un buzón docomo no tiene chat, y al llenarse pierde su correo más antiguo.',
    'A docomo mailbox has no chat, and loses its oldest mail when it is full.',
  ],
  'profile=standard': ['Estándar', 'Standard'],
  quota: ['Cuota', 'Quota'],
  bytes: ['Bytes', 'Bytes'],
  messages: ['Mensajes', 'Messages'],
  sendsAs: ['Otras direcciones desde las que envía', 'Other addresses that it sends from'],
  spamFolder: ['Carpeta de spam de docomo', "docomo's folder for spam"],
  disabled: ['Deshabilitado', 'Disabled'],
  'disabled?': ['Nadie puede entrar, y su correo se rechaza.', 'Nobody can log in, and its mail is refused.'],
  accountId: ['ID de cuenta para docomo', 'Account ID for docomo'],
  password: ['Contraseña para docomo', 'Password for docomo'],
  'password?': ['En blanco, se conserva la que tenga.', 'Left blank, any that it has stays.'],
});

type Mailbox = Answer<'get', '/mail/mailboxes'>['mailboxes'][number];
type Saved = Answer<'put', '/mail/mailboxes/{address}'>;

function MailboxDialog({
  mailbox,
  onSaved,
  onClose,
}: {
  mailbox?: Mailbox;
  onSaved: (saved: Saved) => void;
  onClose: () => void;
}): ReactNode {
  const [t, schema] = [useTexts(texts), useBodySchema('PUT /mail/mailboxes/{address}')];
  const [address, setAddress] = useState(mailbox?.address ?? '');
  const [body, setBody] = useState(() => initialValue(schema, mailbox) as Body<'put', '/mail/mailboxes/{address}'>);
  const save = useAction(async (api) => {
    const path = { address: address.trim() };
    const isMissing = (error: Error): Promise<false> =>
      error instanceof ApiError && error.status === 404 ? Promise.resolve(false) : Promise.reject(error);
    // The route would replace its settings.
    if (!mailbox && (await api.get('/mail/mailboxes/{address}', { path }).catch(isMissing))) throw new Error(t.exists);
    return api.put('/mail/mailboxes/{address}', { path, body });
  }, onSaved);
  return (
    <Dialog title={mailbox?.address ?? t.add} onClose={onClose}>
      <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
        {!mailbox && (
          <TextField
            name="address"
            label={t.address}
            required
            autoCapitalize="none"
            value={address}
            onChange={setAddress}
          />
        )}
        <SchemaFields schema={schema} words={t} value={body} onChange={setBody} />
      </Form>
    </Dialog>
  );
}

function Folders({ address, onClose }: { address: string; onClose: () => void }): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  return (
    <Dialog title={address} onClose={onClose}>
      <Loaded from={useGet('/mail/mailboxes/{address}', { path: { address } })}>
        {({ folders }) => (
          <Table
            label={address}
            rows={folders}
            pageSize={50}
            columns={[
              { header: t.folder, cell: ({ name }) => <span className="anywhere">{name}</span> },
              { header: t.messages, kind: 'number', cell: ({ messages }) => format.number(messages) },
              { header: t.size, kind: 'number', cell: ({ bytes }) => format.bytes(bytes) },
            ]}
          />
        )}
      </Loaded>
    </Dialog>
  );
}

export function MailboxesPage(): ReactNode {
  const [t, c, format] = [useTexts(texts), useTexts(common), useFormat()];
  const list = usePaged('/mail/mailboxes', { query: { limit: 50 } }, ({ mailboxes }) => mailboxes);
  const [editing, setEditing] = useState<Mailbox | 'new'>();
  const [saved, setSaved] = useState<Saved>();
  const [opened, setOpened] = useState<string>();
  const used = (show: (count: number) => string, count: number, most?: number): string =>
    most === undefined ? show(count) : t.of(show(count), show(most));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setEditing('new')}>
          {t.add}
        </button>
      </PageHeader>
      <Card>
        <Table
          label={t.title}
          from={list}
          rowKey={({ address }) => address}
          empty={t.none}
          columns={[
            {
              header: t.address,
              cell: ({ address }) => (
                <button type="button" className="link anywhere" onClick={() => setOpened(address)}>
                  {address}
                </button>
              ),
            },
            {
              header: t.profile,
              cell: ({ profile, owner }) => owner ?? (profile === 'standard' ? t['profile=standard'] : profile),
            },
            {
              header: c.state,
              cell: ({ disabled }) => (disabled ? <Badge>{t.disabled}</Badge> : <Badge tone="good">{t.active}</Badge>),
            },
            {
              header: t.messages,
              kind: 'number',
              cell: ({ usage, quota }) => used((count) => format.number(count), usage.messages, quota?.messages),
            },
            {
              header: t.size,
              kind: 'number',
              cell: ({ usage, quota }) => used((count) => format.bytes(count), usage.bytes, quota?.bytes),
            },
            {
              header: c.actions,
              kind: 'actions',
              cell: (one) => (
                <>
                  <button type="button" onClick={() => setEditing(one)}>
                    {c.edit}
                  </button>
                  <NewSecretButton route={`/mail/mailboxes/${encodeURIComponent(one.address)}/secret`} />
                </>
              ),
            },
          ]}
        />
      </Card>
      {editing && (
        <MailboxDialog
          mailbox={editing === 'new' ? undefined : editing}
          onSaved={(one) => (setEditing(undefined), setSaved(one))}
          onClose={() => setEditing(undefined)}
        />
      )}
      {saved?.secret && (
        <SecretDialog title={saved.address} secret={saved.secret} onClose={() => setSaved(undefined)} />
      )}
      {opened && <Folders address={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
