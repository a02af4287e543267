import type { Store } from '../../../platform/store/store.ts';
import { CodecError } from '../codec/errors.ts';
import { writeFields } from '../codec/fields.ts';
import type { Layout } from '../codec/layout.ts';
import { CODES } from '../codec/notices.ts';
import { findLayout } from '../layouts.ts';
import type { CoreRequest } from './requests.ts';
import { notice, type Result } from './results.ts';

/** A CONTRL that says that the interchange has been received (action 8). */
function receiptFor({ id, receivedAt, interchange }: CoreRequest): Result {
  const [sender, recipient, reference] = [interchange!.sender, interchange!.recipient, interchange!.reference].map(
    (text) => text.replace(/[:+?']/g, '?$&'),
  );
  const [own, time] = [id.slice(-14).toUpperCase(), receivedAt.replace(/\D/g, '')];
  const segments = [
    `UNB+UNOA:3+${recipient}+${sender}+${time.slice(2, 8)}:${time.slice(8, 12)}+${own}`,
    ...['UNH+1+CONTRL:D:3:UN', `UCI+${reference}+${sender}+${recipient}+8`, 'UNT+3+1', `UNZ+1+${own}`],
  ];
  return { subject: CODES.success, edifact: `${segments.join("'")}'`, files: [] };
}

/** The request's own fields that the layout also has. A list that is too long for it goes on under a continuation key. */
function echoOf(layout: Layout, { procedure, fields = {}, continuation }: CoreRequest): Result {
  const echoed = new Map(Object.entries(fields).filter(([name]) => layout.items.some((item) => item.name === name)));
  const { name = '', repeat = 0 } = layout.items.at(-1) ?? {};
  const [list, start] = [
    echoed.get(name),
    /^FROM \d{1,4}$/.test(continuation ?? '') ? Number(continuation!.slice(5)) : 0,
  ];
  if (repeat > 0 && Array.isArray(list)) echoed.set(name, list.slice(start, start + repeat));
  const hasMore = repeat > 0 && Array.isArray(list) && list.length > start + repeat;
  return {
    output: procedure,
    fields: Object.fromEntries(echoed),
    continuation: hasMore ? `FROM ${start + repeat}` : undefined,
    files: [],
  };
}

/** A core that knows no customs procedure. It accepts each request, and echoes it if a result's layout has its procedure's code. */
export async function demoResults(store: Store, request: CoreRequest): Promise<Result[]> {
  if (request.form === 'edifact') return [receiptFor(request)];
  const layout = await findLayout(store, 'results', request.procedure ?? '');
  if (!layout) return [notice(CODES.success)];
  const echo = echoOf(layout, request);
  try {
    writeFields(layout, echo.fields, false);
    return [notice(CODES.success), echo];
  } catch (error) {
    if (error instanceof CodecError) return [notice(CODES.success, `It cannot be echoed: ${error.message}`)];
    throw error;
  }
}
