import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Card, defineTexts, PageHeader, useTexts } from '../../kit.ts';
import { isConfirmation } from '../case/moves.ts';
import { useCountry } from '../country.tsx';
import { ToConfirm } from '../messages/to-confirm.tsx';
import { SuspensionNotice } from '../suspension-notice.tsx';
import { texts as shared } from '../texts.ts';
import { CaseTable } from './case-table.tsx';
import { SearchBox } from './search-box.tsx';

const texts = defineTexts({
  awaiting: ['Esperan su respuesta', 'Awaiting your answer'],
  order: ['Primero lo que vence antes.', 'Soonest deadline first.'],
  clear: ['Ningún trámite espera su respuesta.', 'No case awaits your answer.'],
  recent: ['Trámites recientes', 'Recent cases'],
  none: ['Aún no tiene trámites.', 'You have no cases yet.'],
});

export function InboxPage(): ReactNode {
  const [t, words, { profile, own, link, party }] = [useTexts(texts), useTexts(shared), useCountry()];
  return (
    <>
      <PageHeader title={words.inbox} lead={party(own!)}>
        <Link className="button primary" href={link('new')}>
          {words.newRequest}
        </Link>
      </PageHeader>
      <SuspensionNotice />
      <SearchBox />
      <Card title={t.awaiting} lead={t.order}>
        <CaseTable label={t.awaiting} query={{ awaits: own }} empty={t.clear} offers="answer" />
      </Card>
      {Object.keys(profile.forms).some((type) => isConfirmation(profile, type)) && <ToConfirm />}
      <Card title={t.recent}>
        <CaseTable label={t.recent} query={{ limit: 10 }} empty={t.none} />
      </Card>
    </>
  );
}
