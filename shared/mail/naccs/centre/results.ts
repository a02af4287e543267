import * as z from 'zod';
import { badField } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import type { Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { stage } from '../../contents.ts';
import { MAIL } from '../../service.ts';
import { fieldsSchema, givenFiles, readGivenFiles } from '../cargo-json.ts';
import { readInterchange, readXmlRequest } from '../codec/documents.ts';
import { CodecError } from '../codec/errors.ts';
import { toEuc } from '../codec/euc-jp.ts';
import { writeFields } from '../codec/fields.ts';
import { writeMail, type Cargo } from '../codec/mail.ts';
import { RESULT, writeMessage } from '../codec/message.ts';
import { NOTICE } from '../codec/notices.ts';
import { findLayout, outputCode } from '../layouts.ts';
import { JAPAN } from '../service.ts';
import { FILING, type Filing } from './filing.ts';
import type { Request } from './requests.ts';
import { findUser, userId, type Centre, type User } from './settings.ts';

// Each takes three of a transaction's 100 items.
const MAX_RESULTS = 25;

const resultSchema = z.strictObject({
  to: userId.optional().meta({ description: 'By default the user who asked' }),
  output: outputCode.optional().meta({ description: 'The output information code, whose layout the fields follow' }),
  type: z
    .string()
    .regex(/^[A-Z]$/, 'must be one capital')
    .optional()
    .meta({ description: 'By default R for *NOTICE, and else C' }),
  routing: z
    .enum(['Q', 'Z', 'C', 'K'])
    .optional()
    .meta({ description: 'INQ, EXZ, EXC or a report. By default Q for the user who asked, and else Z' }),
  subject: z
    .string()
    .regex(/^[ -~]{0,64}$/, 'must be up to 64 ASCII characters')
    .optional(),
  procedure: z.string().optional(),
  tag: z.string().optional(),
  continuation: z.string().optional().meta({ description: 'The key with which the user asks for more' }),
  split: z.string().optional(),
  last: z.boolean().optional().meta({ description: 'By default true for the last that each user is given' }),
  fields: fieldsSchema.optional(),
  lines: z.array(z.string()).optional().meta({ description: 'In place of fields, as for a report in CSV' }),
  xml: z.string().optional(),
  edifact: z.string().optional().meta({ description: 'An interchange, with a character for each byte' }),
  files: givenFiles,
});
export const resultsSchema = z.array(resultSchema).max(MAX_RESULTS);
export type Result = z.output<typeof resultSchema>;

export const notice = (code: string, reason = ''): Result => ({
  ...{ output: NOTICE, subject: code, files: [] },
  // A reason names a field of the user's own layout, which may be in any script.
  fields: { code, reason: reason.replace(/[^ -~]/gu, (one) => (isWritable(one) ? one : '?')).slice(0, 200) },
});

function isWritable(character: string): boolean {
  try {
    return toEuc(character, '') !== '';
  } catch {
    return false;
  }
}

/** What its results echo. */
export interface Occasion {
  readonly request?: Pick<Request, 'replyTo' | 'header'>;
  readonly receivedAt: Instant;
}

export const edifactText = (given: string): string => {
  if (/[^\0-\xff]/.test(given))
    throw new CodecError('field', 'edifact', 'must have a character for each byte, and so none past U+00FF');
  return (readInterchange(given), given);
};

export function xmlText(given: string): string {
  const text = toEuc(given.replace(/^\ufeff/, '').replace(/\r\n?|\n/g, '\r\n'), 'xml', true);
  return (readXmlRequest(text), text);
}

async function cargoOf(
  platform: Platform,
  result: Result,
  user: User,
  isLast: boolean,
  { request, receivedAt }: Occasion,
): Promise<Cargo> {
  const { output, fields, lines, xml, edifact, subject, continuation, split } = result;
  if ([fields, lines, xml, edifact].filter((one) => one !== undefined).length !== 1)
    throw new CodecError('form', 'fields', 'or lines, xml or edifact is required, and only one of them');
  const files = await readGivenFiles(platform.files, result.files);
  if (files.length > 0 && !(fields ?? lines)) throw new CodecError('form', 'files', 'can go only with fields or lines');
  if (xml !== undefined) return { form: 'xml', text: xmlText(xml), files };
  if (edifact !== undefined) return { form: 'edifact', text: edifactText(edifact), files };
  if (output === undefined) throw new CodecError('form', 'output', 'is required');
  const layout = fields && (await findLayout(platform.store, 'results', output));
  if (fields && !layout) throw new CodecError('form', 'output', `is ${output}, which has no layout`);
  const isOwn = user.id === request?.replyTo;
  const { type = output === NOTICE ? 'R' : 'C', routing = isOwn ? 'Q' : 'Z', last = isLast } = result;
  const asked = request?.header;
  const header = {
    ...{ output, subject, continuation, split, type, routing, address: user.address, userCode: user.id.slice(0, 5) },
    procedure: result.procedure ?? asked?.procedure,
    tag: result.tag ?? (isOwn ? asked?.tag : undefined),
    reference: routing === 'C' ? undefined : asked?.reference,
    receivedAt: JAPAN.iso(receivedAt).replace(/\D/g, '').slice(0, 12),
    last: last ? 'E' : '',
  };
  const body = layout ? writeFields(layout, fields, type === 'R' || type === 'U') : lines!.map(writeLine).join('');
  return { form: 'edi', text: writeMessage(RESULT, header, body), files };
}

function writeLine(line: string, at: number): string {
  const bytes = toEuc(line, `lines[${at}]`);
  if (bytes.length > 998)
    throw new CodecError('field', `lines[${at}]`, `takes ${bytes.length} bytes in EUC-JP, and has room for 998`);
  return `${bytes}\r\n`;
}

/** The writes that send results on their way to the mailboxes, and what the journal says of them. None goes if one is wrong. */
export async function resultWrites(
  platform: Platform,
  centre: Centre,
  results: readonly Result[],
  occasion: Occasion,
): Promise<{ writes: Write[]; sent: object[] }> {
  const [now, ids] = [await platform.clock.now(), results.map(({ to }) => to ?? occasion.request?.replyTo)];
  const mails: { user: User; bytes: Buffer; summary: object }[] = [];
  for (const [at, result] of results.entries()) {
    const user = await findUser(platform.store, ids[at] ?? '');
    if (!user) throw badField(`results[${at}].to`, ids[at] ? 'is not a registered user' : 'is required');
    try {
      const cargo = await cargoOf(platform, result, user, ids.lastIndexOf(user.id) === at, occasion);
      const from = user.address.endsWith(centre.edifactAddress.slice(centre.edifactAddress.indexOf('@')))
        ? centre.edifactAddress
        : centre.address;
      const bytes = writeMail({ from, to: user.address, subject: result.subject, at: now }, cargo, true);
      mails.push({
        user,
        bytes,
        summary: { to: user.id, form: cargo.form, output: result.output, subject: result.subject, size: bytes.length },
      });
    } catch (error) {
      throw error instanceof CodecError ? badField(`results[${at}]`, `is wrong: ${error.message.slice(0, -1)}`) : error;
    }
  }
  const writes: Write[] = [];
  for (const { user, bytes } of mails) {
    const { id, size, writes: staged } = await stage(platform, bytes, { sender: centre.address });
    const filing: Filing = { address: user.address, id, size };
    writes.push(...staged, schedule({ service: MAIL, lane: 'hub', at: now, kind: FILING, id }, filing));
  }
  return { writes, sent: mails.map(({ summary }) => summary) };
}
