import type { Instant } from '../../platform/time/instant.ts';
import { movesOf } from './presentation/moves.ts';
import type { SeReference } from './reference.ts';
import { cutOffOf, isOpen, type Port } from './rules/port.ts';
import { lengthOf, type Process } from './rules/process.ts';

/** What a case's page shows. Nothing in it is about a subscriber. */
export interface Shown extends Pick<Process['data'], 'request' | 'flags'> {
  readonly numbers: Process['data']['named'];
  readonly folioId?: string;
  readonly executionDate?: Instant;
  readonly rejection?: { readonly code?: string; readonly comments?: string };
  readonly confirmations?: Record<string, NonNullable<Process['data']['announcement']>['call']>;
  readonly limits?: Record<string, Instant | undefined>;
  readonly related?: readonly string[];
  readonly moves?: readonly string[];
}

export function particularsOf(current: Process, viewer: string | undefined, reference: SeReference): Shown {
  const { named, portingId, effectiveAt, request, rejectCodes = [], flags, announcement } = current.data;
  const [code, ...others] = rejectCodes;
  return {
    numbers: named,
    folioId: portingId,
    executionDate: effectiveAt,
    request,
    flags,
    rejection:
      code === undefined ? undefined : { code, comments: others.length > 0 ? `Also ${others.join(', ')}` : undefined },
    confirmations: announcement && { [announcement.notices[0]!.type === 'Q4' ? 'Q5' : 'K4']: announcement.call },
    ...(current.flow === 'port' && ofPort(current as Port, viewer, reference)),
  };
}

function ofPort(port: Port, viewer: string | undefined, reference: SeReference): Partial<Shown> {
  const { id, deadlines, data } = port;
  const { numbers, request, orderStatus, part, asked, kind } = data;
  const unanswered = Object.values(asked).find(isOpen);
  const limits = {
    T1: unanswered && unanswered.at + lengthOf(reference, kind, 'T1'),
    REFDATA2: cutOffOf(port, reference),
  };
  return {
    numbers: [numbers],
    request: {
      ...request,
      orderStatus,
      ...(part && { sequenceOrderNumber: String(part.position), totalOrderNumber: String(part.total) }),
    },
    limits: (deadlines.LAPSE ?? deadlines.PORTING ?? deadlines.K1K2WAIT) === undefined ? undefined : limits,
    moves: viewer === undefined ? undefined : movesOf(port, viewer),
    related: part && part.first !== id ? [part.first] : undefined,
  };
}
