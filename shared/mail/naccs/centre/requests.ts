import * as z from 'zod';
import type { Platform } from '../../../platform/platform.ts';
import { allShards, shardOf } from '../../../platform/store/scan.ts';
import type { Key, Row, Store } from '../../../platform/store/store.ts';
import { isoUtc, type Instant } from '../../../platform/time/instant.ts';
import { readContent, type Content } from '../../contents.ts';
import { exchangeKey, type Exchange } from '../../edi/exchanges.ts';
import { cargoFields, shownFiles } from '../cargo-json.ts';
import { readInterchange, readXmlRequest } from '../codec/documents.ts';
import { CodecError } from '../codec/errors.ts';
import { readFields } from '../codec/fields.ts';
import { readRequestMail, type Cargo } from '../codec/mail.ts';
import { cutToLength, linesOf, masked, readHeader, REQUEST, type RequestHeader } from '../codec/message.ts';
import { findLayout } from '../layouts.ts';
import { NACCS_AREA } from '../service.ts';

export const CENTRE = 'naccs-centre';

/** What the centre keeps of a request: enough to answer it. */
export interface Request {
  /** The mail, which is discarded once the core has answered. */
  readonly mail: Content;
  readonly form: Cargo['form'];
  /** Whose mailbox its results go to. */
  readonly replyTo: string;
  /** Whose line it waits in. */
  readonly userCode: string;
  readonly header?: Omit<RequestHeader, 'password'>;
  /** How often the core has been given it. */
  readonly attempts: number;
}

export const requestKey = (id: string): Key<Exchange<Request>> => exchangeKey(CENTRE, id);

/** The request area: each user code's requests that the core has yet to answer, oldest first. */
export const LINE_AREA = `${NACCS_AREA}#line`;
const partition = (shard: number): string => `${LINE_AREA}#${shard}`;
export const LINE_PARTITIONS = allShards.map(partition);
export const waitingKey = (userCode: string, id: string): Key<string> => ({
  pk: partition(shardOf(userCode)),
  sk: `${userCode}#${id}`,
});

/** The one request of a user code that is with the core, or that the core has failed on. */
export interface Turn {
  readonly id: string;
  /** On real time. Until then no request of this user code is offered. */
  readonly until: Instant;
  /** The process that is calling the core, if the turn should lapse with it. */
  readonly host?: string;
}
export const turnKey = (userCode: string): Key<Turn> => ({ pk: `${LINE_AREA}#turn#${userCode}`, sk: 'turn' });

export async function firstWaiting(store: Store, userCode: string): Promise<string | undefined> {
  const { pk } = waitingKey(userCode, '');
  return (await store.query<string>({ pk, prefix: `${userCode}#`, limit: 1 })).rows[0]?.data;
}

/** One read for each, however long its line. */
export async function* waitingUserCodes(store: Store): AsyncGenerator<string> {
  const firstFrom = async (pk: string, from: string): Promise<string | undefined> =>
    (await store.query({ pk, from, limit: 1 })).rows[0]?.key.sk.split('#')[0];
  // From a random shard, so that a core which takes few at a time still serves everyone.
  const start = Math.floor(Math.random() * LINE_PARTITIONS.length);
  for (const pk of [...LINE_PARTITIONS.slice(start), ...LINE_PARTITIONS.slice(0, start)])
    for (let code = await firstFrom(pk, '0'); code; code = await firstFrom(pk, `${code}$`)) yield code;
}

export const coreRequestSchema = z.object({
  id: z.string(),
  attempt: z.int().meta({ description: 'Above 1, the core may have had it before' }),
  receivedAt: z.string(),
  user: z.string().meta({ description: 'Whose mailbox the results go to' }),
  ...{ userCode: z.string(), identification: z.string().optional(), procedure: z.string().optional() },
  ...{
    tag: z.string().optional(),
    reference: z.string().optional(),
    continuation: z.string().optional(),
    system: z.string().optional(),
  },
  ...cargoFields,
  interchange: z
    .object({
      sender: z.string(),
      recipient: z.string(),
      reference: z.string(),
      messages: z.array(z.string()).readonly(),
    })
    .optional(),
  message: z.string().optional().meta({ description: 'Its bytes in Base64, with stars for the password' }),
});
export type CoreRequest = z.input<typeof coreRequestSchema>;

/** As the core may see it: with no password. */
export async function cargoOf(platform: Platform, { mail, form }: Request): Promise<Cargo> {
  const cargo = readRequestMail(await readContent(platform, mail), form === 'edifact');
  return form === 'edi' ? { ...cargo, text: masked(cutToLength(cargo.text)) } : cargo;
}

/** @param roomBytes a document or files beyond it are left out */
export async function coreRequestOf(
  platform: Platform,
  { data: { id, at, data } }: Pick<Row<Exchange<Request>>, 'data'>,
  roomBytes = Infinity,
): Promise<CoreRequest> {
  const { form, text, files } = await cargoOf(platform, data);
  const fits = form === 'edi' || text.length <= roomBytes;
  const known = {
    ...{
      id,
      attempt: data.attempts,
      receivedAt: isoUtc(at),
      user: data.replyTo,
      userCode: data.userCode,
      ...data.header,
    },
    ...{ form, files: shownFiles(files, roomBytes), message: fits ? btoa(text) : undefined },
  };
  if (form === 'xml') return { ...known, xml: fits ? readXmlRequest(text) : undefined };
  if (form === 'edifact') return { ...known, edifact: fits ? text : undefined, interchange: readInterchange(text) };
  const layout = await findLayout(platform.store, 'requests', readHeader(REQUEST, text).procedure);
  try {
    return { ...known, fields: layout && readFields(layout, linesOf(text), true) };
  } catch (error) {
    // The layout has changed while it waited. The core still has its bytes.
    if (error instanceof CodecError) return known;
    throw error;
  }
}
