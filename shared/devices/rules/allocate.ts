import type { Change, Entry } from '../entry.ts';
import { TAC_NEW_NAME, TAC_PASSED, TAC_WITHDRAWN } from '../sg18/reasons.ts';
import type { TacRow } from '../tac-list/read-tac-list.ts';
import { enter, type Holdings, type Stamp } from './instances.ts';

/** What a row of a TAC list changes, if anything. A TAC keeps its reporting body until it is withdrawn. */
export function allocate(
  holdings: Holdings,
  { line, tac, device, reason, reportingBody, applicant }: TacRow,
  { batch, at, origin, system }: Stamp & { readonly origin: string; readonly system: string },
): Change | undefined {
  const held = holdings.get(tac)?.[0]?.insert;
  if (reason === TAC_WITHDRAWN)
    return held && enter(holdings, tac, { ...held, batch, at, origin, line, action: 'R', reason });
  const isSame = held?.device?.maker === device.maker && held.device.model === device.model;
  if (isSame && (reason ?? held.reason) === held.reason) return undefined;
  const entry: Entry = {
    batch,
    at,
    origin,
    line,
    device,
    check: '0',
    list: 'W',
    action: 'I',
    clarify: '',
    comments: '',
    reason: reason ?? (held ? TAC_NEW_NAME : TAC_PASSED),
    organisation: held?.organisation ?? reportingBody ?? system,
    source: applicant ?? held?.source ?? '',
  };
  return enter(holdings, tac, entry);
}
