import type { Change } from '../entry.ts';
import type { Edition } from '../service.ts';
import { AGED, removersOf } from '../sg18/reasons.ts';
import { enter, instanceOf, type Holdings, type Stamp } from './instances.ts';

export interface Ageing extends Stamp {
  readonly system: string;
  /** By organisation ID. */
  readonly editions: ReadonlyMap<string, Edition>;
}

/**
 * Ages the instances that some old inserts made, if they still stand. The owner's edition says what that means:
 * version 5 removes it, and version 7 leaves it on the list (Table 10).
 */
export function age(holdings: Holdings, inserts: readonly Change[], { batch, at, system, editions }: Ageing): Change[] {
  return inserts.flatMap(({ subject, entry }) => {
    const { insert, ageing } = instanceOf(holdings.get(subject) ?? [], entry) ?? {};
    if (insert?.batch !== entry.batch || ageing || !removersOf(insert.reason, insert.list).includes(AGED)) return [];
    const action = editions.get(insert.organisation) === 5 || insert.list === 'G' ? 'R' : 'A';
    // The organisation stays the owner, since that is what a reader knows the instance by.
    const texts = { clarify: '', source: system, comments: '', origin: 'ageing', line: 0 };
    return enter(holdings, subject, { ...insert, ...texts, batch, at, action, reason: AGED });
  });
}
