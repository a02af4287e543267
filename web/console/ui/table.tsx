import { useState, type Key, type ReactNode } from 'react';
import type { Paged } from '../api/hooks.ts';
import { common } from '../i18n/common.ts';
import { useTexts } from '../i18n/texts.ts';
import { Empty, ErrorNotice, Loading } from './states.tsx';

export interface Column<Row> {
  readonly header: string;
  readonly cell: (row: Row) => ReactNode;
  /** `number` aligns to the right. `actions` does too, and hides its header from the eye. */
  readonly kind?: 'number' | 'actions';
}

interface Props<Row> {
  /** Its name to a screen reader. */
  readonly label: string;
  /** One that is `false` is left out. */
  readonly columns: readonly (Column<Row> | false)[];
  /** Undefined while they load. By default those of `from`, if that is a `usePaged`. */
  readonly rows?: readonly Row[];
  /** The query behind the rows, for its error and its next page. */
  readonly from?: Paged<Row> | Omit<Paged<Row>, 'data'>;
  readonly rowKey?: (row: Row) => Key;
  readonly empty?: ReactNode;
  /** Shows a long list that came whole this many rows at a time. */
  readonly pageSize?: number;
}

/** On a narrow screen each row becomes a block, with each cell beside its header. */
export function Table<Row>({ label, from, rowKey, empty, pageSize = Infinity, ...props }: Props<Row>): ReactNode {
  const t = useTexts(common);
  const [pages, setPages] = useState(1);
  const given = from && 'data' in from && Array.isArray(from.data) ? (from.data as readonly Row[]) : undefined;
  const all = props.rows ?? given;
  const rows = all?.slice(0, pages * pageSize);
  const more = all && all.length > pages * pageSize ? () => setPages(pages + 1) : from?.more;
  const columns = props.columns.filter((column) => column !== false);

  return (
    <div className="table">
      <ErrorNotice error={from?.error} retry={from?.refetch} />
      {!rows && !from?.error && <Loading />}
      {rows?.length === 0 && !more && <Empty>{empty ?? t.nothing}</Empty>}
      {rows && rows.length > 0 && (
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(({ header, kind }, index) => (
                <th key={index} scope="col" className={kind}>
                  {kind === 'actions' ? <span className="visually-hidden">{header}</span> : header}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              <tr key={rowKey?.(row) ?? index}>
                {columns.map(({ header, kind, cell }, index) => (
                  <td key={index} className={kind} data-header={header}>
                    <div>{cell(row)}</div>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {more && (
        <div className="table-more">
          <button type="button" aria-busy={from?.loadingMore} onClick={more}>
            {t.more}
          </button>
        </div>
      )}
    </div>
  );
}
