import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import {
  Badge,
  Card,
  common,
  Confirm,
  ErrorNotice,
  Facts,
  Loaded,
  Notice,
  PageHeader,
  Table,
  useAction,
  useGet,
  usePaged,
  useTexts,
} from '../../kit.ts';
import { texts } from './contacts-texts.ts';
import { Picture } from './files.tsx';
import { CONTACT, PersonDialog, type Profile } from './person-dialog.tsx';
import { linkTo, type Contact } from './shapes.ts';
import { texts as chat } from './texts.ts';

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
