import type { ReactNode } from 'react';
import { defineTexts, Instant, TextField, useTexts } from '../kit.ts';

const ZONE = 'Europe/London';

export const words = defineTexts({
  section: ['Sección', 'Section'],
  sections: ['Secciones', 'Sections'],
  all: ['Todas', 'All'],
  selection: [
    'Secciones o sus primeros dígitos, con comas: 01414, 020. Un 0 solo son todas.',
    'Sections or their first digits, with commas: 01414, 020. A lone 0 is all of them.',
  ],
  provider: ['Proveedor', 'Provider'],
  ttl: ['Tiempo de vida, en segundos', 'Time to live, in seconds'],
  pstn: ['Destino PSTN', 'PSTN destination'],
  ims: ['Destino IMS', 'IMS destination'],
  changed: ['Registros modificados', 'Records changed'],
});

export const When = ({ at }: { at: string | undefined }): ReactNode => at && <Instant at={at} zone={ZONE} seconds />;

/** A number as people write it, such as `+44 (0)141 496 0223`, in its national form. */
export const nationalNumber = (text: string): string =>
  text.replace(/[\s().\p{Dash}]/gu, '').replace(/^(\+|00)440?/, '0');

export const selectionIn = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

export function Selection({ of }: { of: readonly string[] }): ReactNode {
  const w = useTexts(words);
  if (of.includes('0')) return w.all;
  const shown = of.slice(0, 12).map((start) => (start.length < 5 ? `${start}…` : start));
  return (
    <span className="mono">{shown.join(', ') + (of.length > shown.length ? ` +${of.length - shown.length}` : '')}</span>
  );
}

export function SelectionField(field: { value: string; onChange: (text: string) => void }): ReactNode {
  const w = useTexts(words);
  return <TextField name="sections" label={w.sections} hint={w.selection} required {...field} />;
}
