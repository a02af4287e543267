import { HOUR, type Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { afterWorkingDays } from '../calendar.ts';
import { writeFileName } from '../wire/file-names.ts';
import { writeRequest, type Request } from '../wire/requests.ts';
import type { OpenRequest, Standing } from './standing.ts';

/** Section 5.4.1: a name's counter has one digit. */
export const REQUESTS_A_DAY = 9;

/** Section 5.4: three hours for the changes since a date, and five working days for the whole stock. */
export const answerDueBy = ({ since }: Request & { kind: 'query' }, askedAt: Instant): Instant =>
  since ? askedAt + 3 * HOUR : afterWorkingDays(askedAt, 5);

export const openRequestFor = ({ requests }: Standing, request: Request): OpenRequest | undefined =>
  requests.findLast((open) => writeRequest(open.request) === writeRequest(request));

/** Adds a request under the day's next name. It adds none if its like is waiting to be put, or the day has no name left. */
export function withRequest(standing: Standing, request: Request, day: Day, isGzip = false): Partial<Standing> {
  const counter = (standing.counted?.day === day ? standing.counted.counter : 0) + 1;
  const like = openRequestFor(standing, request);
  if (counter > REQUESTS_A_DAY || (like && like.sentAt === undefined)) return {};
  const name = writeFileName({ kind: 'request', counter, day, isGzip });
  return { requests: [...standing.requests, { name, request }], counted: { day, counter } };
}
