import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { common, Dialog, FileField, Form, Notice, TextField, useAction, useTexts, useViewer } from '../../kit.ts';
import { uploadOf } from './files.tsx';
import { addressesIn, linkTo, type Conversation } from './shapes.ts';
import { texts } from './texts.ts';

/** Makes a group, or changes `conversation`'s. It sends only what the user changed, so another member's change stays. */
export function GroupDialog({
  conversation,
  onClose,
}: {
  conversation?: Conversation;
  onClose: () => void;
}): ReactNode {
  const [t, c, me, [, navigate]] = [useTexts(texts), useTexts(common), useViewer().parties.mail, useLocation()];
  const [before] = useState({
    name: conversation?.name ?? '',
    description: conversation?.group?.description ?? '',
    others: conversation?.group?.members.filter((one) => one !== me) ?? [],
  });
  const [name, setName] = useState(before.name);
  const [description, setDescription] = useState(before.description);
  const [typed, setTyped] = useState(before.others.join('\n'));
  const [picture, setPicture] = useState<File>();
  const save = useAction(
    async (api) => {
      const [members, avatar] = [addressesIn(typed), picture && (await uploadOf(picture))];
      if (!conversation) return api.post('/mail/chat/groups', { body: { name, description, members, avatar } });
      const body = {
        name: name === before.name ? undefined : name,
        description: description === before.description ? undefined : description,
        add: members.filter((one) => !before.others.includes(one)),
        remove: before.others.filter((one) => !members.includes(one)),
        avatar,
      };
      return api.patch('/mail/chat/groups/{group}', { path: { group: conversation.id }, body });
    },
    (sent) => (navigate(linkTo(sent.conversation)), sent.undelivered.length === 0 && onClose()),
  );
  return (
    <Dialog title={conversation ? t.editGroup : t.newGroup} onClose={onClose}>
      {save.data ? (
        <Notice tone="warning">
          {t.undelivered} <span lang="en">{save.data.undelivered.map(({ cause }) => cause).join(' ')}</span>
        </Notice>
      ) : (
        <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
          <TextField name="name" label={c.name} required value={name} onChange={setName} />
          <TextField name="description" label={t.description} optional value={description} onChange={setDescription} />
          <TextField
            name={conversation ? 'add' : 'members'}
            label={t.members}
            hint={t['members?']}
            rows={4}
            required={!conversation}
            value={typed}
            onChange={setTyped}
          />
          <FileField name="avatar" label={t.picture} optional accept="image/*" onChange={setPicture} />
        </Form>
      )}
    </Dialog>
  );
}
