import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  Confirm,
  Dialog,
  Form,
  Table,
  TextField,
  useAction,
  useGet,
  useTexts,
  type Api,
} from '../../kit.ts';
import { texts } from './texts.ts';

const KEYS = '/{country}/participants/{code}/keys';

export function SftpKeys({ code }: { code: string }): ReactNode {
  const [t, c] = [useTexts(texts), useTexts(common)];
  const list = useGet(KEYS, { path: { code } });
  const [typed, setTyped] = useState<string>();
  const [doomed, setDoomed] = useState<{ key: string; fingerprint: string }>();

  /** PUT replaces them all, so it starts from those in force now, and not from those on the screen. */
  async function change(api: Api, changed: (keys: string[]) => string[]): Promise<unknown> {
    const { keys } = await api.get(KEYS, { path: { code } });
    return api.put(KEYS, { path: { code }, body: { keys: changed(keys.map(({ key }) => key)).join('\n') } });
  }
  const add = useAction(
    (api) => change(api, (keys) => [typed!.trim(), ...keys]),
    () => setTyped(undefined),
  );
  const remove = useAction((api) => change(api, (keys) => keys.filter((key) => key !== doomed?.key)));

  return (
    <Card
      title={t.keys}
      actions={
        <button type="button" onClick={() => (add.reset(), setTyped(''))}>
          {t.addKey}
        </button>
      }
    >
      <Table
        label={t.keys}
        from={list}
        rows={list.data?.keys}
        empty={t.noKeys}
        columns={[
          { header: t.fingerprint, cell: ({ fingerprint }) => <code>{fingerprint}</code> },
          { header: t.publicKey, cell: ({ key }) => <code>{key.split(' ')[0]}</code> },
          {
            header: c.actions,
            kind: 'actions',
            cell: (key) => (
              <button type="button" onClick={() => setDoomed(key)}>
                {c.remove}
              </button>
            ),
          },
        ]}
      />
      {typed !== undefined && (
        <Dialog title={t.addKey} onClose={() => setTyped(undefined)}>
          <Form action={add} onSubmit={add.mutate} onCancel={() => setTyped(undefined)}>
            <TextField
              name="keys"
              label={t.publicKey}
              hint={t.publicKeyHint}
              className="mono"
              rows={5}
              required
              value={typed}
              onChange={setTyped}
            />
          </Form>
        </Dialog>
      )}
      {doomed && (
        <Confirm title={t.removeKey} confirm={c.remove} danger action={remove} onClose={() => setDoomed(undefined)}>
          <p>
            {t.removeKeyWhy} <code>{doomed.fingerprint}</code>
          </p>
        </Confirm>
      )}
    </Card>
  );
}
