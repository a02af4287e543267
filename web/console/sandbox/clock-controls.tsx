import { useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { useTimerName } from '../country/names.tsx';
import {
  Dialog,
  ErrorNotice,
  Form,
  InstantField,
  Tabs,
  TextField,
  useAction,
  useFormat,
  useGet,
  useNow,
  useTexts,
  type Api,
} from '../kit.ts';
import { texts } from './texts.ts';

const UNIT_MS = { hours: 3_600_000, days: 86_400_000 };
const POLL_MS = 15_000;
const DOUBLE_CLICK_MS = 600;

const moveTo = (api: Api, to: string | undefined): Promise<unknown> =>
  api.finish('post', '/sandbox/clock', { body: { to } });

function MoveDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [t, now] = [useTexts(texts), useNow()];
  const [how, setHow] = useState<'hours' | 'days' | 'instant'>('hours');
  const [amount, setAmount] = useState('1');
  const [instant, setInstant] = useState<string | undefined>(new Date(now).toISOString());
  const move = useAction(async (api) => {
    if (how === 'instant') return moveTo(api, instant);
    const from = Date.parse((await api.get('/health')).now);
    return moveTo(api, new Date(from + Number(amount) * UNIT_MS[how]).toISOString());
  }, onClose);
  return (
    <Dialog title={t.move} onClose={onClose}>
      <Form action={move} onSubmit={move.mutate} submit={move.isPending ? t.moving : t.advance} onCancel={onClose}>
        <p>{t.moveWhy}</p>
        <Tabs
          label={t.how}
          value={how}
          onChange={setHow}
          options={[
            ['hours', t.hours],
            ['days', t.days],
            ['instant', t.instant],
          ]}
        />
        {how === 'instant' ? (
          <InstantField name="to" label={t.when} required value={instant} onChange={setInstant} />
        ) : (
          <TextField
            name="to"
            type="number"
            label={t.amount}
            required
            min={1}
            max={3660}
            value={amount}
            onChange={setAmount}
          />
        )}
      </Form>
    </Dialog>
  );
}

export function ClockControls(): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  const clock = useGet('/sandbox/clock', undefined, { everyMs: POLL_MS }).data;
  const next = clock?.nextDeadline;
  const timerName = useTimerName(next?.service);
  const [moving, setMoving] = useState(false);
  const jump = useAction(async (api) => {
    // Work that is still pending may end a timer, or start one.
    await moveTo(api, undefined);
    const { nextDeadline } = await api.get('/sandbox/clock');
    if (nextDeadline) await moveTo(api, nextDeadline.at);
  });
  const lastPress = useRef(-Infinity);
  function press({ detail, timeStamp }: MouseEvent): void {
    // A jump may be over before a double click is, and the clock cannot go back.
    const repeated = detail > 1 || timeStamp - lastPress.current < DOUBLE_CLICK_MS;
    lastPress.current = timeStamp;
    if (!repeated && !jump.isPending) jump.mutate();
  }
  return (
    <>
      <button
        type="button"
        className="small"
        title={next ? `${timerName(next.timer)}: ${format.instant(next.at)}` : t.noDeadline}
        aria-busy={jump.isPending}
        onClick={press}
      >
        {t.jump}
      </button>
      <button type="button" className="small" onClick={() => setMoving(true)}>
        {t.move}
      </button>
      <ErrorNotice error={jump.error} />
      {moving && <MoveDialog onClose={() => setMoving(false)} />}
    </>
  );
}
