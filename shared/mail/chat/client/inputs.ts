import * as z from 'zod';
import { instantSchema } from '../../../platform/time/instant.ts';
import { isChatAddress, isGroupId } from '../ids.ts';
import { MAX_DESCRIPTION, MAX_FILES, MAX_LABEL, MAX_MEMBERS, MAX_OPTIONS } from '../letter.ts';

const MAX_TEXT = 20_000;
/** Together. In base64 they then fit in a request. */
export const MAX_UPLOAD_BYTES = 4_000_000;
const MAX_PICTURE_BYTES = 256 * 1024;

const line = (most = MAX_LABEL): z.ZodString =>
  z
    .string()
    .trim()
    .max(most)
    .regex(/^\P{Cc}*$/u, 'must be one line, with no control character');
const text = z.string().max(MAX_TEXT);

export const address = z
  .string()
  .trim()
  .toLowerCase()
  .refine(isChatAddress, 'must be an address such as ops@example.org');
const addresses = z.array(address).max(MAX_MEMBERS);
export const groupId = z.string().refine(isGroupId, "must be a group's ID");
export const conversationId = z
  .string()
  .max(300)
  .transform((id) => (id.includes('@') ? id.trim().toLowerCase() : id))
  .meta({ description: "The other's address, or the group's ID" });
export const messageKey = z.string().regex(/^[\da-f]{20}$/, "must be a message's id");

const fileFields = z.strictObject({
  name: line().min(1),
  type: z
    .string()
    .toLowerCase()
    .regex(/^[\w.+-]{1,20}\/[\w.+-]{1,79}$/, 'must be a media type such as image/png')
    .default('application/octet-stream'),
  data: z
    .string()
    .refine((data) => data.length % 4 === 0 && !/[^a-z\d+/]/i.test(data.replace(/==?$/, '')), 'must be in base64')
    .meta({ description: 'In base64' }),
});
const file = fileFields.transform(({ data, ...rest }) => ({ ...rest, content: Buffer.from(data, 'base64') }));
const picture = file
  .refine(({ type }) => type.startsWith('image/'), 'must be a picture')
  .refine(
    ({ content }) => content.length > 0 && content.length <= MAX_PICTURE_BYTES,
    `must have 1 to ${MAX_PICTURE_BYTES} bytes`,
  );
const files = z
  .array(file)
  .max(MAX_FILES)
  .refine(
    (all) => all.reduce((sum, one) => sum + (one.content?.length ?? 0), 0) <= MAX_UPLOAD_BYTES,
    `may have ${MAX_UPLOAD_BYTES} bytes together`,
  );

const poll = z.strictObject({
  title: line().min(1),
  options: z.array(line().min(1)).min(2).max(MAX_OPTIONS),
  showsInterim: z.boolean().default(true).meta({ description: 'Whether voters see the votes before it is closed' }),
  picture: picture.optional(),
});
const pin = z.strictObject({ until: instantSchema.optional() }).meta({ description: '{} pins it until the next pin' });

export const newMessage = z.strictObject({
  text: text.default(''),
  files: files.default([]),
  poll: poll.optional(),
  pin: pin.optional(),
  replyTo: messageKey.optional(),
  receipt: z.boolean().default(true).meta({ description: 'Asks for read receipts' }),
});

export const messageChange = z.strictObject({ text, files, poll, pin }).partial();

const option = z.int().min(0).meta({ description: 'The first is 0' });
export const newVote = z.strictObject({ options: z.array(option).max(MAX_OPTIONS) });
export const closing = z.strictObject({ winner: option, staysPinned: z.boolean().default(false) });

export const MAX_PAGE = 100;
export const shownMessages = z.strictObject({
  messages: z
    .array(messageKey)
    .max(MAX_PAGE)
    .optional()
    .meta({ description: 'Those that were shown. Without it all count as read, with no receipts' }),
});

export const newGroup = z.strictObject({
  name: line().min(1),
  description: line(MAX_DESCRIPTION).default(''),
  avatar: picture.optional(),
  members: addresses.min(1),
  text: text.optional().meta({ description: 'Its first message' }),
});

export const groupChange = z
  .strictObject({
    name: line().min(1),
    description: line(MAX_DESCRIPTION),
    avatar: picture.nullable(),
    add: addresses,
    remove: addresses,
  })
  .partial();

const card = { name: line(), organisation: line(), phone: line(), photo: picture.nullable() };

export const contactChange = z
  .strictObject({
    ...card,
    blocked: z.boolean(),
    visible: z.boolean(),
    groups: z.array(line().min(1)).max(20).meta({ description: 'Labels, such as partner or work' }),
    notify: z.enum(['message', 'mention', 'never']),
  })
  .partial();

export const profileChange = z
  .strictObject({
    ...card,
    status: line(),
    receipts: z.boolean().meta({ description: 'The consent to send read receipts' }),
    announce: z
      .boolean()
      .meta({ description: 'Sends the profile to correspondents who have written in the last 30 days' }),
  })
  .partial();

const aLimit = `must be a whole number from 1 to ${MAX_PAGE}`;
export const paging = z.object({
  limit: z.coerce.number(aLimit).int(aLimit).min(1, aLimit).max(MAX_PAGE, aLimit).default(50),
  after: z.string().max(300).optional().meta({ description: 'The `next` of the page before' }),
});
