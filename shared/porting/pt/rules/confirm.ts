import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { answeredAt, wasAsked, withAnswer } from '../../roll-call.ts';
import { because, type Reason } from '../codes.ts';
import type { Message, PtCase } from './case.ts';
import { Move } from './move.ts';
import { referenceFault } from './refusals.ts';

/** A confirmation is never too late: one after the summary is recorded, and is not passed on (section 3.2.1, step 16). */
const confirming =
  (name: 'updates' | 'cancellation', unasked: Reason) =>
  (current: PtCase, message: Message, now: Instant): Decision => {
    const round = current.data[name]!;
    const { sender, fields } = message;
    const refusal = referenceFault(current, fields);
    if (refusal) return { refusal };
    if (!wasAsked(round.call, sender)) return { refusal: because(unasked, 'You were not asked to confirm this.') };
    if (answeredAt(round.call, sender) !== undefined) return { refusal: because('CONFIRMED_TWICE') };
    return new Move(current)
      .acknowledge(message)
      .note({ [name]: { ...round, call: withAnswer(round.call, sender, now) } })
      .decision();
  };

/** 011. */
export const confirmUpdate = confirming('updates', 'NO_UPDATE');
/** 013. */
export const confirmCancellation = confirming('cancellation', 'NOT_AUTHORISED');
/** 015. */
export const confirmNotice = confirming('updates', 'NOT_AUTHORISED');
