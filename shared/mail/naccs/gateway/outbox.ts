import { hash } from 'node:crypto';
import { z } from 'zod';
import { badField, Problem } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { ABSENT, put, type Key, type Row, type Write } from '../../../platform/store/store.ts';
import { schedule, type Lane } from '../../../platform/tasks/due-rows.ts';
import type { Lease } from '../../../platform/tasks/lease.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { newId, stage, type Content } from '../../contents.ts';
import { changeExchange, exchangeKey, openExchange, type Exchange, type Step } from '../../edi/exchanges.ts';
import { MAIL } from '../../service.ts';
import { fieldsSchema, givenFiles, readGivenFiles } from '../cargo-json.ts';
import { edifactText, xmlText } from '../centre/results.ts';
import { writeFields } from '../codec/fields.ts';
import { writeMail, type Cargo } from '../codec/mail.ts';
import { REQUEST, writeMessage } from '../codec/message.ts';
import { findLayout, procedureCode } from '../layouts.ts';
import { NACCS_AREA } from '../service.ts';
import { systemSchema, type ShownGateway } from './gateways.ts';

export const GATEWAY = 'naccs-gateway';
export const OUTBOX_AREA = `${NACCS_AREA}#outbox`;
export const [SEND, WAKE] = ['naccs-send', 'naccs-wake'];

export const STATES = ['queued', 'sending', 'sent', 'in-doubt', 'busy', 'answered', 'refused', 'abandoned'] as const;
export type State = (typeof STATES)[number];

/** A request in a gateway's outbox. */
export interface Outgoing {
  /** With stars for the password, which is put in as it is sent. The pages of one inquiry share it. */
  readonly mail: Content;
  readonly form: Cargo['form'];
  readonly tag: string;
  readonly reference: string;
  readonly continuation: string;
  /** The request that began the inquiry, under which all its results are grouped. */
  readonly root: string;
  /** How many more pages it may ask for by itself. */
  readonly pagesLeft: number;
  /** How often it has begun to go, and how often the centre was then busy. */
  readonly sendings: number;
  readonly busyTimes: number;
  /** Tries in a row that failed before it began to go. */
  readonly failures: number;
  /** The instant of the one due row that counts. */
  readonly dueAt?: Instant;
  readonly sending?: Lease;
}

export type OutgoingRow = Row<Exchange<Outgoing>>;
export const outgoingKey = (id: string): Key<Exchange<Outgoing>> => exchangeKey(GATEWAY, id);

/** Its data is the request's id, and the digest of what was asked. */
export const tagKey = (gateway: string, tag: string): Key<{ id: string; digest?: string }> => ({
  pk: `${OUTBOX_AREA}#tags#${gateway}`,
  sk: tag,
});

export const dueWrite = (kind: string, lane: Lane, at: Instant, id: string): Write =>
  schedule({ service: MAIL, lane, at, kind, id });

/** Puts it back in the queue. @param afterMs of real time */
export async function requeue(
  platform: Platform,
  row: OutgoingRow,
  changes: Partial<Outgoing> & { reason?: string },
  step?: Step,
  afterMs = 0,
): Promise<Write[]> {
  const { reason, ...own } = changes;
  const dueAt = Date.now() + afterMs;
  const data = { ...row.data.data, ...own, dueAt, sending: undefined };
  const noted = step
    ? await changeExchange(platform, row, { state: 'queued', reason, data }, step)
    : [put(row.key, { ...row.data, data }, row.revision)];
  return [...noted, dueWrite(SEND, 'real', dueAt, row.data.id)];
}

export const newRequestSchema = z.strictObject({
  procedure: procedureCode.optional(),
  fields: fieldsSchema.optional(),
  files: givenFiles,
  xml: z.string().optional().meta({ description: 'In place of a procedure and its fields' }),
  edifact: z.string().optional().meta({ description: 'The same: an interchange, with a character for each byte' }),
  tag: z
    .string()
    .regex(/^[!-~]{1,26}$/, 'must be 1 to 26 ASCII characters with no space')
    .optional()
    .meta({ description: 'Unique to the gateway. With one of your own, it is safe to post the request again' }),
  reference: z.string().default('').meta({ description: 'The input reference, which results echo' }),
  continuation: z.string().default(''),
  system: systemSchema.optional(),
  follow: z
    .int()
    .min(0)
    .max(1000)
    .default(100)
    .meta({ description: 'How many continuation keys the gateway follows by itself' }),
});
type NewRequest = z.output<typeof newRequestSchema>;

