import type { ReactNode } from 'react';
import { useParams, useSearchParams } from 'wouter';
import { Card, Checkbox, defineTexts, PageHeader, SelectField, useTexts } from '../../kit.ts';
import { useCountry } from '../country.tsx';
import { texts as shared } from '../texts.ts';
import { CaseTable } from './case-table.tsx';
import { SearchBox } from './search-box.tsx';

const texts = defineTexts({
  order: ['Primero los más recientes.', 'Newest first.'],
  urgent: ['Primero lo que vence antes.', 'Soonest deadline first.'],
  everyone: ['Todos', 'All'],
  awaiting: ['Solo los que esperan su respuesta', 'Only those that await its answer'],
  none: ['No hay trámites.', 'There are no cases.'],
  notFound: ['No se encontró ningún trámite.', 'No case was found.'],
});

export function CasesPage(): ReactNode {
  const [t, words, { own, participants }] = [useTexts(texts), useTexts(shared), useCountry()];
  const [search, setSearch] = useSearchParams();
  const awaits = search.get('awaits') ?? undefined;
  const code = awaits ?? search.get('participant') ?? '';
  const filter = (chosen: string, waiting: boolean): void =>
    setSearch(chosen ? { [waiting ? 'awaits' : 'participant']: chosen } : {}, { replace: true });

  return (
    <>
      <PageHeader title={words.cases} lead={awaits ? t.urgent : t.order} />
      <div className="case-filters">
        <SearchBox />
        {!own && (
          <SelectField
            label={words.participant}
            value={code}
            onChange={(chosen) => filter(chosen, awaits !== undefined)}
            options={[['', t.everyone], ...participants.map(({ code, name }) => [code, `${name} (${code})`] as const)]}
          />
        )}
        {code && <Checkbox label={t.awaiting} value={awaits !== undefined} onChange={(on) => filter(code, on)} />}
      </div>
      <Card>
        <CaseTable
          label={words.cases}
          query={awaits ? { awaits } : { participant: code || undefined }}
          empty={t.none}
        />
      </Card>
    </>
  );
}

export function FolioPage(): ReactNode {
  const [t, words, { link, label }] = [useTexts(texts), useTexts(shared), useCountry()];
  const { folio = '' } = useParams();
  return (
    <>
      <PageHeader title={`${label('terms', 'folio')} ${folio}`} back={{ href: link('ports'), label: words.cases }} />
      <SearchBox initial={folio} />
      <Card>
        <CaseTable label={words.cases} query={{ folio }} empty={t.notFound} />
      </Card>
    </>
  );
}
