import type { Store } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Plan as AnyPlan } from '../../plan/plan.ts';
import { planArea, planReading, plansOf, versionAt, type PlanVersion } from '../../plan/versions.ts';
import type { NumberKind } from '../plan-file/read-plan-file.ts';
import { MX } from '../service.ts';

/** The assignee of a block (section 1.1.1): the provider and its network, which differ for a reseller. */
export interface Assignment {
  readonly ida: string;
  readonly cr: string;
  readonly kind: NumberKind;
}

export type Plan = AnyPlan<Assignment>;

export const PLAN_AREA = planArea(MX);
/** The versions of the list of specific non-geographic numbers (section 1.1.2). */
export const SPECIFIC_NUMBERS = `${PLAN_AREA}#specific`;
export const PLAN_READING = planReading(MX);

export const planVersionAt = (store: Store, instant: Instant, pk = PLAN_AREA): Promise<PlanVersion | undefined> =>
  versionAt(store, pk, instant);

export const { loadPlan, planAt } = plansOf<Assignment>(MX);
