import type { ReactNode } from 'react';
import { germanNumber } from '../../../client/typed-text.ts';
import { defineTexts, Dialog, Form, SelectField, TextField, useAction, useTexts, useTyped, type Body } from '../kit.ts';
import { optionsOf, useOperators, words } from './parts.tsx';

type PortingRecord = Body<'post', '/de/records'>['records'][number];

export const recordWords = defineTexts({
  record: ['Publicar un registro', 'Publish a record'],
  correction: ['Publicar una corrección', 'Publish a correction'],
  code: ['Código', 'Code'],
  original: ['Línea original (parte U)', 'Original line (U part)'],
  originalHint: ['Tal como se publicó.', 'Just as it was published.'],
  status: ['Tipo de registro', 'Kind of record'],
  P: ['P: portado hacia el receptor', 'P: ported in'],
  L: ['L: portado desde el cedente', 'L: ported out'],
  Z: ['Z: devuelto al dueño', 'Z: given back to its owner'],
  date: ['Fecha de portación', 'Porting date'],
  gaining: ['Operador que recibe', 'Gaining operator'],
  losing: ['Operador que cede', 'Losing operator'],
});

const codes = defineTexts({
  '00': ['Error de sintaxis, o varios errores', 'Bad syntax, or several faults'],
  '01': ['Rango equivocado', 'Wrong range'],
  '02': ['Prefijo equivocado', 'Wrong area code'],
  '03': ['Otra fecha', 'Another date'],
  '04': ['Tipo equivocado', 'Wrong kind'],
  '05': ['Operador equivocado', 'Wrong operator'],
  '06': ['Longitud equivocada', 'Wrong length'],
  '20': ['Retirar un P', 'Withdraw a P'],
  '21': ['Retirar un L', 'Withdraw an L'],
  '22': ['Retirar un Z', 'Withdraw a Z'],
  '23': ['Retirar un rango que era un número', 'Withdraw a range that was one number'],
  '24': ['Retirar un número que era un rango', 'Withdraw a number that was a range'],
  '25': ['Objetar la portación', 'Object to the port'],
  '40': ['Devolver parte de un rango', 'Return a part of a range'],
  '60': ['Suplir un L que falta', 'Supply a missing L'],
  '61': ['Suplir un P que falta', 'Supply a missing P'],
  '62': ['Suplir un Z que falta', 'Supply a missing Z'],
});

interface Props {
  readonly participant: string;
  readonly kind: 'record' | 'correction';
  readonly onClose: () => void;
}

export function RecordDialog({ participant, kind, onClose }: Props): ReactNode {
  const [t, w, meanings, options] = [
    useTexts(recordWords),
    useTexts(words),
    useTexts(codes),
    optionsOf(useOperators()),
  ];
  const [{ code, original }, part] = useTyped({ code: '00', original: '' });
  const [typed, field] = useTyped(
    { status: 'P', from: '', to: '', date: '', gaining: participant, losing: '' },
    kind === 'record' ? 'records[0].' : 'record.',
  );
  const [hasOriginal, hasRecord] = [kind === 'correction' && code < '60', kind === 'record' || !code.startsWith('2')];
  const save = useAction((api) => {
    const record: PortingRecord = {
      ...typed,
      status: typed.status as PortingRecord['status'],
      from: germanNumber(typed.from),
      to: germanNumber(typed.to) || undefined,
      gaining: typed.status === 'Z' ? undefined : typed.gaining,
    };
    const query = { participant };
    if (kind === 'record') return api.post('/de/records', { query, body: { records: [record] } });
    const body = { code, original: hasOriginal ? original.trim() : undefined, record: hasRecord ? record : undefined };
    return api.post('/de/corrections', { query, body });
  }, onClose);
  const codeOptions = Object.entries(meanings)
    .map(([one, meaning]) => [one, `${one} · ${meaning}`] as const)
    .sort();
  return (
    <Dialog title={t[kind]} onClose={onClose}>
      <Form action={save} submit={w.queue} onSubmit={() => save.mutate()} onCancel={onClose}>
        {kind === 'correction' && <SelectField label={t.code} options={codeOptions} {...part('code')} />}
        {hasOriginal && <TextField label={t.original} hint={t.originalHint} required {...part('original')} />}
        {hasRecord && (
          <>
            <SelectField
              label={t.status}
              options={(['P', 'L', 'Z'] as const).map((one) => [one, t[one]])}
              {...field('status')}
            />
            <TextField label={w.from} inputMode="tel" required {...field('from')} />
            <TextField label={w.to} inputMode="tel" optional {...field('to')} />
            <TextField label={t.date} type="date" required {...field('date')} />
            {typed.status !== 'Z' && <SelectField label={t.gaining} required options={options} {...field('gaining')} />}
            <SelectField label={t.losing} required options={options} {...field('losing')} />
          </>
        )}
      </Form>
    </Dialog>
  );
}
