import { compareText } from '../../../platform/compare-text.ts';
import { grouped } from '../../../platform/grouped.ts';
import { rangeHolding } from '../../number-ranges.ts';
import { moveOf, portOf, returnOf, type Claim, type Claims } from './claims.ts';
import { type Entry, type Facts, type Finding } from './log.ts';

/** Section 4.2.2: only two records that agree change the routing. */
export interface Pair {
  /** Its numbers, date and operators are the pair's. */
  readonly p: Claim;
  /** The L of a port, or the Z of a return. */
  readonly partner: Claim;
}

export interface Pairing {
  readonly pairs: Pair[];
  /** Records that wait for a partner, and are not contested. */
  readonly lone: Claim[];
  readonly findings: Finding[];
}

/** An operator's own record ranks before a single message in its place. */
const byStanding = (a: Claim, b: Claim): number => Number(a.isSupplied) - Number(b.isSupplied);

const byPort = ({ record: a }: Claim, { record: b }: Claim): number =>
  compareText(a.date, b.date) || compareText(a.gaining, b.gaining);

/** Among the records of the same numbers and the same losing operator. */
function matchesIn(claims: readonly Claim[], { ownerOf }: Facts): Pair[] {
  const ranked = claims.toSorted((a, b) => byPort(a, b) || byStanding(a, b));
  const zs = ranked
    .filter(({ record }) => record.status === 'Z')
    .reverse()
    .sort(byStanding);
  const pairs: Pair[] = [];
  // The earliest P answers the latest Z before it.
  for (let start = 0, end = 0; start < ranked.length; start = end) {
    while (ranked[end] && byPort(ranked[start]!, ranked[end]!) === 0) end++;
    const port = ranked.slice(start, end);
    const [p, l] = [port.find(({ record }) => record.status === 'P'), port.find(({ record }) => record.status === 'L')];
    if (!p) continue;
    if (l) pairs.push({ p, partner: l });
    else if (zs.length > 0 && !p.isSupplied && ownerOf(p.record) === p.record.gaining) {
      const at = zs.findIndex(
        ({ record, entry, isSupplied }) =>
          record.date <= p.record.date && (!isSupplied || entry.author === p.record.gaining),
      );
      if (at >= 0) pairs.push({ p, partner: zs.splice(at, 1)[0]! });
    }
  }
  return pairs;
}

export function pairingOf(claims: Claims, facts: Facts): Pairing {
  const pairing: Pairing = { pairs: [], lone: [], findings: [] };
  const note = (kind: Finding['kind'], { entry }: Claim, reason: string): void =>
    void pairing.findings.push({ kind, entry, reason });
  const objectionTo = ({ record }: Claim): Entry | undefined =>
    claims.objections.size > 0 ? claims.objections.get(portOf(record)) : undefined;

  const [unpaired, contested]: [Claim[], Pair[]] = [[], []];
  for (const group of grouped(claims.standing, ({ record }) => returnOf(record)).values()) {
    const matches = matchesIn(group, facts);
    for (const pair of matches) {
      const halves = [pair.p, pair.partner];
      const own = halves.filter(({ isSupplied }) => !isSupplied);
      if (own.length === 0) continue;
      const objection = objectionTo(pair.p) ?? objectionTo(pair.partner);
      if (objection && own.length === 1) {
        note('contested', own[0]!, `${objection.author} objects.`);
        contested.push(pair);
      } else pairing.pairs.push(pair);
      if (objection && own.length === 2)
        note('warning', pair.p, `${objection.author} objects, but both sides have published this, so it holds.`);
    }
    if (matches.length * 2 === group.length) continue;
    const paired = new Set(matches.flatMap(({ p, partner }) => [p, partner]));
    for (const claim of group) if (!claim.isSupplied && !paired.has(claim)) unpaired.push(claim);
  }
  if (unpaired.length === 0) return pairing;

  const moves = grouped([...pairing.pairs, ...contested], ({ p }) => moveOf(p.record));
  const isPiece = ({ record, entry }: Claim): boolean =>
    entry.source === 'response' &&
    (moves.get(moveOf(record)) ?? []).some(
      ({ p }) => rangeHolding([p.record], record.from) && rangeHolding([p.record], record.to),
    );
  for (const claim of unpaired.filter((one) => !isPiece(one))) {
    const objection = objectionTo(claim);
    if (objection) note('contested', claim, `${objection.author} objects.`);
    else {
      pairing.lone.push(claim);
      note('lone', claim, awaited(claim, facts));
    }
  }
  return pairing;
}

function awaited({ record }: Claim, { ownerOf }: Facts): string {
  const owner = ownerOf(record);
  if (record.status === 'L') return `It awaits the P of ${record.gaining}.`;
  if (record.status === 'P') return `It awaits the L${owner === record.gaining ? ' or Z' : ''} of ${record.losing}.`;
  return owner ? `It awaits the P of ${owner}.` : 'It awaits the P of the owner, but no block says who that is.';
}
