import type { RejectCause } from './fields.ts';
import type { Label } from './messages.ts';

// Section 13.5: what is logged says nothing of a subscriber.

const MASK = '*';

const isOfSubscriber = (name: string): boolean => name.startsWith('subscriber');

export const withoutSubscriber = <F extends object>(fields: F): F =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => !isOfSubscriber(name))) as F;

/** Why a subscription ended, or what is wrong with another user's message. The hub's staff need a Z1 that is for them. */
function hasPrivateCause(type: string, { sender, receiver }: Partial<Label>, hubCode: string | undefined): boolean {
  return type === 'Q2' || (type === 'Z1' && sender !== undefined && receiver !== hubCode);
}

/** Undefined if there is nothing to mask. A donor's explanation is masked too, since it is often about the subscriber. */
export function masked(type: string, fields: object, hubCode?: string): object | undefined {
  const { rejectCauses } = fields as { rejectCauses?: readonly RejectCause[] };
  const masks = Object.entries(fields).flatMap(([name, value]) =>
    (name === 'cause' ? hasPrivateCause(type, fields, hubCode) : isOfSubscriber(name)) && value
      ? [[name, MASK] as const]
      : [],
  );
  if (masks.length === 0 && !rejectCauses) return undefined;
  return {
    ...fields,
    ...Object.fromEntries(masks),
    rejectCauses: rejectCauses?.map(({ code, explanation }) => ({ code, explanation: explanation && MASK })),
  };
}
