import { useState, type ReactNode } from 'react';
import {
  Checkbox,
  Dialog,
  Form,
  initialValue,
  Notice,
  same,
  SchemaFields,
  useAction,
  useBodySchema,
  useTexts,
  withChanges,
  type Answer,
  type Body,
} from '../../kit.ts';
import { useCountryWords } from '../names.tsx';
import { SecretDialog } from '../secrets.tsx';
import { texts, words } from './texts.ts';

export type Participant = Answer<'get', '/{country}/participants'>['participants'][number];
type Draft = Body<'put', '/{country}/participants/{code}'> & { code: string };

export function ParticipantForm({
  participant: shown,
  onClose,
}: {
  participant?: Participant;
  onClose: () => void;
}): ReactNode {
  const [t, w] = [useTexts(texts), useCountryWords(useTexts(words))];
  const [participant] = useState(shown);
  const taken = useBodySchema('PUT /{country}/participants/{code}');
  const schema = {
    ...taken,
    properties: { code: {}, ...taken.properties },
    required: ['code', ...(taken.required ?? [])],
  };
  const [draft, setDraft] = useState(() => initialValue(schema, participant) as Draft);
  const [agreed, setAgreed] = useState(false);
  const [keepsCode, setKeepsCode] = useState(false);
  const losses = Object.entries(participant?.gateways ?? {}).flatMap(([name, { url, holds = [] }]) => {
    const edited = (draft.gateways as Record<string, Record<string, unknown> | undefined> | undefined)?.[name];
    if (!edited) return [t.drop(url)];
    return holds.some((part) => !edited[part]) ? [t.dropCertificates(url)] : [];
  });

  const save = useAction(
    async (api) => {
      const now = (await api.get('/{country}/participants')).participants.find(({ code }) => code === draft.code);
      // The same PUT would replace whoever has the code.
      if (now && !participant) throw new Error(t.taken(draft.code));
      // It would also bring back a code that an import has replaced. And new gateways cannot be sent without their passwords.
      if (participant && (!now || !same(now.gateways, participant.gateways))) throw new Error(t.changed);
      const formOf = (one: Participant): Draft => initialValue(schema, one) as Draft;
      const merged = participant && now ? withChanges(formOf(participant), draft, formOf(now)) : draft;
      const body = { ...merged, gateways: draft.gateways };
      return api.put('/{country}/participants/{code}', { path: { code: draft.code }, body });
    },
    ({ secret }) => secret ?? onClose(),
  );

  if (save.data?.secret)
    return <SecretDialog title={t.firstSecret(save.data.name)} secret={save.data.secret} onClose={onClose} />;
  return (
    <Dialog wide title={participant?.name ?? t.add} onClose={onClose}>
      <Form action={save} onSubmit={save.mutate} onCancel={onClose}>
        {participant?.madeUp && <Notice tone="warning">{t.madeUpWhy(participant.code)}</Notice>}
        {participant?.gateways && <Notice tone="warning">{t.retype}</Notice>}
        <SchemaFields
          schema={schema}
          value={draft}
          onChange={setDraft}
          words={w}
          controls={participant && { code: () => null }}
        />
        {participant?.madeUp && (
          <Checkbox required label={t.keepCode(participant.code)} value={keepsCode} onChange={setKeepsCode} />
        )}
        {losses.length > 0 && <Checkbox required label={losses.join('. ')} value={agreed} onChange={setAgreed} />}
      </Form>
    </Dialog>
  );
}
