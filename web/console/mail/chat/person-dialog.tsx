import { useState, type ReactNode } from 'react';
import {
  Checkbox,
  common,
  Dialog,
  FileField,
  Form,
  TextField,
  useAction,
  useTexts,
  useTyped,
  type Answer,
} from '../../kit.ts';
import { texts } from './contacts-texts.ts';
import { uploadOf } from './files.tsx';
import type { Contact } from './shapes.ts';
import { texts as chat } from './texts.ts';

export type Profile = Answer<'get', '/mail/chat/profile'>;
export const CONTACT = '/mail/chat/contacts/{address}';

/** For one's own profile, a contact, or a new contact. */
export function PersonDialog({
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
