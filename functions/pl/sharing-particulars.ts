import type { Case } from '../../shared/porting/case.ts';
import { normalised } from '../../shared/porting/number-ranges.ts';
import { type Sharing } from '../../shared/porting/pl/ranges/flow.ts';
import { uppermost } from '../../shared/porting/pl/ranges/layers.ts';
import { sharingNumbers } from '../../shared/porting/pl/ranges/sharing.ts';
import { WARSAW } from '../../shared/porting/pl/service.ts';
import type { Particulars } from '../porting/definition.ts';

export function sharingParticulars(current: Case): Particulars {
  const { request, items, call, since, rejection } = (current as Sharing).data;
  const {
    'create-date': created,
    'effective-date': effective,
    'number-type': type,
    'allocation-type': layer,
  } = request;
  // Whoever is to answer must see what the items add up to: the numbers that they first end, and those that they last give.
  const marked = items.map(([operation, from, to]) => ({ operation, from, to }));
  const operations = Object.entries({ DEL: marked.toReversed(), INS: marked }).flatMap(([name, ranges]) => {
    const own = normalised(uppermost(ranges).filter(({ operation }) => operation === name));
    return own.length > 0 ? [[name, own.map(({ from, to }) => `${from}-${to}`).join(', ')] as const] : [];
  });
  const isLate = since !== undefined && WARSAW.dayOf(since) > effective;
  return {
    numbers: sharingNumbers(current),
    request: {
      'allocation-type': layer,
      'number-type': type,
      'create-date': created,
      'effective-date': effective,
      ...Object.fromEntries(operations),
    },
    executionDate: since,
    rejection,
    confirmations: call.asked.length > 0 ? { X02: call } : undefined,
    flags: isLate ? ['The last X02 came after the effective-date, so the change took effect only then.'] : undefined,
  };
}
