import { useState, type ReactNode } from 'react';
import { useParams } from 'wouter';
import {
  Card,
  common,
  Dialog,
  Empty,
  Facts,
  Loaded,
  PageHeader,
  SchemaForm,
  Table,
  useAction,
  useBodySchema,
  useGet,
  useHas,
  useService,
  useTexts,
  wordFor,
  type Body,
} from '../../kit.ts';
import { NewSecretButton } from '../secrets.tsx';
import { Certificates } from './certificates.tsx';
import { ParticipantForm, type Participant } from './participant-form.tsx';
import { Standing, statusOf } from './participants-page.tsx';
import { useShape } from './shape.ts';
import { SftpKeys } from './sftp-keys.tsx';
import { Snapshots } from './snapshots.tsx';
import { texts, words } from './texts.ts';

const SUSPENSION = '/{country}/participants/{code}/suspension';

function Suspension({
  participant: { code, suspended },
  onClose,
}: {
  participant: Participant;
  onClose: () => void;
}): ReactNode {
  const [t, w, schema] = [useTexts(texts), useTexts(words), useBodySchema(`PUT ${SUSPENSION}`)];
  const save = useAction(
    (api, body: Body<'put', typeof SUSPENSION>) => api.put(SUSPENSION, { path: { code }, body }),
    onClose,
  );
  const verb = suspended ? t.lift : t.suspend;
  return (
    <Dialog title={verb} onClose={onClose}>
      <p>{t.suspension}</p>
      <SchemaForm
        schema={schema}
        initial={{ suspended: !suspended }}
        words={w}
        controls={{ suspended: () => null }}
        action={save}
        onSubmit={save.mutate}
        submit={verb}
        danger={!suspended}
        onCancel={onClose}
      />
    </Dialog>
  );
}

function Details({ participant }: { participant: Participant }): ReactNode {
  const [t, w, c, has] = [useTexts(texts), useTexts(words), useTexts(common), useHas()];
  const { code, kind, gateways } = participant;
  const { hasGateways, own, kindOf } = useShape();
  return (
    <>
      <Card>
        <Facts
          facts={[
            [w.code, code],
            [w.kind, kindOf(kind)],
            ...own.map(({ header, cell }) => [header, cell(participant)] as const),
            [c.state, <Standing {...participant} />],
          ]}
        />
      </Card>
      {hasGateways && (
        <Card title={t.delivery}>
          <Table
            label={t.delivery}
            rows={Object.entries(gateways ?? {})}
            empty={t.mailboxOnly}
            columns={[
              { header: t.gateway, cell: ([name]) => wordFor(w, `gateways.${name}`) ?? name },
              { header: w.url, cell: ([, { url }]) => <code className="anywhere">{url}</code> },
              { header: w.userId, cell: ([, { userId }]) => userId },
            ]}
          />
        </Card>
      )}
      {has('GET /{country}/participants/{code}/keys') && <SftpKeys code={code} />}
      {has('GET /{country}/participants/{code}/certificates') && <Certificates code={code} />}
      {has('GET /{country}/participants/{code}/snapshots') && statusOf(participant) !== 'removed' && (
        <Snapshots code={code} />
      )}
    </>
  );
}

export function ParticipantPage(): ReactNode {
  const [t, c, service, has] = [useTexts(texts), useTexts(common), useService(), useHas()];
  const { code } = useParams<{ code: string }>();
  const list = useGet('/{country}/participants');
  const participant = list.data?.participants.find((one) => one.code === code);
  const [open, setOpen] = useState<'form' | 'suspension'>();
  const close = (): void => setOpen(undefined);
  return (
    <>
      <PageHeader title={participant?.name ?? code} back={{ href: `/${service}/participants`, label: t.title }}>
        {participant && (
          <>
            <button type="button" className="primary" onClick={() => setOpen('form')}>
              {c.edit}
            </button>
            {participant.madeUp ? (
              // Its first secret comes from saving it, and the form warns of what that does to its code.
              <button type="button" onClick={() => setOpen('form')}>
                {t.newSecret}
              </button>
            ) : (
              <NewSecretButton route={`/{country}/participants/${participant.code}/secret`} />
            )}
            {has(`PUT ${SUSPENSION}`) && (
              <button type="button" onClick={() => setOpen('suspension')}>
                {participant.suspended ? t.lift : t.suspend}
              </button>
            )}
          </>
        )}
      </PageHeader>
      <Loaded from={list}>
        {() => (participant ? <Details participant={participant} /> : <Empty>{t.unknown}</Empty>)}
      </Loaded>
      {participant && open === 'form' && <ParticipantForm participant={participant} onClose={close} />}
      {participant && open === 'suspension' && <Suspension participant={participant} onClose={close} />}
    </>
  );
}
