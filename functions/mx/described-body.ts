import type * as z from 'zod';
import { FIELDS } from '../../shared/porting/mx/presentation/fields.ts';
import { jsonAttachments } from '../../shared/porting/mx/wire/attached.ts';
import { MESSAGES, type MessageType } from '../../shared/porting/mx/wire/messages.ts';

const TIME = "YYYYMMDDhhmmss, in Mexico City's time";

const BY_KIND: Readonly<Record<string, string>> = {
  now: TIME,
  timestamp: TIME,
  date: TIME,
  participant: "A participant's code",
  ranges: 'Each of 10 digits. A single number is a range that ends where it starts',
  reason: 'A code from GET /mx/reason-codes',
  derived: 'It follows from Attachments if it is left out',
};

const BY_NAME: Readonly<Record<string, string>> = {
  PortID: `Whoever opens a case chooses it: their code, the time as ${TIME}, and 4 more digits`,
  FolioID: "For the subscriber: the recipient's code, the time as YYMMDDhhmm, and 5 more digits",
  Pin: "For a person's port that is no recovery, of a geographic number. A 2001 sends it to the subscriber",
  PortExecDate: `The activation, on a business day: ${TIME}`,
};

/** Where a field's first choice is not the usual one. */
const USUAL: Readonly<Record<string, string>> = { PortType: '6', RecoveryFlagType: 'N' };

/** Section 12. */
const DOCUMENTS: Partial<Record<MessageType, string>> = {
  1001: 'None beside a Pin. Else S (the form) and I (an identity card), with P (a power of attorney) for a company, and R (proof of cancellation) for a recovery',
  1004: 'None to accept. To reject, one to three of F (an invoice), C (a contract) and O (any other)',
  4001: "None by agreement. M (the order) for an authority's. E (the subscriber's notice), I (an identity card) and N (proof of the number) for the donor's own",
};

function described(name: string, schema: z.ZodType): z.ZodType {
  const { label, kind, choices } = FIELDS[name]!;
  const meanings = choices?.map((choice) => `${choice.value}: ${choice.label.en}`).join('; ');
  const description = [label.en, meanings ?? BY_NAME[name] ?? BY_KIND[kind]].filter(Boolean).join('. ');
  return schema.meta({ description, ...(name in USUAL && { examples: [USUAL[name]] }) });
}

/** A message's schema for the OpenAPI document, with what each field means. */
export function describedBody(type: MessageType): z.ZodType {
  const body: z.ZodObject<Record<string, z.ZodType>> = MESSAGES[type].body;
  const fields = Object.entries(body.shape).map(([name, schema]) => [name, described(name, schema)] as const);
  const naming = `FileName is the PortID, ${type}, a hyphen, the letter and an extension, and Content is in Base64`;
  const description = DOCUMENTS[type] ? `Documents. ${DOCUMENTS[type]}. ${naming}` : 'This message takes none';
  const documents = 'AttachedFiles' in body.shape && { Attachments: jsonAttachments.optional().meta({ description }) };
  return body.extend({ ...Object.fromEntries(fields), ...documents });
}
