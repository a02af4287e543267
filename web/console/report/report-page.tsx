import { useState, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { useCountryWords, useDirectory } from '../country/names.tsx';
import {
  Card,
  DownloadButton,
  Form,
  Loaded,
  Notice,
  PageHeader,
  SelectField,
  Tabs,
  TextField,
  useBodySchema,
  useFormat,
  useGet,
  useNow,
  useTexts,
  useViewer,
  wallTime,
  wordFor,
} from '../kit.ts';
import { Balance, Flows, Missed, PortsOverTime } from './figures.tsx';
import { stepOf, usualPeriods, type Period } from './period.ts';
import { texts } from './texts.ts';
import { Conduct, Totals } from './totals.tsx';

interface Choice extends Period {
  readonly carrier: string;
}

function Chooser({
  chosen,
  today,
  onChoose,
}: {
  chosen: Choice;
  today: string;
  onChoose: (choice: Choice) => void;
}): ReactNode {
  const [t, { options }, { role }] = [useTexts(texts), useDirectory(), useViewer()];
  const [draft, setDraft] = useState(chosen);
  // Not by a key, which would take the focus from the control that made the change.
  const [seen, setSeen] = useState(chosen);
  if (JSON.stringify(seen) !== JSON.stringify(chosen)) {
    setSeen(chosen);
    setDraft(chosen);
  }
  const usual = usualPeriods(today);
  const names = Object.keys(usual) as (keyof typeof usual)[];
  return (
    <div className="toolbar">
      <Tabs
        label={t.period}
        options={names.map((name) => [name, t[name]])}
        value={names.find((name) => usual[name].from === chosen.from && usual[name].to === chosen.to)}
        onChange={(name) => onChoose({ ...draft, ...usual[name] })}
      />
      <Form inline submit={t.show} onSubmit={() => onChoose(draft)}>
        <TextField
          type="date"
          label={t.from}
          required
          max={draft.to}
          value={draft.from}
          onChange={(from) => setDraft({ ...draft, from })}
        />
        <TextField type="date" label={t.to} required value={draft.to} onChange={(to) => setDraft({ ...draft, to })} />
        {role !== 'carrier' && (
          <SelectField
            label={t.carrier}
            options={[['', t.everyone], ...options]}
            value={draft.carrier}
            onChange={(carrier) => setDraft({ ...draft, carrier })}
          />
        )}
      </Form>
    </div>
  );
}

export function ReportPage(): ReactNode {
  const [t, format, { role }] = [useTexts(texts), useFormat(), useViewer()];
  const today = wallTime(useNow(), format.zone).slice(0, 10);
  const [address, setAddress] = useSearchParams();
  const { month } = usualPeriods(today);
  const chosen = {
    from: address.get('from') ?? month.from,
    to: address.get('to') ?? month.to,
    carrier: (role !== 'carrier' && address.get('carrier')) || '',
  };
  const query = { ...chosen, carrier: chosen.carrier || undefined, by: stepOf(chosen) };
  const answer = useGet('/{country}/report', { query });
  const cutsNightly = 'cut' in (useBodySchema('PUT /{country}/settings').properties ?? {});
  const lead = wordFor(useCountryWords(), 'report?') ?? (cutsNightly ? t.lead : undefined);
  const ofOne = role === 'carrier' || chosen.carrier !== '';

  return (
    <>
      <PageHeader title={t.title} lead={lead}>
        <DownloadButton
          path="/{country}/report"
          query={{ ...query, format: 'csv' }}
          name={`report-${chosen.from}-${chosen.to}.csv`}
        >
          {t.csv}
        </DownloadButton>
      </PageHeader>
      <Card>
        <Chooser chosen={chosen} today={today} onChoose={(choice) => setAddress({ ...choice })} />
      </Card>
      <Loaded from={answer}>
        {(report) => (
          <>
            {report.countedUntil && <Notice tone="warning">{t.incomplete(format.instant(report.countedUntil))}</Notice>}
            <Totals rows={report.rows} ofOne={ofOne} />
            <PortsOverTime report={report} ofOne={ofOne} />
            <div className="columns level">
              <Balance rows={report.rows} />
              <Flows rows={report.rows} />
            </div>
            <Missed rows={report.rows} />
            <Conduct rows={report.rows} />
          </>
        )}
      </Loaded>
    </>
  );
}
