import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { explain } from '../reference/catalogue.ts';
import { because } from '../reference/reasons.ts';
import { message } from '../wire/messages.ts';
import { delist, type ScheduleFacts } from './activation.ts';
import { about, everyoneIn, isScheduled, providersOf, type Port } from './port.ts';
import { rejectReversal } from './reverse-port.ts';

/** The administrator ends a port, or its reversal. Everyone who was told of it hears why. */
export function endPort(port: Port, reason: string, facts: ScheduleFacts, now: Instant): Decision {
  const why = explain(because('ENDED_BY_HUB', reason), facts.reference);
  const scheduled = isScheduled(port) ? port : undefined;
  const { execution } = scheduled?.data.reversal ?? scheduled?.data ?? {};
  const delisted = execution && delist(port.id, execution, facts);
  if (delisted && 'refusal' in delisted) return delisted;
  const to = execution ? everyoneIn(port) : providersOf(port);
  if (scheduled?.data.reversal) return { ...rejectReversal(scheduled, why, now, to), ...delisted };
  return {
    case: { ...port, state: 'TERMINATED', deadlines: {} },
    send: [message('1092', to, { ...about(port), ...why })],
    ...delisted,
  };
}
