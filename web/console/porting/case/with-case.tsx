import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { ApiError, defineTexts, Loaded, PageHeader, useGet, useTexts } from '../../kit.ts';
import type { Case } from '../api.ts';
import { useCountry } from '../country.tsx';
import { SearchBox } from '../lists/search-box.tsx';
import { REFRESH_MS, texts as shared } from '../texts.ts';

const texts = defineTexts({
  missing: ['Trámite no encontrado', 'Case not found'],
  why: [
    'No existe, o usted no participa en él. Una solicitud rechazada al enviarse no abre ningún trámite.',
    'There is no such case, or you are no party to it. A request that is refused as it is sent opens none.',
  ],
});

/** Loads the case that the page's path names, and keeps it fresh. */
export function WithCase({ children }: { children: (current: Case) => ReactNode }): ReactNode {
  const [t, words, { link }] = [useTexts(texts), useTexts(shared), useCountry()];
  const { portId = '' } = useParams();
  const found = useGet('/{country}/ports/{PortID}', { path: { PortID: portId } }, { everyMs: REFRESH_MS });
  if (!(found.error instanceof ApiError && found.error.status === 404)) return <Loaded from={found}>{children}</Loaded>;
  return (
    <>
      <PageHeader title={t.missing} lead={t.why} back={{ href: link('ports'), label: words.cases }} />
      <SearchBox initial={portId} />
    </>
  );
}
