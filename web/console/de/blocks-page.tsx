import { useState, type ReactNode } from 'react';
import { germanNumber } from '../../../client/typed-text.ts';
import {
  Badge,
  Card,
  Checkbox,
  common,
  Confirm,
  defineTexts,
  Dialog,
  Form,
  Notice,
  PageHeader,
  Table,
  TextField,
  useAction,
  usePaged,
  useTexts,
  useTyped,
  type Answer,
} from '../kit.ts';
import { Line, Said, useHosted, useMayAct, words } from './parts.tsx';

type Queued = Answer<'post', '/de/blocks'>;

const texts = defineTexts({
  title: ['Bloques anunciados', 'Announced blocks'],
  lead: [
    'Bloques nuevos y devueltos. Cada uno se anuncia con 20 días hábiles, y rige desde el mediodía de su fecha.',
    "New and returned blocks. Each needs 20 working days' notice, and takes effect at noon of its date.",
  ],
  none: ['No se ha anunciado ningún bloque.', 'No block has been announced.'],
  announce: ['Anunciar un bloque', 'Announce a block'],
  block: ['Bloque', 'Block'],
  effective: ['Rige desde', 'Takes effect on'],
  isReturned: ['Se devuelve al regulador', 'It goes back to the regulator'],
  returned: ['Devuelto', 'Returned'],
  allotted: ['Asignado', 'Allotted'],
  withdraw: ['Retirar', 'Withdraw'],
});

function AnnounceDialog({
  participant,
  onDone,
}: {
  participant: string;
  onDone: (queued?: Queued) => void;
}): ReactNode {
  const [t, w, [returned, setReturned]] = [useTexts(texts), useTexts(words), useState(false)];
  const [{ from, to, effective }, field] = useTyped({ from: '', to: '', effective: '' }, 'blocks[0].');
  const block = { from: germanNumber(from), to: germanNumber(to), effective, returned };
  const save = useAction(
    (api) => api.post('/de/blocks', { query: { participant }, body: { blocks: [block] } }),
    onDone,
  );
  return (
    <Dialog title={t.announce} onClose={() => onDone()}>
      <Form action={save} submit={w.queue} onSubmit={() => save.mutate()} onCancel={() => onDone()}>
        <TextField label={w.from} inputMode="tel" required {...field('from')} />
        <TextField label={w.to} inputMode="tel" required {...field('to')} />
        <TextField label={t.effective} type="date" required {...field('effective')} />
        <Checkbox label={t.isReturned} value={returned} onChange={setReturned} />
      </Form>
    </Dialog>
  );
}

export function BlocksPage(): ReactNode {
  const [t, w, c, mayAct, { participant, choice }] = [
    useTexts(texts),
    useTexts(words),
    useTexts(common),
    useMayAct()(),
    useHosted(),
  ];
  const list = usePaged('/de/blocks', undefined, ({ blocks }) => blocks);
  const [[isAnnouncing, setAnnouncing], [line, setLine], [done, setDone]] = [
    useState(false),
    useState<string>(),
    useState<Queued>(),
  ];
  const withdraw = useAction(
    (api) => api.post('/de/blocks/withdrawals', { query: { participant }, body: { line: line! } }),
    (queued) => setDone(queued),
  );
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {mayAct && choice}
        {mayAct && participant && (
          <button type="button" className="primary" onClick={() => setAnnouncing(true)}>
            {t.announce}
          </button>
        )}
      </PageHeader>
      {done && <Notice tone="good">{w.queued(done.queued[0]!.publishedOn)}</Notice>}
      <Card>
        <Table
          label={t.title}
          from={list}
          empty={t.none}
          columns={[
            { header: t.block, cell: ({ from, to }) => <Line text={`${from}–${to}`} /> },
            { header: w.author, cell: ({ author }) => author },
            { header: t.effective, cell: ({ effective }) => effective },
            {
              header: c.state,
              cell: ({ returned, fault }) => (
                <>
                  <Badge tone={fault ? 'warning' : 'neutral'}>{returned ? t.returned : t.allotted}</Badge>{' '}
                  <Said text={fault} />
                </>
              ),
            },
            mayAct && {
              header: c.actions,
              kind: 'actions',
              cell: (block) =>
                block.author === participant && (
                  <button type="button" onClick={() => setLine(block.line)}>
                    {t.withdraw}
                  </button>
                ),
            },
          ]}
        />
      </Card>
      {isAnnouncing && participant && (
        <AnnounceDialog participant={participant} onDone={(queued) => (setAnnouncing(false), setDone(queued))} />
      )}
      {line && (
        <Confirm title={t.withdraw} confirm={w.queue} danger action={withdraw} onClose={() => setLine(undefined)}>
          <Line text={line} />
        </Confirm>
      )}
    </>
  );
}
