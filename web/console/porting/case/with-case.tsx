import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { ApiError, defineTexts, Loaded, PageHeader, useGet, useTexts } from '../../kit.ts';
import type { Case } from '../api.ts';
import { useCountry } from '../country.tsx';
import { SearchBox } from '../lists/search-box.tsx';
import { REFRESH_MS, texts as shared } from '../texts.ts';
import { Journal, useJournal } from './journal.tsx';

const texts = defineTexts({
  missing: ['Trámite no encontrado', 'Case not found'],
  why: [
    'No existe, o usted no participa en él. Una solicitud rechazada al enviarse no abre ningún trámite.',
    'There is no such case, or you are no party to it. A request that is refused as it is sent opens none.',
  ],
});

/** A broadcast, or a refusal, leaves its reader messages of a case that they cannot see. */
function Missing({ portId }: { portId: string }): ReactNode {
  const [t, words, { link }, journal] = [useTexts(texts), useTexts(shared), useCountry(), useJournal(portId)];
  return (
    <>
      <PageHeader title={t.missing} lead={t.why} back={{ href: link('ports'), label: words.cases }} />
      <SearchBox initial={portId} />
      {journal.data && <Journal journal={journal} />}
    </>
  );
}

/** Loads the case that the page's path names, and keeps it fresh. */
export function WithCase({ children }: { children: (current: Case) => ReactNode }): ReactNode {
  const { portId = '' } = useParams();
  const found = useGet('/{country}/ports/{PortID}', { path: { PortID: portId } }, { everyMs: REFRESH_MS });
  if (!(found.error instanceof ApiError && found.error.status === 404)) return <Loaded from={found}>{children}</Loaded>;
  return <Missing portId={portId} />;
}
