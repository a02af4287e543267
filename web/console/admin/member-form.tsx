import { useId, useState, type ReactNode } from 'react';
import { useDirectory } from '../country/names.tsx';
import {
  common,
  Dialog,
  Form,
  SelectField,
  TextField,
  useAction,
  useGet,
  useHub,
  useTexts,
  withChanges,
  type Answer,
  type Role,
} from '../kit.ts';
import { roleNames } from '../session/viewer.ts';
import { ServiceContext } from '../shell/hub.ts';
import { useServiceName } from './service-name.ts';
import { texts } from './staff-texts.ts';

export type Member = Answer<'get', '/staff'>['staff'][number];

interface Choice {
  readonly name: string;
  readonly label: string;
  readonly value: string;
  readonly onChange: (party: string) => void;
}

const NONE = ['', '—'] as const;

const ParticipantChoice = (choice: Choice): ReactNode => (
  <SelectField {...choice} options={[NONE, ...useDirectory().options]} />
);

function OrganisationChoice(choice: Choice): ReactNode {
  const organisations = useGet('/devices/organisations').data?.organisations ?? [];
  const options = organisations.map(
    ({ abbreviation, name }) => [abbreviation, name ? `${abbreviation} · ${name}` : abbreviation] as const,
  );
  return <SelectField {...choice} options={[NONE, ...options]} />;
}

/** It suggests the first thousand, and takes any. */
function MailboxChoice({ onChange, ...choice }: Choice): ReactNode {
  const [id, { data }] = [useId(), useGet('/mail/mailboxes', { query: { limit: 1000 } })];
  const chatting = data?.mailboxes.filter(({ profile, owner }) => profile === 'standard' && !owner);
  return (
    <>
      <TextField
        {...choice}
        optional
        list={id}
        autoCapitalize="none"
        onChange={(typed) => onChange(typed.trim().toLowerCase())}
      />
      <datalist id={id}>
        {chatting?.map(({ address }) => (
          <option key={address} value={address} />
        ))}
      </datalist>
    </>
  );
}

interface Props {
  readonly member?: Member;
  readonly onSaved: (saved: Answer<'put', '/staff/{login}'>) => void;
  readonly onClose: () => void;
}

export function MemberForm({ member, onSaved, onClose }: Props): ReactNode {
  const [t, c, roles, serviceName, { services, openApi }] = [
    useTexts(texts),
    useTexts(common),
    useTexts(roleNames),
    useServiceName(),
    useHub(),
  ];
  const withParticipants = services.filter((service) => openApi.paths[`/${service}/participants/directory`]);
  const [login, setLogin] = useState(member?.login ?? '');
  const [name, setName] = useState(member?.name ?? '');
  const [role, setRole] = useState<Role>(member?.role ?? 'carrier');
  const [parties, setParties] = useState(member?.parties ?? {});
  const choiceIn = (service: string, label: string): Choice => ({
    name: `parties.${service}`,
    label,
    value: parties[service] ?? '',
    onChange: (party) => setParties({ ...parties, [service]: party }),
  });

  const save = useAction(async (api) => {
    // The same PUT would change whoever has the login, or enable someone who has been disabled meanwhile.
    const holder = (await api.get('/staff')).staff.find((one) => one.login === login);
    if (holder && !member) throw new Error(t.taken(login));
    const edited = { name, role, parties };
    const next = member && holder ? withChanges(member, { ...member, ...edited }, holder) : edited;
    const chosen = Object.entries(next.parties).filter(([, party]) => party && next.role === 'carrier');
    const body = {
      name: next.name,
      role: next.role,
      parties: Object.fromEntries(chosen),
      disabled: holder?.state === 'disabled',
    };
    return api.put('/staff/{login}', { path: { login }, body });
  }, onSaved);

  return (
    <Dialog title={member?.login ?? t.invite} onClose={onClose}>
      <Form action={save} onSubmit={save.mutate} submit={member ? c.save : t.create} onCancel={onClose}>
        {!member && (
          <TextField
            name="login"
            label={t.login}
            required
            autoCapitalize="none"
            value={login}
            onChange={(typed) => setLogin(typed.trim().toLowerCase())}
          />
        )}
        <TextField name="name" label={c.name} required value={name} onChange={setName} />
        <SelectField
          name="role"
          label={t.role}
          hint={t[`${role}?`]}
          value={role}
          onChange={setRole}
          options={Object.entries(roles) as [Role, string][]}
        />
        {role === 'carrier' &&
          withParticipants.map((service) => (
            <ServiceContext key={service} value={service}>
              <ParticipantChoice {...choiceIn(service, t.participant(serviceName(service)))} />
            </ServiceContext>
          ))}
        {role === 'carrier' && services.includes('devices') && (
          <OrganisationChoice {...choiceIn('devices', t.organisation)} />
        )}
        {role === 'carrier' && services.includes('mail') && <MailboxChoice {...choiceIn('mail', t.mailbox)} />}
      </Form>
    </Dialog>
  );
}
