import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision, Delivery } from '../../profile.ts';
import { deadlineMissed } from '../../report/figures.ts';
import type { Reason } from '../codes.ts';
import type { PlCase } from './case.ts';
import { Move, type Setting } from './move.ts';

// What timers, deliveries and the staff do to a case.

export type HubRule<I = unknown> = (current: PlCase, input: I, setting: Setting, now: Instant) => Decision;

export const hearOfDelivery: HubRule<Delivery> = (current, delivery, setting, now) =>
  new Move(current, setting, now).hear(delivery)?.decision() ?? {};

export const complete: HubRule = (current, _, setting, now) =>
  new Move(current, setting, now).to('COMPLETED').decision();

/** The timer has the name of its reason. `role` is whose turn it was, if the message had reached it. */
export const lapse =
  (reason: Reason, role?: string): HubRule =>
  (current, _, setting, now) => {
    const late = role ? [current.parties[role]!] : current.data.pending!.to;
    return new Move(current, setting, now)
      .count(deadlineMissed(reason, ...late))
      .close(reason)
      .decision();
  };

/** Nothing is decided once everyone is being told of the outcome. */
export const close =
  (reason: Reason): HubRule =>
  (current, _, setting, now) =>
    current.data.effectiveAt ? {} : new Move(current, setting, now).close(reason).decision();

export const loseOperator: HubRule<string> = (current, code, setting, now) => {
  const { recipient, donor, 'services-operator': services, 'network-operator': network } = current.data.request;
  return [recipient, donor, services, network].includes(code)
    ? close('OPERATOR_LEFT')(current, code, setting, now)
    : {};
};
