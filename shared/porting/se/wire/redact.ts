import type { RejectCause } from './fields.ts';

// Section 13.5: what is logged says nothing of a subscriber.

const MASK = '*';

const isOfSubscriber = (name: string): boolean => name.startsWith('subscriber');

export const withoutSubscriber = <F extends object>(fields: F): F =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => !isOfSubscriber(name))) as F;

/** Undefined if there is nothing to mask. A donor's explanation is masked too, since it is often about the subscriber. */
export function masked(fields: object): object | undefined {
  const { rejectCauses } = fields as { rejectCauses?: readonly RejectCause[] };
  const masks = Object.entries(fields).flatMap(([name, value]) =>
    isOfSubscriber(name) && value ? [[name, MASK] as const] : [],
  );
  if (masks.length === 0 && !rejectCauses) return undefined;
  return {
    ...fields,
    ...Object.fromEntries(masks),
    rejectCauses: rejectCauses?.map(({ code, explanation }) => ({ code, explanation: explanation && MASK })),
  };
}
