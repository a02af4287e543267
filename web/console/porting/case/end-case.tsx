import { useState, type ReactNode } from 'react';
import { Confirm, defineTexts, TextField, useAction, useTexts } from '../../kit.ts';
import { texts as shared } from '../texts.ts';

const texts = defineTexts({
  end: ['Terminar el trámite', 'End this case'],
  effect: [
    'Es el remedio para un trámite atascado. Se avisa a sus participantes, y no se puede deshacer.',
    'This is the remedy for a case that is stuck. Its parties are told, and it cannot be undone.',
  ],
});

export function EndCase({ id }: { id: string }): ReactNode {
  const [t, words] = [useTexts(texts), useTexts(shared)];
  const [asking, setAsking] = useState(false);
  const [reason, setReason] = useState('');
  const end = useAction((api) => api.post('/{country}/ports/{PortID}/end', { path: { PortID: id }, body: { reason } }));
  return (
    <>
      <button type="button" className="grave" onClick={() => setAsking(true)}>
        {t.end}
      </button>
      {asking && (
        <Confirm title={t.end} confirm={t.end} danger action={end} onClose={() => setAsking(false)}>
          <p>{t.effect}</p>
          <TextField label={words.reason} name="reason" rows={3} required value={reason} onChange={setReason} />
        </Confirm>
      )}
    </>
  );
}
