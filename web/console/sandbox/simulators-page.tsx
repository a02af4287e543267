import { useState, type ReactNode } from 'react';
import {
  Badge,
  Card,
  common,
  Dialog,
  ErrorNotice,
  Loaded,
  PageHeader,
  SchemaForm,
  Table,
  useAction,
  useBodySchema,
  useGet,
  useHas,
  useTexts,
  wordFor,
  type Body,
} from '../kit.ts';
import { texts, words } from './simulator-texts.ts';
import { TestPort } from './test-port.tsx';

const SIMULATOR = '/sandbox/{country}/simulators/{code}';
const REVIEWER = '/sandbox/{country}/reviewer';

type Behaviour = Body<'put', typeof SIMULATOR>;

function BehaviourForm({
  code,
  name,
  initial,
  onClose,
}: {
  code: string;
  name: string;
  initial?: Behaviour;
  onClose: () => void;
}): ReactNode {
  const save = useAction((api, body: Behaviour) => api.put(SIMULATOR, { path: { code }, body }), onClose);
  return (
    <Dialog title={name} onClose={onClose}>
      <SchemaForm
        schema={useBodySchema(`PUT ${SIMULATOR}`)}
        initial={initial}
        words={useTexts(words)}
        action={save}
        onSubmit={save.mutate}
        onCancel={onClose}
      />
    </Dialog>
  );
}

function Carriers({ simulated }: { simulated: Readonly<Record<string, Behaviour | undefined>> }): ReactNode {
  const [t, w, c] = [useTexts(texts), useTexts(words), useTexts(common)];
  const list = useGet('/{country}/participants');
  const [edited, setEdited] = useState<{ code: string; name: string }>();
  const stop = useAction((api, code: string) => api.delete(SIMULATOR, { path: { code } }));
  const describe = (behaviour: Behaviour): ReactNode => (
    <div className="row">
      {Object.entries(behaviour).map(([turn, move]) => (
        <Badge key={turn} tone="info">
          {wordFor(w, turn) ?? turn}: {(wordFor(w, `${turn}=${move}`) ?? move).toLowerCase()}
        </Badge>
      ))}
    </div>
  );
  return (
    <Card title={t.carriers} lead={t.carriersLead}>
      <ErrorNotice error={stop.error} />
      <Table
        label={t.carriers}
        from={list}
        rows={list.data?.participants}
        pageSize={25}
        empty={t.noCarriers}
        columns={[
          { header: t.carrier, cell: ({ code, name }) => `${code} · ${name}` },
          {
            header: t.behaviour,
            cell: ({ code, gateways }) =>
              simulated[code] && !gateways ? (
                describe(simulated[code])
              ) : (
                <span className="muted">{gateways ? t.byGateway : t.itself}</span>
              ),
          },
          {
            header: c.actions,
            kind: 'actions',
            cell: ({ code, name, gateways }) =>
              !gateways && (
                <>
                  <button type="button" onClick={() => setEdited({ code, name })}>
                    {simulated[code] ? c.edit : t.simulate}
                  </button>
                  {simulated[code] && (
                    <button type="button" onClick={() => stop.mutate(code)}>
                      {t.stop}
                    </button>
                  )}
                </>
              ),
          },
        ]}
      />
      {edited && <BehaviourForm {...edited} initial={simulated[edited.code]} onClose={() => setEdited(undefined)} />}
    </Card>
  );
}

function Reviewer({ verdict }: { verdict: string }): ReactNode {
  const [t, w, c, schema] = [useTexts(texts), useTexts(words), useTexts(common), useBodySchema(`PUT ${REVIEWER}`)];
  const save = useAction((api, body: Body<'put', typeof REVIEWER>) => api.put(REVIEWER, { body }));
  return (
    <Card title={t.reviewer}>
      <SchemaForm
        inline
        schema={schema}
        initial={{ verdict }}
        words={w}
        action={save}
        onSubmit={save.mutate}
        beside={<span role="status">{save.isSuccess && <Badge tone="good">{c.saved}</Badge>}</span>}
      />
    </Card>
  );
}

export function SimulatorsPage(): ReactNode {
  const [t, has] = [useTexts(texts), useHas()];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      {has('POST /sandbox/{country}/participants/{code}/ports') && <TestPort />}
      <Loaded from={useGet('/sandbox/{country}/simulators')}>
        {({ participants, reviewer }) => (
          <>
            <Carriers simulated={participants} />
            {has(`PUT ${REVIEWER}`) && <Reviewer verdict={reviewer} />}
          </>
        )}
      </Loaded>
    </>
  );
}
