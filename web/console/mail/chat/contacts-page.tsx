import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import {
  Badge,
  Card,
  Checkbox,
  common,
  Confirm,
  defineTexts,
  Dialog,
  ErrorNotice,
  Facts,
  FileField,
  Form,
  Loaded,
  Notice,
  PageHeader,
  Table,
  TextField,
  useAction,
  useGet,
  usePaged,
  useTexts,
  useTyped,
  type Answer,
} from '../../kit.ts';
import { Picture, uploadOf } from './files.tsx';
import { linkTo, type Contact } from './shapes.ts';
import { texts as chat } from './texts.ts';

const texts = defineTexts({
  title: ['Contactos', 'Contacts'],
  lead: [
    'Se guardan en su buzón, así que los ve cualquier dispositivo.',
    'They are stored in your mailbox, so every device has them.',
  ],
  none: ['Todavía no hay contactos.', 'There are no contacts yet.'],
  add: ['Agregar un contacto', 'Add a contact'],
  profile: ['Su perfil', 'Your profile'],
  'profile?': ['Viaja con su primer mensaje a cada persona.', 'It goes with your first message to each person.'],
  status: ['Situación', 'Status'],
  organisation: ['Organización', 'Organisation'],
  phone: ['Teléfono', 'Telephone'],
  receipts: ['Enviar confirmaciones de lectura', 'Send read receipts'],
  announce: ['Enviarlo a quienes escribieron en los últimos 30 días', 'Send it to those who wrote in the last 30 days'],
  block: ['Bloquear', 'Block'],
  unblock: ['Desbloquear', 'Unblock'],
  blocking: [
    'Su correo nuevo irá a la carpeta BLOCKED, también el que envíe a sus grupos.',
    'Their new mail will go to the folder BLOCKED, what they send to your groups too.',
  ],
  unsigned: [
    'Su último mensaje no tenía firma DKIM: otra persona pudo enviarlo en su nombre.',
    'Their last message had no DKIM signature, so someone else may have sent it in their name.',
  ],
});

type Profile = Answer<'get', '/mail/chat/profile'>;
const CONTACT = '/mail/chat/contacts/{address}';

/** For one's own profile, a contact, or a new contact. */
function PersonDialog({
  title,
  profile,
  contact,
  onClose,
}: {
  title: string;
  profile?: Profile;
  contact?: Contact;
  onClose: () => void;
}): ReactNode {
  const [t, w, c] = [useTexts(texts), useTexts(chat), useTexts(common)];
  const [before] = useState({
    address: '',
    name: '',
    organisation: '',
    phone: '',
    status: '',
    ...(profile ?? contact),
  });
  const { address, name, organisation, phone, status } = before;
  const [typed, field] = useTyped({ address, name, organisation, phone, status });
  const [picture, setPicture] = useState<File>();
  const [receipts, setReceipts] = useState(profile?.receipts ?? false);
  const [announce, setAnnounce] = useState(false);
  const save = useAction(async (api): Promise<unknown> => {
    const changed = (key: keyof typeof typed): string | undefined =>
      typed[key] === before[key] ? undefined : typed[key];
    const body = {
      name: changed('name'),
      organisation: changed('organisation'),
      phone: changed('phone'),
      photo: picture && (await uploadOf(picture)),
    };
    return profile
      ? api.patch('/mail/chat/profile', { body: { ...body, status: changed('status'), receipts, announce } })
      : api.patch(CONTACT, { path: { address: typed.address.trim() }, body });
  }, onClose);
  return (
    <Dialog title={title} onClose={onClose}>
      <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
        {!address && <TextField label={w.address} type="email" required {...field('address')} />}
        <TextField label={c.name} optional {...field('name')} />
        {profile && <TextField label={t.status} optional {...field('status')} />}
        <TextField label={t.organisation} optional {...field('organisation')} />
        <TextField label={t.phone} type="tel" optional {...field('phone')} />
        <FileField name="photo" label={w.picture} optional accept="image/*" onChange={setPicture} />
        {profile && <Checkbox label={t.receipts} value={receipts} onChange={setReceipts} />}
        {profile && <Checkbox label={t.announce} value={announce} onChange={setAnnounce} />}
      </Form>
    </Dialog>
  );
}

