import * as z from 'zod';

// What a country tells the console about itself, so that the console's pages know no country.

const label = z.object({ es: z.string(), en: z.string() });
export type Label = z.output<typeof label>;
export const say = (es: string, en: string): Label => ({ es, en });

/** For a timer that brings an agreed step. */
export const planned = <T extends Label>(timer: T): T & { isPlanned: true } => ({ ...timer, isPlanned: true });

const named = <T extends z.ZodType>(value: T) => z.record(z.string(), value);
const names = z.array(z.string()).readonly();

const when = z
  .array(named(names))
  .optional()
  .meta({ description: 'It applies when, in any one of these, every field named has one of the values listed' });

const choice = z.object({
  value: z.string(),
  label,
  absent: z.boolean().optional().meta({ description: 'The message says this by leaving the field out' }),
});

const FIELD_KINDS = {
  text: 'one line',
  'long-text': 'several lines',
  choice: 'one of `choices`',
  timestamp: 'a date and time, written as `wire.timestamp`',
  date: 'a day, written as `template`, or else as `wire.timestamp`',
  participant: "a participant's code",
  number: 'one number, written as a range',
  phone: 'one number, written alone. Drafts follow the first of these',
  ranges: 'ranges of numbers',
  'rejected-ranges': "some of the case's numbers, with a reason code for each range",
  reason: 'a reason code for a rejection',
  count: 'how many ranges the message has',
  sender: "the sender's own code, from the draft",
  'case-id': 'from the draft, and kept for a resend',
  now: 'from a draft made when the message is sent',
  derived: 'the hub works it out, so a form leaves it out',
} as const;
export type FieldKind = keyof typeof FIELD_KINDS;

const field = z.object({
  kind: z.enum(Object.keys(FIELD_KINDS) as FieldKind[]).meta({
    description: Object.entries(FIELD_KINDS)
      .map(([kind, meaning]) => `\`${kind}\`: ${meaning}`)
      .join('. '),
  }),
  label,
  help: label.optional(),
  choices: z.array(choice).optional(),
  template: z.string().optional().meta({ description: 'In place of `wire.timestamp`' }),
});
export type Field = z.output<typeof field>;

const formField = field.extend({
  name: z.string(),
  required: z.boolean(),
  pattern: z.string().optional(),
  maxLength: z.int().optional(),
  when,
  followsNumber: z.boolean().optional().meta({ description: "A draft for the message's first number gives its value" }),
  joins: z
    .object({ list: z.string(), with: named(z.string()) })
    .optional()
    .meta({ description: 'Its ranges go into this list of the message, each with these fields' }),
  quotes: z.string().optional().meta({ description: 'The field of the message answered that gives its value' }),
});
export type FormField = z.output<typeof formField>;

const form = z.object({
  action: label,
  help: label,
  dryRun: z.boolean(),
  grave: z.boolean().optional().meta({ description: 'It undoes or ends something' }),
  answers: names.optional().meta({ description: 'The messages that it answers straight from the mailbox' }),
  fields: z.array(formField),
  documents: z
    .array(z.object({ type: z.string(), required: z.boolean(), when }))
    .meta({ description: 'When none of those that apply is required, the message needs at least one of them' }),
});
export type Form = z.output<typeof form>;

const state = label.extend({ tone: z.enum(['open', 'good', 'bad', 'neutral']) });
export type StateLabel = z.output<typeof state>;

const flow = z.object({
  name: z.string(),
  opens: named(names),
  states: named(
    z.object({
      list: z.string().optional(),
      messages: named(z.object({ from: names, to: names })).optional(),
      timers: named(names).optional(),
      signals: named(names).optional(),
    }),
  ),
});

export const presentationSchema = z.object({
  name: label,
  timeZone: z.string(),
  numbering: z.object({
    callingCode: z.string(),
    formerPrefix: z.string().optional().meta({ description: 'Digits that people still write after the calling code' }),
    trunkPrefix: z
      .string()
      .optional()
      .meta({ description: 'Where messages write the calling code: what people write in its place, such as 0' }),
    examples: names,
  }),
  shapes: z
    .object({ number: z.string(), folio: z.string().optional(), caseId: z.string() })
    .meta({ description: 'Regular expressions that tell apart what is typed in a search' }),
  flows: z.array(flow).readonly(),
  labels: z.object({
    terms: z.object({ hub: label, caseId: label, folio: label, provider: label, network: label }),
    processes: named(label),
    states: named(state),
    messages: named(label),
    timers: named(
      label.extend({
        lapse: label.optional().meta({ description: 'What happens when it runs out' }),
        isPlanned: z.boolean().optional().meta({ description: 'It brings a step that was agreed, and nobody is late' }),
      }),
    ),
    signals: named(label),
    // Lists of cases take the first for the donor's, and the second for the recipient's.
    roles: named(label),
    documents: named(label),
    numberKinds: named(label),
    reversalOrigins: named(label),
    words: named(label).optional().meta({
      description:
        'For its own fields of a participant, the settings and a look-up: `kind` is a label, `kind?` a hint, `kind=PTO` an option',
    }),
  }),
  fields: named(field),
  forms: named(form).meta({ description: 'One for each message that a participant may send' }),
  refusals: named(z.string()).meta({ description: 'The field that each reason for a refusal is about' }),
  wire: z.object({
    timestamp: z.string().meta({ description: 'A template of YYYY, MM, DD, hh, mm and ss, in the time zone' }),
    ranges: z.object({ list: z.string(), from: z.string(), to: z.string(), reason: z.string() }),
    documents: z.object({
      field: z.string(),
      name: z.string(),
      content: z.string(),
      naming: z.string().meta({ description: 'A template of {caseId}, {message}, {type} and {extension}' }),
      extensions: names,
      maxBytes: z.int(),
    }),
  }),
});
export type Presentation = z.output<typeof presentationSchema>;

export const draftSchema = z.object({
  values: named(z.string()).meta({ description: "Fields by the message's own names" }),
  numbers: z
    .array(z.object({ from: z.string(), to: z.string() }))
    .readonly()
    .optional(),
  options: named(names).meta({ description: 'The only values that these fields can have now, for this sender' }),
});
export type MessageDraft = z.output<typeof draftSchema>;
