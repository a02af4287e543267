import type { Day } from '../../../platform/time/zone.ts';
import type { OperatorId } from '../wire/fields.ts';
import type { PortingRecord } from '../wire/records.ts';
import { SINGLE_MESSAGE_DAYS, type Claim } from './claims.ts';
import type { Facts } from './log.ts';

/** Section 4.2.3, scenario 2a, in working days. */
const OWNER_DAYS = 5;

/** A record that would settle a lone one. */
export interface Proposal {
  readonly operator: OperatorId;
  /** Of a single message. Without one, the record is that operator's own missing half. */
  readonly code?: '60' | '61' | '62';
  readonly record: PortingRecord;
  /** The day by which a half should be published, or from which a single message may be (section 4.7.2). */
  readonly day: Day;
}

export function proposalsFor({ record, since }: Claim, { calendar, ownerOf }: Facts, today: Day): Proposal[] {
  const owner = ownerOf(record);
  const half = (status: PortingRecord['status']): PortingRecord => ({ ...record, status });
  if (record.status === 'Z') {
    const answer = { ...half('P'), gaining: owner ?? '', date: today };
    const day = calendar.addBusinessDays(since, OWNER_DAYS);
    return owner && owner !== record.losing ? [{ operator: owner, record: answer, day }] : [];
  }
  const ripe = calendar.addBusinessDays(since, SINGLE_MESSAGE_DAYS);
  const { gaining, losing } = record;
  if (record.status === 'L')
    return [
      { operator: gaining, record: half('P'), day: since },
      { operator: losing, code: '61', record: half('P'), day: ripe },
    ];
  const givenBack = { ...half('Z'), gaining: '' };
  return [
    { operator: losing, record: half('L'), day: since },
    { operator: gaining, code: '60', record: half('L'), day: ripe },
    ...(owner === gaining
      ? [
          { operator: losing, record: givenBack, day: since },
          { operator: gaining, code: '62' as const, record: givenBack, day: ripe },
        ]
      : []),
  ];
}
