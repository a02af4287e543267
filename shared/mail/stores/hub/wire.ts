import * as z from 'zod';
import { END_OF_TIME } from '../../../platform/time/instant.ts';
import { flagOf, MAX_FLAGS_LENGTH } from '../../flags.ts';

/** Larger messages go through the file store. With base64, a batch then stays within 6 MB. */
export const MAX_INLINE_BYTES = 2 * 1024 * 1024;
/** On AWS that is a few transactions, well within a route's time. */
export const MAX_BATCH_MESSAGES = 200;
/** Each has a row of its own in the transaction that queues them. */
export const MAX_QUEUED_AT_ONCE = 90;

const bytesUpTo = (most: number): z.ZodString =>
  z.string().regex(new RegExp(`^[\\x00-\\xff]{0,${most}}$`), `must be at most ${most} characters of Latin-1`);
const line = z.string().regex(/^[^\n\u0100-\uffff]*$/, 'must be one line of Latin-1');

export const identityKey = z
  .string()
  .regex(/^[\da-f]{32}$/, 'must be 32 hexadecimal digits')
  .meta({ description: 'Stands for the message in its source. One that has been imported is not added again' });

export const folderName = z.string().min(1).max(2000).meta({ description: 'With / between its levels' });

const mailboxExtras = z.strictObject({
  maildir: z
    .strictObject({ letters: z.string().max(255), info: z.string().max(255) })
    .partial()
    .optional(),
  next: z
    .strictObject({
      date: z
        .int()
        .min(0)
        .max(2 ** 32 - 1),
      status: bytesUpTo(1).length(1),
      type: bytesUpTo(1).length(1),
      spare: bytesUpTo(2).length(2),
      from: bytesUpTo(2000),
      subject: bytesUpTo(2000),
    })
    .partial()
    .optional(),
});

const eximOption = z.strictObject({
  mark: line.startsWith('-'),
  name: line,
  value: line.optional(),
  text: bytesUpTo(100_000).optional(),
});

export const queueExtras = z.strictObject({
  exim: z.strictObject({ caller: line, warnings: z.int().min(0), options: z.array(eximOption).readonly() }).optional(),
});

const envelopeFields = {
  receivedAt: z.int().min(0).max(END_OF_TIME).meta({ description: 'In milliseconds since 1970' }),
  sender: z.string().max(1000).optional().meta({ description: "The envelope's, which is empty for a bounce" }),
};

const flagsField = z
  .string()
  .max(MAX_FLAGS_LENGTH)
  .refine((flags) => flags === '' || flags.split(' ').every(flagOf), "must be IMAP's flags, with a space between them");

/** A message on its way in. */
const carried = z.union(
  [z.strictObject({ base64: z.string() }), z.strictObject({ upload: z.uuid() })],
  'must have base64, or the upload that holds it',
);
export type Carried = z.output<typeof carried>;

/** A message on its way out. */
const offered = z.union([z.object({ base64: z.string() }), z.object({ url: z.string() })]);
export type Offered = z.output<typeof offered>;

export const importedSchema = z.strictObject({
  key: identityKey,
  ...envelopeFields,
  flags: flagsField.default(''),
  extras: mailboxExtras.default({}),
  content: carried,
});

export const exportPageSchema = z.object({
  messages: z.array(
    z.object({ uid: z.int(), ...envelopeFields, flags: z.string(), extras: mailboxExtras, content: offered }),
  ),
  outlines: z
    .array(z.object({ uid: z.int(), receivedAt: envelopeFields.receivedAt, flags: z.string(), size: z.int() }))
    .optional()
    .meta({ description: 'In place of the messages, if only they were asked for' }),
  next: z.int().optional().meta({ description: 'The `after` of the next page' }),
});

export const exportFoldersSchema = z.object({
  domain: z.string(),
  folders: z.array(z.object({ name: z.string(), uidValidity: z.int(), uidNext: z.int(), bytes: z.int() })),
});

export const queueImportSchema = z.strictObject({
  key: identityKey,
  receivedAt: envelopeFields.receivedAt,
  sender: envelopeFields.sender.unwrap(),
  recipients: z.array(z.string().max(1000)).min(1).max(MAX_QUEUED_AT_ONCE),
  held: z.boolean().default(false).meta({ description: 'Queues it for all of its recipients, and sends nothing' }),
  relay: z.boolean().default(false).meta({ description: 'Whether it may go to addresses that are not here' }),
  extras: queueExtras.default({}),
  content: carried,
});

export const queueOutcomesSchema = z.object({
  recipients: z.array(
    z.object({
      address: z.string(),
      outcome: z.enum(['delivered', 'queued', 'held', 'known', 'left']),
      cause: z.string().optional().meta({ description: 'Why it was left' }),
    }),
  ),
});

export const queueExportSchema = z.object({
  outcome: z.enum(['held', 'written', 'elsewhere']).meta({
    description: 'Held for this spool, written to one already, or given to an export elsewhere that did not finish',
  }),
  mail: z
    .object({
      ...envelopeFields,
      recipients: z.array(z.string()),
      wasHeld: z.boolean(),
      extras: queueExtras,
      content: offered,
    })
    .optional(),
});
