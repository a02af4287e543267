import { isDate } from '../../../../platform/tabular/read-date.ts';
import type { Day } from '../../../../platform/time/zone.ts';
import { recordTypeOf } from './record-types.ts';
import type { Content, Kind } from './segments.ts';

const REFUSALS = ['RNG', 'AIF', 'SAF', 'WAI', 'PBE', 'NWE', 'AVB', 'AGA', 'SON'];
const OF_LOOPS = ['B100%', 'ASBF', 'HNM', 'SCHF', 'GNV'];
const GRANTS = ['AEA', 'NAT'];

const isPreselection = (kind: Kind): boolean => kind.startsWith('PRE');
/** PREW and PREG order local and long-distance calls at once. */
const hasTwoParts = (kind: Kind): boolean => kind === 'PREW' || kind === 'PREG';

export const reasonsIn = (reason: string): string[] => reason.split(',').map((part) => part.trim());

/** Whether one of a reply's reasons is this, for either part. */
export const gives = (reason: string, code: string): boolean =>
  reasonsIn(reason).some((part) => part === code || part === `${code}O`);

/** Tables 21 and 22: each reason that stands alone, with its classes. */
export function reasonsOf(kind: Kind, message: 'AUR' | 'STR'): Record<string, string[]> {
  const [yes, moved, no] = isPreselection(kind) ? ['A1', 'A3', 'A2'] : ['B1', 'B2', 'B3'];
  if (message === 'STR') return { SEA: [yes], ANB: [no], ABS: [no], ABA: [no] };
  // An alternative needs an answer, and not every kind has one.
  const open = recordTypeOf(kind, 'ANT') ? [no, 'B4'] : [no];
  const hasLoop = !isPreselection(kind) && kind !== 'RNRM' && kind !== 'KRNR';
  return {
    AEA: [yes],
    NAT: [moved],
    ...(hasTwoParts(kind) && { NATO: [moved] }),
    ...Object.fromEntries(REFUSALS.map((reason) => [reason, reason === 'SON' ? open : [no]])),
    ...(hasLoop && Object.fromEntries(OF_LOOPS.map((reason) => [reason, open]))),
  };
}

/** The classes that may go with a reason, or with the local part's and the other's. None if it is no reason. */
export function classesFor(kind: Kind, message: 'AUR' | 'STR', reason: string): string[] {
  const [first = '', ...others] = reasonsIn(reason);
  if (others.length === 0) return new Map(Object.entries(reasonsOf(kind, message))).get(first) ?? [];
  const parts = [first.slice(0, -1), ...others];
  const areKnown = first.endsWith('O') && parts.every((part) => [...GRANTS, ...REFUSALS].includes(part));
  if (message === 'STR' || !hasTwoParts(kind) || parts.length > 2 || !areKnown) return [];
  const granted = parts.filter((part) => GRANTS.includes(part)).length;
  if (granted === 2) return [parts.includes('NAT') ? 'A3' : 'A1'];
  return [granted === 1 && kind === 'PREW' ? 'A4' : 'A2'];
}

/** Table 19: two parts with different new dates have them in the remark, as `NATO 01.01.2003, NAT 01.02.2003`. */
export function datesInRemark({ remark }: Content): Day[] {
  const days = ['NATO', 'NAT'].map((reason) => {
    const [, day, month, year] = new RegExp(`${reason} +(\\d\\d)\\.(\\d\\d)\\.(\\d{4})`).exec(remark?.text ?? '') ?? [];
    return `${year}-${month}-${day}`;
  });
  return days.every(isDate) ? days : [];
}
