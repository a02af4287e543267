import type { Write } from '../../../platform/store/store.ts';
import { saveSet } from '../../sets.ts';
import { PT } from '../service.ts';
import { orderName, type Order, type PtCase } from './case.ts';

export const saveOrder = ({ data }: PtCase, order: Order): Write =>
  saveSet(PT, orderName(data.initiator, data.terms), order);

/** A return or a change takes its order number alone, so that no other active flow can (section 6.6). */
export const soleOrder = (current: PtCase): Write =>
  saveOrder(current, {
    total: 1,
    terms: { t0: current.data.openedAt, holder: current.data.initiator },
    parts: [{ position: 1, caseId: current.id }],
  });
