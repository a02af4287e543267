import { useState, type ReactNode } from 'react';
import { defineTexts, Dialog, Form, SelectField, TextField, useAction, useTexts, useTyped, type Body } from '../kit.ts';
import { nationalNumber, words } from './parts.tsx';

export type Routing = Omit<Body<'post', '/uk/records'>['records'][number], 'number' | 'last'>;

const texts = defineTexts({
  title: [(number: string) => `Registro de ${number}`, (number: string) => `Record of ${number}`],
  lead: [
    'Reemplaza el registro entero, y se avisa a los servidores suscritos.',
    'It replaces the whole record, and subscribed servers are told.',
  ],
  last: ['Último número del rango', 'Last number of the range'],
  content: ['Contenido', 'Content'],
  destinations: ['Destinos', 'Destinations'],
  sendN: ['SEND-N', 'SEND-N'],
  empty: ['Vacío', 'Empty'],
  pstn: ['De 72000000 a 79999999.', 'From 72000000 to 79999999.'],
  ims: ['El nombre de dominio completo.', 'The full domain name.'],
  length: ['Longitud E.164 del número más corto', 'E.164 length of the shortest number'],
});

const CONTENTS = ['destinations', 'sendN', 'empty'] as const;

interface Props {
  readonly number: string;
  readonly initial?: Routing;
  readonly onClose: () => void;
}

export function RecordDialog({ number, initial, onClose }: Props): ReactNode {
  const [t, w] = [useTexts(texts), useTexts(words)];
  const [content, setContent] = useState<(typeof CONTENTS)[number]>(initial?.sendN ? 'sendN' : 'destinations');
  const [typed, field] = useTyped(
    {
      last: '',
      ttl: String(initial?.ttl ?? ''),
      pstn: initial?.pstn ?? '',
      ims: initial?.ims ?? '',
      sendN: String(initial?.sendN ?? ''),
    },
    'records[0].',
  );
  const save = useAction((api) => {
    const record = {
      number,
      last: nationalNumber(typed.last) || undefined,
      ttl: Number(typed.ttl),
      ...(content === 'sendN' && { sendN: Number(typed.sendN) }),
      ...(content === 'destinations' && { pstn: typed.pstn.trim() || undefined, ims: typed.ims.trim() || undefined }),
    };
    return api.post('/uk/records', { body: { records: [record] } });
  }, onClose);
  return (
    <Dialog title={t.title(number)} onClose={onClose}>
      <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
        <p>{t.lead}</p>
        <SelectField
          label={t.content}
          value={content}
          onChange={setContent}
          options={CONTENTS.map((one) => [one, t[one]])}
        />
        {content === 'destinations' && (
          <>
            <TextField
              label={w.pstn}
              hint={t.pstn}
              inputMode="numeric"
              required={!typed.ims.trim()}
              {...field('pstn')}
            />
            <TextField label={w.ims} hint={t.ims} autoCapitalize="none" {...field('ims')} />
          </>
        )}
        {content === 'sendN' && (
          <TextField label={t.length} type="number" min={4} max={15} required {...field('sendN')} />
        )}
        <TextField label={w.ttl} type="number" min={0} required {...field('ttl')} />
        <TextField label={t.last} inputMode="tel" optional {...field('last')} />
      </Form>
    </Dialog>
  );
}
