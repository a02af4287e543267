import { useState, type ReactNode } from 'react';
import { defineTexts, Dialog, Form, SelectField, useAction, useTexts } from '../../kit.ts';
import { Line } from '../parts.tsx';

export const refusalWords = defineTexts({
  title: ['Anotar rechazo', 'Note a refusal'],
  code: ['Causa', 'Cause'],
  effect: [
    'Solo si el par dice que no pudo leer el archivo. Sus pedidos quedan como no entregados, y puede enviarlo de nuevo.',
    'Only if the peer says that it could not read the file. Its orders become undelivered, and you can send it again.',
  ],
});

const codes = defineTexts({
  100: ['No se puede descifrar', 'It cannot be decrypted'],
  101: ['Firma incorrecta', 'Wrong signature'],
  102: ['Envoltura defectuosa', 'Faulty wrapper'],
  103: ['Nombre incorrecto', 'Wrong name'],
  104: ['Encabezado defectuoso', 'Faulty header'],
  105: ['Cierre defectuoso', 'Faulty trailer'],
  106: ['Cuerpo defectuoso', 'Faulty body'],
  107: ['Registros mal numerados', 'Misnumbered records'],
});

interface Props {
  readonly file: { readonly id: string; readonly name: string };
  readonly participant: string;
  readonly onClose: () => void;
}

export function RefusalDialog({ file: { id, name }, participant, onClose }: Props): ReactNode {
  const [t, meanings, [code, setCode]] = [useTexts(refusalWords), useTexts(codes), useState('100')];
  const input = { path: { id }, query: { participant }, body: { code: Number(code) } };
  const note = useAction((api) => api.post('/de/itex/files/{id}/refusal', input), onClose);
  const options = Object.entries(meanings).map(([one, meaning]) => [one, `${one} · ${meaning}`] as const);
  return (
    <Dialog title={t.title} onClose={onClose}>
      <Form action={note} onSubmit={() => note.mutate()} onCancel={onClose}>
        <Line text={name} />
        <p>{t.effect}</p>
        <SelectField label={t.code} options={options} value={code} onChange={setCode} />
      </Form>
    </Dialog>
  );
}
