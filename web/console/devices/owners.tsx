import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import {
  defineTexts,
  Empty,
  Loaded,
  SelectField,
  useGet,
  useTexts,
  useViewer,
  type Answer,
  type Loadable,
} from '../kit.ts';

export type Organisation = Answer<'get', '/devices/organisations'>['organisations'][number];

const texts = defineTexts({
  organisation: ['Organización', 'Organisation'],
  none: ['Todavía no hay organizaciones.', 'There are no organisations yet.'],
});

export const nameOf = ({ abbreviation, name }: Organisation): string =>
  name ? `${abbreviation} · ${name}` : abbreviation;

/** Every organisation, and as `owners` those for whose records the viewer may act. */
export function useOrganisations(): Loadable<{ all: Organisation[]; owners: Organisation[] }> {
  const { role, parties } = useViewer();
  const ABBR = parties.devices ?? '';
  const list = useGet('/devices/organisations', undefined, { enabled: role !== 'regulator' });
  const own = useGet('/devices/organisations/{ABBR}', { path: { ABBR } }, { enabled: ABBR !== '' });
  const all = role === 'regulator' ? [] : list.data?.organisations;
  const mine = [ABBR, ...(own.data?.proxyFor ?? [])];
  // An SEIR has no records of its own.
  const isOwner = ({ kind, abbreviation }: Organisation): boolean =>
    kind !== 'seir' && (role === 'administrator' || mine.includes(abbreviation));
  return {
    data: all && (own.data || !ABBR) ? { all, owners: all.filter(isOwner) } : undefined,
    error: list.error ?? own.error,
    refetch: () => Promise.all([list.refetch(), ABBR && own.refetch()]),
  };
}

export const OwnerField = (props: {
  owners: readonly Organisation[];
  value: string;
  onChange: (abbreviation: string) => void;
}): ReactNode => (
  <SelectField
    label={useTexts(texts).organisation}
    name="organisation"
    options={props.owners.map((one) => [one.abbreviation, nameOf(one)])}
    value={props.value}
    onChange={props.onChange}
  />
);

/** Shows one organisation's part, with a choice if the viewer has several. The address keeps it. */
export function ForOwner({ children }: { children: (owner: Organisation) => ReactNode }): ReactNode {
  const [t, [query, setQuery]] = [useTexts(texts), useSearchParams()];
  return (
    <Loaded from={useOrganisations()}>
      {({ owners }) => {
        const owner = owners.find(({ abbreviation }) => abbreviation === query.get('of')) ?? owners[0];
        if (!owner)
          return (
            <div className="card">
              <Empty>{t.none}</Empty>
            </div>
          );
        return (
          <>
            {owners.length > 1 && (
              <div className="row">
                <OwnerField
                  owners={owners}
                  value={owner.abbreviation}
                  onChange={(of) => setQuery({ of }, { replace: true })}
                />
              </div>
            )}
            <div key={owner.abbreviation} className="stack">
              {children(owner)}
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
