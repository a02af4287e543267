import type { ReactNode } from 'react';
import { defineTexts, Dialog, Notice, SchemaForm, useAction, useBodySchema, useTexts } from '../kit.ts';
import { settingWords } from './setting-words.ts';

const texts = defineTexts({
  retype: [
    'El ajuste se reemplaza completo, así que vuelva a escribir sus contraseñas, secretos y claves.',
    'The setting is replaced whole, so type its passwords, secrets and keys again.',
  ],
});

// The hub shows each of these as `true`.
const CREDENTIAL = /"(password|secret|key)":true/;
const withoutCredentials = (json: string): unknown =>
  JSON.parse(json, (name, value: unknown) =>
    CREDENTIAL.test(`"${name}":${JSON.stringify(value)}`) ? undefined : value,
  );

interface Props {
  readonly tenant: string;
  readonly name: string;
  readonly value: unknown;
  readonly onClose: () => void;
}

/** One setting at a time, since the hub does not give back the credentials of the others. */
export function SettingDialog({ tenant, name, value, onClose }: Props): ReactNode {
  const [t, words] = [useTexts(texts), useTexts(settingWords)];
  const whole = useBodySchema('PATCH /spdc/tenants/{tenant}').properties?.[name] ?? {};
  const isNullable = whole.anyOf?.some(({ type }) => type === 'null');
  const own = isNullable ? whole.anyOf![0]! : whole;
  // An emptied list is a list, unless the setting can be null.
  const unset = isNullable ? null : [];
  const schema = { properties: { [name]: own }, required: isNullable || (own.items && !own.minItems) ? [] : [name] };
  const save = useAction(
    (api, given: Record<string, unknown>) =>
      api.call('patch', '/spdc/tenants/{tenant}', { path: { tenant }, body: { [name]: given[name] ?? unset } }),
    onClose,
  );
  const json = JSON.stringify(value);
  const hidesCredentials = name !== 'values' && CREDENTIAL.test(json);
  return (
    <Dialog wide={typeof value === 'object'} title={name} onClose={onClose}>
      {hidesCredentials && <Notice tone="warning">{t.retype}</Notice>}
      <SchemaForm<Record<string, unknown>>
        schema={schema}
        words={words}
        initial={{ [name]: withoutCredentials(json) ?? undefined }}
        action={save}
        onSubmit={save.mutate}
        onCancel={onClose}
      />
    </Dialog>
  );
}