async function cargoOf(
  { store, files }: Platform,
  gateway: ShownGateway,
  request: NewRequest,
  tag: string,
): Promise<Cargo> {
  const { procedure, fields = {}, xml, edifact, reference, continuation, system = gateway.system } = request;
  if ([procedure, xml, edifact].filter((one) => one !== undefined).length !== 1)
    throw badField('procedure', 'or xml or edifact is required, and only one of them');
  const stray =
    (['fields', 'reference', 'continuation', 'system'] as const).find((name) => request[name]) ??
    (request.files.length > 0 && 'files');
  if (procedure === undefined && stray) throw badField(stray, 'can go only with a procedure');
  if (xml !== undefined) return { form: 'xml', text: xmlText(xml), files: [] };
  if (edifact !== undefined) return { form: 'edifact', text: edifactText(edifact), files: [] };
  const layout = await findLayout(store, 'requests', procedure!);
  if (!layout) throw badField('procedure', `is ${procedure}, which has no layout. The administrator loads them`);
  const header = { procedure, tag, reference, continuation, system, password: '********' };
  return {
    form: 'edi',
    text: writeMessage(REQUEST, header, writeFields(layout, fields, true)),
    files: await readGivenFiles(files, request.files),
  };
}

/** The writes that open a request, and have it sent. */
export async function opening(
  platform: Platform,
  gateway: string,
  title: string,
  id: string,
  outgoing: Pick<Outgoing, 'mail' | 'form' | 'tag' | 'reference' | 'continuation' | 'root' | 'pagesLeft'>,
  step: Step,
  digest?: string,
): Promise<Write[]> {
  const { form, tag, reference, root } = outgoing;
  const data = { ...outgoing, sendings: 0, busyTimes: 0, failures: 0, dueAt: Date.now() };
  const facts = { form, tag, reference: reference || undefined, continues: root === id ? undefined : root };
  const exchange = {
    id,
    kind: GATEWAY,
    at: await platform.clock.now(),
    party: gateway,
    title,
    state: 'queued',
    facts,
    data,
  } as const;
  return [
    ...(await openExchange(platform, exchange, step)),
    put(tagKey(gateway, tag), { id, digest }, ABSENT),
    dueWrite(SEND, 'real', data.dueAt, id),
  ];
}

/** Gives its id once it is durable. The same request under the same tag gives the same id, and is not sent again. */
export async function post(
  platform: Platform,
  gateway: ShownGateway,
  request: NewRequest,
  by: Omit<Step, 'event'>,
): Promise<string> {
  const [id, digest] = [newId(), hash('sha256', JSON.stringify(request))];
  const tag = request.tag ?? id.toUpperCase();
  return retryOnConflict(async () => {
    const taken = (await platform.store.get(tagKey(gateway.name, tag)))?.data;
    if (taken?.digest === digest) return taken.id;
    if (taken) throw badField('tag', `is that of another request, ${taken.id}`, 409);
    const cargo = await cargoOf(platform, gateway, request, tag);
    const { form } = cargo;
    const to = form === 'edifact' ? gateway.edifactCentre : gateway.centre;
    const { writes, ...staged } = await stage(
      platform,
      writeMail({ from: gateway.address, to, at: await platform.clock.now() }, cargo, false),
      {},
    );
    const { reference, continuation, follow } = request;
    const outgoing = {
      mail: { id: staged.id, size: staged.size },
      form,
      tag,
      reference: reference.trimEnd(),
      continuation,
      root: id,
      pagesLeft: follow,
    };
    const step = { ...by, event: 'posted', detail: { size: staged.size, files: cargo.files.map(({ name }) => name) } };
    await platform.store.write([
      ...writes,
      ...(await opening(platform, gateway.name, request.procedure ?? form.toUpperCase(), id, outgoing, step, digest)),
    ]);
    return id;
  });
}

export async function requireOutgoing({ store }: Platform, gateway: string, id: string): Promise<OutgoingRow> {
  const row = await store.get(outgoingKey(id));
  if (row?.data.party !== gateway) throw new Problem(404, 'This gateway has no request with this id.');
  return row;
}

export const DECISIONS = ['resend', 'sent', 'abandon'] as const;
const OPEN_TO: Record<(typeof DECISIONS)[number], readonly State[]> = {
  resend: ['in-doubt', 'sent', 'refused', 'abandoned'],
  sent: ['in-doubt'],
  abandon: ['queued', 'in-doubt', 'busy', 'sent'],
};

/** A person's word, which is the only way that a request which the centre may have goes again (4.3.3 (6)). */
export const decide = (
  platform: Platform,
  gateway: string,
  id: string,
  decision: (typeof DECISIONS)[number],
  by: Omit<Step, 'event'>,
): Promise<unknown> =>
  retryOnConflict(async () => {
    const row = await requireOutgoing(platform, gateway, id);
    const open = OPEN_TO[decision];
    if (!open.includes(row.data.state as State))
      throw new Problem(409, `The request is ${row.data.state}, and this is for one that is ${open.join(', ')}.`);
    const step = { ...by, event: `decided: ${decision}` };
    const state = decision === 'sent' ? 'sent' : 'abandoned';
    return platform.store.write(
      await (decision === 'resend'
        ? requeue(platform, row, { failures: 0, busyTimes: 0 }, step)
        : changeExchange(platform, row, { state }, step)),
    );
  });
