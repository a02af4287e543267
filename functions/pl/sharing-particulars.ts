import type { Case } from '../../shared/porting/case.ts';
import { numbersOf } from '../../shared/porting/pl/ranges/check-x01.ts';
import { type Sharing } from '../../shared/porting/pl/ranges/flow.ts';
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
  // Whoever is to answer must see which numbers come and which go.
  const operations = (['DEL', 'INS'] as const).flatMap((operation) => {
    const spans = numbersOf(items.filter(([own]) => own === operation)).map(({ from, to }) => `${from}-${to}`);
    return spans.length > 0 ? [[operation, spans.join(', ')] as const] : [];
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
