import { useState, type ReactNode } from 'react';
import {
  Checkbox,
  Dialog,
  Form,
  initialValue,
  Notice,
  SchemaFields,
  useAction,
  useBodySchema,
  useTexts,
  type Answer,
  type Body,
} from '../../kit.ts';
import { SecretDialog } from '../secrets.tsx';
import { texts, words } from './texts.ts';

export type Participant = Answer<'get', '/{country}/participants'>['participants'][number];
type Draft = Body<'put', '/{country}/participants/{code}'> & { code: string };

export function ParticipantForm({
  participant,
  onClose,
}: {
  participant?: Participant;
  onClose: () => void;
}): ReactNode {
  const [t, w] = [useTexts(texts), useTexts(words)];
  const body = useBodySchema('PUT /{country}/participants/{code}');
  const schema = {
    ...body,
    properties: { code: {}, ...body.properties },
    required: ['code', ...(body.required ?? [])],
  };
  const [draft, setDraft] = useState(() => initialValue(schema, participant) as Draft);
  const [agreed, setAgreed] = useState(false);
  const losses = Object.entries(participant?.gateways ?? {}).flatMap(([name, { url, holds = [] }]) => {
    const edited = (draft.gateways as Record<string, Record<string, unknown> | undefined> | undefined)?.[name];
    if (!edited) return [t.drop(url)];
    return holds.some((part) => !edited[part]) ? [t.dropCertificates(url)] : [];
  });

  const save = useAction(
    async (api) => {
      // The same PUT would replace whoever has the code.
      if (
        !participant &&
        (await api.get('/{country}/participants')).participants.some(({ code }) => code === draft.code)
      )
        throw new Error(t.taken(draft.code));
      return api.put('/{country}/participants/{code}', { path: { code: draft.code }, body: draft });
    },
    ({ secret }) => secret ?? onClose(),
  );

  if (save.data?.secret)
    return <SecretDialog title={t.firstSecret(save.data.name)} secret={save.data.secret} onClose={onClose} />;
  return (
    <Dialog wide title={participant?.name ?? t.add} onClose={onClose}>
      <Form action={save} onSubmit={save.mutate} onCancel={onClose}>
        {participant?.gateways && <Notice tone="warning">{t.retype}</Notice>}
        <SchemaFields
          schema={schema}
          value={draft}
          onChange={setDraft}
          words={w}
          controls={participant && { code: () => null }}
        />
        {losses.length > 0 && <Checkbox required label={losses.join('. ')} value={agreed} onChange={setAgreed} />}
      </Form>
    </Dialog>
  );
}
