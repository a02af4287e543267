import { useState, type ReactNode } from 'react';
import { Badge, defineTexts, Dialog, Form, SelectField, useTexts, type Action, type Answer } from '../kit.ts';

export type Subscriber = Answer<'get', '/spdc/subscribers/{imsi}'>;
export type State = Subscriber['state'];

const texts = defineTexts({
  state: ['Estado', 'State'],
  active: ['Activo', 'Active'],
  reset: ['Restablecido', 'Reset'],
  dormant: ['En reposo', 'Dormant'],
  off: ['Desactivado', 'Off'],
  barred: ['Vetado', 'Barred'],
  'active?': [
    'Recibe su configuración. Si estaba desactivado, envíe después un SMS de activación.',
    'It gets its settings. If it was off, send a trigger afterwards.',
  ],
  'reset?': ['Borra su configuración y la pide al reiniciar.', 'It erases its settings, and asks at its next boot.'],
  'dormant?': [
    'Borra su configuración y la pide cuando el usuario actúa.',
    'It erases its settings, and asks when its user acts.',
  ],
  'off?': [
    'Borra su configuración y solo la pide tras un SMS de activación.',
    'It erases its settings, and asks only after a trigger.',
  ],
  'barred?': [
    'Recibe un 403 y ningún SMS, y borra su configuración.',
    'It gets 403 and no SMS, and erases its settings.',
  ],
});

const TONES = { active: 'good', reset: 'warning', dormant: 'warning', off: 'neutral', barred: 'bad' } as const;

export const StateBadge = ({ state }: { state: State }): ReactNode => (
  <Badge tone={TONES[state]}>{useTexts(texts)[state]}</Badge>
);

interface Props {
  readonly title: string;
  readonly state: State;
  readonly action: Action<State>;
  readonly onClose: () => void;
}

export function StateDialog({ title, state: before, action, onClose }: Props): ReactNode {
  const t = useTexts(texts);
  const [state, setState] = useState(before);
  const close = (): void => (action.reset(), onClose());
  return (
    <Dialog title={title} onClose={close}>
      <Form action={action} onSubmit={() => action.mutate(state, { onSuccess: close })} onCancel={close}>
        <SelectField
          label={t.state}
          hint={t[`${state}?`]}
          options={(Object.keys(TONES) as State[]).map((one) => [one, t[one]])}
          value={state}
          onChange={setState}
        />
      </Form>
    </Dialog>
  );
}
