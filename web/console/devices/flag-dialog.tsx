import { useState, type ReactNode } from 'react';
import { defineTexts, Dialog, Form, SelectField, TextField, useAction, useTexts, type Answer } from '../kit.ts';
import { useMeaning } from './findings.ts';
import { OwnerField, type Organisation } from './owners.tsx';
import { insertReasons, REMOVED_BY, useReason } from './reasons.ts';

export type Flag = Answer<'get', '/devices/imeis/{imei}'>['flags'][number];

const texts = defineTexts({
  flagTitle: [(imei: string) => `Reportar ${imei}`, (imei: string) => `Flag ${imei}`],
  unflagTitle: [(imei: string) => `Retirar el reporte de ${imei}`, (imei: string) => `Unflag ${imei}`],
  flagLead: ['Las redes bloquearán este equipo.', 'Networks will block this handset.'],
  unflagLead: [
    'Seguirá bloqueado mientras otra organización lo tenga reportado.',
    'It stays blocked while another organisation has it flagged.',
  ],
  flag: ['Reportar', 'Flag'],
  unflag: ['Retirar', 'Unflag'],
  reason: ['Motivo', 'Reason'],
  source: ['Quién lo solicita', 'Who asked'],
  comments: ['Comentarios', 'Comments'],
  plain: [
    'Los operadores pueden leerlo. El formato no admite acentos, ñ ni «>».',
    'Operators can read it. The format allows no accents and no “>”.',
  ],
});

interface Props {
  readonly imei: string;
  /** The one to remove. Without it, a new one is inserted. */
  readonly flag?: Flag;
  readonly owners: readonly Organisation[];
  readonly onClose: () => void;
}

export function FlagDialog({ imei, flag, owners, onClose }: Props): ReactNode {
  const [t, reasonOf, meaningOf] = [useTexts(texts), useReason(), useMeaning()];
  const [owner, setOwner] = useState(owners[0]!);
  const reasons = flag ? (REMOVED_BY[flag.reason] ?? []) : insertReasons(owner.kind);
  const [given, setGiven] = useState({ reason: '', source: '', comments: '' });
  const reason = reasons.includes(given.reason) ? given.reason : (reasons[0] ?? '');
  const send = useAction(async (api) => {
    // An IMEISV's last two digits are no check digit.
    const record = {
      ...given,
      reason,
      imei: imei.length > 15 ? imei.slice(0, 14) : imei,
      action: flag ? 'R' : 'I',
      list: flag?.list,
    };
    const { results } = await api.post('/devices/flags', {
      body: { organisation: owner.abbreviation, records: [record] },
    });
    const { applied, code = '', message } = results[0]!;
    if (!applied) throw new Error(`${meaningOf(code)} (${code} ${message})`);
  }, onClose);
  return (
    <Dialog title={(flag ? t.unflagTitle : t.flagTitle)(imei)} onClose={onClose}>
      <Form
        action={send}
        submit={flag ? t.unflag : t.flag}
        danger={!flag}
        onSubmit={() => send.mutate()}
        onCancel={onClose}
      >
        <p>{flag ? t.unflagLead : t.flagLead}</p>
        {owners.length > 1 && (
          <OwnerField
            owners={owners}
            value={owner.abbreviation}
            onChange={(chosen) => setOwner(owners.find(({ abbreviation }) => abbreviation === chosen)!)}
          />
        )}
        <SelectField
          label={t.reason}
          options={reasons.map((code) => [code, reasonOf(code)])}
          value={reason}
          onChange={(reason) => setGiven({ ...given, reason })}
        />
        <TextField
          label={t.source}
          optional
          maxLength={25}
          value={given.source}
          onChange={(source) => setGiven({ ...given, source })}
        />
        <TextField
          label={t.comments}
          optional
          hint={t.plain}
          maxLength={100}
          value={given.comments}
          onChange={(comments) => setGiven({ ...given, comments })}
        />
      </Form>
    </Dialog>
  );
}
