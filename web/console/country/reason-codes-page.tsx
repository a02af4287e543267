import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  Dialog,
  initialValue,
  Loaded,
  matches,
  PageHeader,
  SchemaForm,
  Table,
  TextField,
  useAction,
  useBodySchema,
  useGet,
  useLanguage,
  useTexts,
  useViewer,
  withChanges,
  wordFor,
  type Answer,
  type Schema,
} from '../kit.ts';
import { useCountryWords } from './names.tsx';
import { rejectionsIn } from './rejections.ts';

export const texts = defineTexts({
  title: ['Códigos de causa', 'Reason codes'],
  rejections: ['Rechazos del donante', "The donor's rejections"],
  closed: ['Solo se puede rechazar con estos códigos.', 'A rejection may have these codes alone.'],
  suggested: [
    'Son sugerencias: mientras no se guarde una lista, se acepta cualquier código.',
    'These are suggestions: until a list is saved, any code is taken.',
  ],
  editList: ['Editar la lista', 'Edit the list'],
  reasons: ['Causas del sistema', "The hub's reasons"],
  reasonsLead: ['Por qué se rechaza un mensaje o termina un trámite.', 'Why a message is refused, or a case ends.'],
  filter: ['Código o texto', 'Code or text'],
  code: ['Código', 'Code'],
  reason: ['Causa', 'Reason'],
  text: ['Texto', 'Text'],
  es: ['En español', 'In Spanish'],
  en: ['En inglés', 'In English'],
  partial: ['Vale en un rechazo parcial', 'For a partial rejection too'],
});

const ROUTE = '/{country}/reason-codes';
type Catalogue = Answer<'get', typeof ROUTE>;

interface Edit {
  readonly title: string;
  readonly schema: Schema;
  readonly initial: unknown;
  readonly partOf: (catalogue: Catalogue) => unknown;
  readonly apply: (catalogue: Catalogue, value: object) => object;
}

function Editor({ title, schema, initial, partOf, apply, onClose }: Edit & { onClose: () => void }): ReactNode {
  // PUT replaces the whole catalogue, so it starts from the one in force now.
  const save = useAction(async (api, value: object) => {
    const catalogue = await api.get(ROUTE);
    const part = withChanges(initialValue(schema, initial), value, initialValue(schema, partOf(catalogue)));
    return api.call('put', ROUTE, { body: apply(catalogue, part as object) });
  }, onClose);
  return (
    <Dialog wide title={title} onClose={onClose}>
      <div className="wordings">
        <SchemaForm
          schema={schema}
          initial={initial}
          words={useTexts(texts)}
          action={save}
          onSubmit={save.mutate}
          onCancel={onClose}
        />
      </div>
    </Dialog>
  );
}

function Codes(shown: Catalogue): ReactNode {
  const { reasons = {}, rejections } = shown;
  const [t, c, language, { role }] = [useTexts(texts), useTexts(common), useLanguage(), useViewer()];
  const { properties: parts = {} } = useBodySchema(`PUT ${ROUTE}`);
  const editable = role === 'administrator' && parts.reasons !== undefined;
  const title = wordFor(useCountryWords(), 'rejection') ?? t.rejections;
  const [edit, setEdit] = useState<Edit>();
  const [filter, setFilter] = useState('');
  const listed = rejectionsIn(shown);

  const editRejections = (): void =>
    setEdit({
      title: t.rejections,
      schema: { properties: { rejections: parts.rejections! }, required: ['rejections'] },
      initial: { rejections: listed },
      partOf: (catalogue) => ({ rejections: catalogue.rejections ?? catalogue.suggestedRejections }),
      apply: (catalogue: Catalogue, value: object) => ({ ...catalogue, ...value }),
    });
  const editReason = (reason: string, initial: unknown): void =>
    setEdit({
      title: reason,
      schema: parts.reasons!.additionalProperties as Schema,
      initial,
      partOf: (catalogue) => catalogue.reasons?.[reason],
      apply: (catalogue: Catalogue, value: object) => ({
        ...catalogue,
        reasons: { ...catalogue.reasons, [reason]: value },
      }),
    });

  return (
    <>
      <Card
        title={title}
        lead={rejections ? t.closed : t.suggested}
        actions={
          editable && (
            <button type="button" onClick={editRejections}>
              {t.editList}
            </button>
          )
        }
      >
        <Table
          label={title}
          rows={listed}
          columns={[
            { header: t.code, cell: ({ code }) => <code>{code}</code> },
            { header: t.text, cell: (rejection) => rejection[language] },
            parts.rejections !== undefined && { header: t.partial, cell: ({ partial }) => (partial ? c.yes : c.no) },
          ]}
        />
      </Card>
      <Card title={t.reasons} lead={t.reasonsLead}>
        <TextField type="search" label={t.filter} value={filter} onChange={setFilter} />
        <Table
          label={t.reasons}
          rows={Object.entries(reasons).filter(([reason, { code, es, en }]) => matches(filter, reason, code, es, en))}
          rowKey={([reason]) => reason}
          pageSize={15}
          columns={[
            { header: t.code, cell: ([, { code }]) => <code>{code}</code> },
            { header: t.text, cell: ([, wording]) => wording[language] },
            Object.entries(reasons).some(([reason, { code }]) => code !== reason) && {
              header: t.reason,
              cell: ([reason]) => <code className="muted">{reason}</code>,
            },
            editable && {
              header: c.actions,
              kind: 'actions',
              cell: ([reason, wording]) => (
                <button type="button" onClick={() => editReason(reason, wording)}>
                  {c.edit}
                </button>
              ),
            },
          ]}
        />
      </Card>
      {edit && <Editor {...edit} onClose={() => setEdit(undefined)} />}
    </>
  );
}

export const ReasonCodesPage = (): ReactNode => (
  <>
    <PageHeader title={useTexts(texts).title} />
    <Loaded from={useGet(ROUTE)}>{(catalogue) => <Codes {...catalogue} />}</Loaded>
  </>
);
