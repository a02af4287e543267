import { useState, type ReactNode } from 'react';
import { Card, Empty, Table, Tabs, useTexts, type Column } from '../kit.ts';
import { texts } from './texts.ts';

interface Props<Row> {
  readonly title: string;
  readonly empty: string;
  readonly rows: readonly Row[];
  readonly columns: readonly (Column<Row> | false)[];
  /** The chart. */
  readonly children: ReactNode;
}

/** The same figures as a chart or as a table. */
export function Figure<Row>({ title, empty, rows, columns, children }: Props<Row>): ReactNode {
  const t = useTexts(texts);
  const [view, setView] = useState<'chart' | 'table'>('chart');
  if (rows.length === 0)
    return (
      <Card title={title}>
        <Empty>{empty}</Empty>
      </Card>
    );
  return (
    <Card
      title={title}
      actions={
        <Tabs
          label={t.view}
          value={view}
          onChange={setView}
          options={[
            ['chart', t.chart],
            ['table', t.table],
          ]}
        />
      }
    >
      {view === 'chart' ? children : <Table label={title} rows={rows} columns={columns} pageSize={62} />}
    </Card>
  );
}
