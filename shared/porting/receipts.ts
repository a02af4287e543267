import type { Key } from '../platform/store/store.ts';
import { caseArea } from './case.ts';
import type { Inbound, Verdict } from './profile.ts';

/** What a message was answered, kept for its resends. */
export interface Receipt {
  readonly verdict: Verdict;
  /** The entry of the case's journal that decided on it. */
  readonly entry: number;
  /** The latest times of sending that its copies stated. */
  readonly stamps: readonly string[];
}

const KEPT_STAMPS = 50;

export const receiptKey = (
  service: string,
  { caseId, fingerprint }: Pick<Inbound, 'caseId' | 'fingerprint'>,
): Key<Receipt> => ({
  pk: `${caseArea(service)}#${caseId}`,
  sk: `receipt#${fingerprint}`,
});

export const hasStamp = (receipt: Receipt, { stamp }: Inbound): boolean =>
  stamp !== undefined && receipt.stamps.includes(stamp);

export const receiptOf = (
  { verdict, entry }: Omit<Receipt, 'stamps'>,
  { stamp }: Inbound,
  earlier?: Receipt,
): Receipt => ({
  verdict,
  entry,
  stamps: [...new Set([...(earlier?.stamps ?? []), ...(stamp === undefined ? [] : [stamp])])].slice(-KEPT_STAMPS),
});
