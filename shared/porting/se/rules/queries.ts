import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { refuse } from '../causes.ts';
import { referenceDataIn, type Listed } from '../register/records.ts';
import { SE } from '../service.ts';
import type { Message } from '../wire/messages.ts';
import { instantOf, timestampOf } from '../wire/timestamp.ts';
import { noticeOf } from './notices.ts';
import { answer, changed, labelOf, type Facts, type Process } from './process.ts';

/** Each P4 is a row of the one write that answers. */
const MOST_RECORDS = 50;

/** P3 (section 6.6.2). */
export function query(
  _: undefined,
  message: Message<'P3'>,
  { caseId, records }: Facts & { readonly records: readonly Listed[] },
): Decision {
  if (records.length === 0) return refuse('NO_RECORD');
  if (records.length > MOST_RECORDS) return refuse('TOO_MANY_RECORDS', undefined, `${MOST_RECORDS} at most`);
  return {
    case: noticeOf(caseId, 'ANSWERED', { sender: message.sender }),
    send: records.map((record) => {
      const { terminationTime, vacancyEndTime } = record;
      return answer(message, 'P4', { ...labelOf(record), ...referenceDataIn(record), terminationTime, vacancyEndTime });
    }),
  };
}

export const COPY_TASK = 'copy';

export type Copy = Process<{ readonly file: string }>;

/** P10 (section 6.8). */
export function requestCopy(_: undefined, message: Message<'P10'>, { caseId }: Facts, now: Instant): Decision {
  const at = Math.max(now, message.startTime ? instantOf(message.startTime) : now);
  const [file, startTime] = [`refdata-${message.messageId}.csv`, timestampOf(at)];
  const copy: Copy = {
    id: caseId,
    flow: 'copy',
    state: 'COPY_REQUESTED',
    parties: { sender: message.sender },
    deadlines: {},
    data: { kind: 'fixed', named: [], file, request: { startTime, file } },
  };
  return {
    case: copy,
    send: [answer(message, 'P11', { startTime })],
    writes: [schedule({ service: SE, lane: 'hub', at, kind: COPY_TASK, id: caseId }, caseId)],
  };
}

export const copied = (copy: Copy): Decision => ({ case: changed(copy, { state: 'COPY_READY' }) });
