import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  Confirm,
  defineTexts,
  Dialog,
  Instant,
  Notice,
  saveBlob,
  SchemaForm,
  Table,
  useAction,
  useBodySchema,
  useGet,
  useTexts,
  type Body,
} from '../../kit.ts';

const texts = defineTexts({
  title: ['Certificados', 'Certificates'],
  lead: [
    'Con uno de ellos firma sus paquetes, llama al servicio web y sirve el suyo.',
    'With one of these it signs its packages, calls the web service, and serves its own.',
  ],
  none: [
    'No tiene certificado, así que no puede enviar paquetes.',
    'It has no certificate, so it can send no package.',
  ],
  issue: ['Emitir un certificado', 'Issue a certificate'],
  csr: ['Solicitud de firma (CSR)', 'Signing request (CSR)'],
  'csr?': ['En PEM. Sin ella, se crea aquí una clave.', 'In PEM. Without it, a key is made here.'],
  hosts: ['Sus servidores', 'Its hosts'],
  'hosts?': [
    'Nombres o direcciones de su servicio web y su FTPS.',
    'Names or addresses of its web service and FTPS server.',
  ],
  serial: ['Número de serie', 'Serial number'],
  expires: ['Vence', 'Expires'],
  revoke: ['Revocar', 'Revoke'],
  revoking: ['Sus llamadas y firmas dejan de valer ya.', 'Calls and signatures by it stop working at once.'],
  once: ['Guarde la clave ahora: no se conserva ninguna copia.', 'Save the key now: no copy is kept.'],
  key: ['Guardar la clave', 'Save the key'],
  cert: ['Guardar el certificado', 'Save the certificate'],
  ca: ['Guardar el de la autoridad', "Save the authority's"],
});

const PATH = '/pl/participants/{code}/certificates';

const save = (pem: string, name: string): void => saveBlob(new Blob([pem]), name);

function Issue({ code, onClose }: { code: string; onClose: () => void }): ReactNode {
  const [t, c, schema] = [useTexts(texts), useTexts(common), useBodySchema(`POST ${PATH}`)];
  const issue = useAction((api, body: Body<'post', typeof PATH>) => api.post(PATH, { path: { code }, body }));
  const { data } = issue;
  const names = { key: `${code}.key`, cert: `${code}.pem`, ca: 'ca.pem' };
  return (
    <Dialog title={t.issue} onClose={onClose}>
      {data ? (
        <>
          {data.key && <Notice tone="warning">{t.once}</Notice>}
          <div className="row">
            {(['key', 'cert', 'ca'] as const).map(
              (part) =>
                data[part] && (
                  <button key={part} type="button" onClick={() => save(data[part]!, names[part])}>
                    {t[part]}
                  </button>
                ),
            )}
            <button type="button" className="primary" onClick={onClose}>
              {c.done}
            </button>
          </div>
        </>
      ) : (
        <SchemaForm
          schema={schema}
          words={t}
          action={issue}
          onSubmit={issue.mutate}
          submit={t.issue}
          onCancel={onClose}
        />
      )}
    </Dialog>
  );
}

export function Certificates({ code }: { code: string }): ReactNode {
  const [t, c, list] = [useTexts(texts), useTexts(common), useGet(PATH, { path: { code } })];
  const [issuing, setIssuing] = useState(false);
  const [doomed, setDoomed] = useState<string>();
  const revoke = useAction((api) => api.call('delete', `${PATH}/{serial}`, { path: { code, serial: doomed! } }));
  return (
    <Card
      title={t.title}
      lead={t.lead}
      actions={
        <button type="button" onClick={() => setIssuing(true)}>
          {t.issue}
        </button>
      }
    >
      <Table
        label={t.title}
        from={list}
        rows={list.data?.certificates}
        empty={t.none}
        columns={[
          { header: t.serial, cell: ({ serial }) => <code className="anywhere">{serial}</code> },
          { header: t.expires, cell: ({ expiresAt }) => <Instant at={expiresAt} /> },
          {
            header: c.actions,
            kind: 'actions',
            cell: ({ serial, cert }) => (
              <>
                <button type="button" onClick={() => save(cert, `${code}.pem`)}>
                  {c.download}
                </button>{' '}
                <button type="button" onClick={() => setDoomed(serial)}>
                  {t.revoke}
                </button>
              </>
            ),
          },
        ]}
      />
      {issuing && <Issue code={code} onClose={() => setIssuing(false)} />}
      {doomed && (
        <Confirm title={t.revoke} confirm={t.revoke} danger action={revoke} onClose={() => setDoomed(undefined)}>
          <p>
            {t.revoking} <code className="anywhere">{doomed}</code>
          </p>
        </Confirm>
      )}
    </Card>
  );
}
