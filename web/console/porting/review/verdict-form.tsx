import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { Card, Form, TextField, useAction, useBodySchema, useTexts } from '../../kit.ts';
import type { Case } from '../api.ts';
import { useCountry } from '../country.tsx';
import { SendOnce } from '../forms/send-once.tsx';
import { countOf } from '../numbers.ts';
import { useCount } from '../parts.tsx';
import { texts as shared } from '../texts.ts';
import { RangeVerdicts, VerdictChoice, type Judged } from './range-verdicts.tsx';
import { texts } from './texts.ts';

/** Nothing is chosen beforehand, so that no verdict is given by default. */
export function VerdictForm({ current: { portId, numbers, rejection, reversal } }: { current: Case }): ReactNode {
  const [t, words, count, { link }, [, navigate]] = [
    useTexts(texts),
    useTexts(shared),
    useCount(),
    useCountry(),
    useLocation(),
  ];
  const { maxLength } = useBodySchema('POST /{country}/reviews/{PortID}').properties?.comments ?? {};
  const [ranges, setRanges] = useState<readonly Judged[] | undefined>(reversal ? undefined : rejection?.ranges);
  const [whole, setWhole] = useState<boolean>();
  const [comments, setComments] = useState('');
  const [tried, setTried] = useState(false);
  const judged = (verdict: boolean | undefined): Judged[] => ranges?.filter(({ uphold }) => uphold === verdict) ?? [];
  const [upheld, undecided] = [judged(true), judged(undefined)];

  const give = useAction(
    (api) =>
      api.post('/{country}/reviews/{PortID}', {
        path: { PortID: portId },
        body: {
          uphold: whole ?? upheld.length > 0,
          ranges: ranges?.map(({ from, to, uphold }) => ({ from, to, uphold: uphold! })),
          comments: comments.trim() || undefined,
        },
      }),
    () => navigate(`${link('reviews')}?judged=${portId}`, { replace: true }),
  );

  return (
    <Card title={t.verdict} lead={reversal ? t.onReversal : t.onRejection}>
      <SendOnce>
        <Form action={give} submit={t.give} onSubmit={() => (undecided.length > 0 ? setTried(true) : give.mutate())}>
          {ranges ? (
            <>
              <RangeVerdicts ranges={ranges} onChange={setRanges} />
              <p role="status" className={tried && undecided.length > 0 ? 'fault' : 'muted'}>
                {undecided.length > 0
                  ? t.undecided(count(undecided))
                  : `${t.stay} ${count(upheld)}. ${t.go} ${count(countOf(numbers) - countOf(upheld))}.`}
              </p>
            </>
          ) : (
            <VerdictChoice label={t.verdict} uphold={whole} onChange={setWhole} />
          )}
          <TextField
            name="comments"
            label={words.comments}
            hint={t.told}
            optional
            rows={2}
            maxLength={maxLength}
            value={comments}
            onChange={setComments}
          />
        </Form>
      </SendOnce>
    </Card>
  );
}