export function ContactsPage(): ReactNode {
  const [t, w, c] = [useTexts(texts), useTexts(chat), useTexts(common)];
  const own = useGet('/mail/chat/profile');
  const list = usePaged('/mail/chat/contacts', {}, ({ contacts }) => contacts);
  const [editing, setEditing] = useState<{ title: string; profile?: Profile; contact?: Contact }>();
  const [blocking, setBlocking] = useState<Contact>();
  const block = useAction((api) =>
    api.patch(CONTACT, { path: { address: blocking!.address }, body: { blocked: true } }),
  );
  const unblock = useAction((api, address: string) =>
    api.patch(CONTACT, { path: { address }, body: { blocked: false } }),
  );
  const forget = useAction((api, address: string) => api.delete(CONTACT, { path: { address } }));
  const named = ({ name, photo }: Contact | Profile): ReactNode =>
    (name || photo) && (
      <>
        <Picture file={photo} className="chat-avatar" />
        <bdi className="anywhere">{name}</bdi>
      </>
    );
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setEditing({ title: t.add })}>
          {t.add}
        </button>
      </PageHeader>
      <Loaded from={own}>
        {(profile) => (
          <Card
            title={t.profile}
            lead={t['profile?']}
            actions={
              <button type="button" onClick={() => setEditing({ title: t.profile, profile })}>
                {c.edit}
              </button>
            }
          >
            <Facts
              facts={[
                [w.address, profile.address],
                [c.name, named(profile)],
                [t.status, profile.status],
                [t.organisation, profile.organisation],
                [t.phone, profile.phone],
                [t.receipts, profile.receipts ? c.yes : c.no],
              ]}
            />
          </Card>
        )}
      </Loaded>
      <ErrorNotice error={unblock.error ?? forget.error} />
      <Card>
        <Table
          label={t.title}
          from={list}
          rowKey={({ address }) => address}
          empty={t.none}
          columns={[
            {
              header: w.address,
              cell: ({ address, blocked }) => (
                <>
                  <Link className="anywhere" href={linkTo(address)}>
                    {address}
                  </Link>{' '}
                  {blocked && <Badge tone="bad">{w.blocked}</Badge>}
                </>
              ),
            },
            { header: c.name, cell: named },
            {
              header: t.organisation,
              cell: ({ organisation, phone }) => (
                <span className="anywhere">{[organisation, phone].filter(Boolean).join(' · ')}</span>
              ),
            },
            { header: t.status, cell: ({ status }) => <bdi className="anywhere">{status}</bdi> },
            {
              header: c.actions,
              kind: 'actions',
              cell: (contact) => (
                <>
                  <button type="button" onClick={() => setEditing({ title: contact.address, contact })}>
                    {c.edit}
                  </button>
                  <button
                    type="button"
                    onClick={() => (contact.blocked ? unblock.mutate(contact.address) : setBlocking(contact))}
                  >
                    {contact.blocked ? t.unblock : t.block}
                  </button>
                  {contact.stored && !contact.blocked && (
                    <button type="button" onClick={() => forget.mutate(contact.address)}>
                      {c.remove}
                    </button>
                  )}
                </>
              ),
            },
          ]}
        />
      </Card>
      {editing && <PersonDialog {...editing} onClose={() => setEditing(undefined)} />}
      {blocking && (
        <Confirm
          title={blocking.address}
          confirm={t.block}
          danger
          action={block}
          onClose={() => setBlocking(undefined)}
        >
          <p>{t.blocking}</p>
          {blocking.hasDkim === false && <Notice tone="warning">{t.unsigned}</Notice>}
        </Confirm>
      )}
    </>
  );
}
