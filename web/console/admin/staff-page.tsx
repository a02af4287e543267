import { useState, type ReactNode } from 'react';
import { SecretDialog } from '../country/secrets.tsx';
import {
  Badge,
  Card,
  common,
  Confirm,
  matches,
  PageHeader,
  Table,
  TextField,
  useAction,
  useGet,
  useTexts,
  useViewer,
} from '../kit.ts';
import { roleNames } from '../session/viewer.ts';
import { MemberForm, type Member } from './member-form.tsx';
import { texts } from './staff-texts.ts';

const TONES = { invited: 'info', active: 'good', disabled: 'neutral' } as const;

type Step = 'edit' | 'reinvite' | 'disable' | 'enable';

export function StaffPage(): ReactNode {
  const [t, c, roles, viewer] = [useTexts(texts), useTexts(common), useTexts(roleNames), useViewer()];
  const list = useGet('/staff');
  const [filter, setFilter] = useState('');
  const [{ step, member }, setOpen] = useState<{ step?: Step; member?: Member }>({});
  const [invited, setInvited] = useState<{ login: string; invitation?: string }>();
  const close = (): void => setOpen({});

  const confirmed = useAction(async (api) => {
    const { login } = member!;
    if (step === 'reinvite')
      return setInvited({ login, ...(await api.post('/staff/{login}/invitation', { path: { login } })) });
    // The PUT replaces the rest too, which may have changed since the list was read.
    const { name, role, parties } = (await api.get('/staff')).staff.find((one) => one.login === login) ?? member!;
    await api.put('/staff/{login}', { path: { login }, body: { name, role, parties, disabled: step === 'disable' } });
  });

  function stepsFor({ login, state }: Member): Step[] {
    // Either of the others would end the session that asks for it.
    if (login === viewer.login) return ['edit'];
    return state === 'disabled' ? ['edit', 'enable'] : ['edit', 'reinvite', 'disable'];
  }

  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setOpen({ step: 'edit' })}>
          {t.invite}
        </button>
      </PageHeader>
      <Card>
        <TextField type="search" label={t.filter} value={filter} onChange={setFilter} />
        <Table
          label={t.title}
          from={list}
          rows={list.data?.staff.filter(({ login, name, parties }) =>
            matches(filter, login, name, ...Object.values(parties)),
          )}
          rowKey={({ login }) => login}
          pageSize={100}
          empty={filter ? t.noMatch : t.none}
          columns={[
            { header: t.login, cell: ({ login }) => <code>{login}</code> },
            { header: c.name, cell: ({ name }) => name },
            { header: t.role, cell: ({ role }) => roles[role] },
            { header: t.actsFor, cell: ({ parties }) => Object.values(parties).join(' · ') },
            { header: c.state, cell: ({ state }) => <Badge tone={TONES[state]}>{t[state]}</Badge> },
            {
              header: c.actions,
              kind: 'actions',
              cell: (member) =>
                stepsFor(member).map((step) => (
                  <button key={step} type="button" onClick={() => setOpen({ step, member })}>
                    {step === 'edit' ? c.edit : t[step]}
                  </button>
                )),
            },
          ]}
        />
      </Card>
      {step === 'edit' && (
        <MemberForm member={member} onClose={close} onSaved={(saved) => (close(), setInvited(saved))} />
      )}
      {step && step !== 'edit' && (
        <Confirm title={member!.login} confirm={t[step]} danger={step !== 'enable'} action={confirmed} onClose={close}>
          <p>{t[`${step}Why`]}</p>
        </Confirm>
      )}
      {!step && invited?.invitation && (
        <SecretDialog
          title={t.invitation(invited.login)}
          label={t.link}
          secret={new URL(`#invitation=${invited.invitation}`, location.href).href}
          onClose={() => setInvited(undefined)}
        >
          <p>{t.linkWhy}</p>
        </SecretDialog>
      )}
    </>
  );
}
