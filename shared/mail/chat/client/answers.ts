import * as z from 'zod';

const instant = z.string().meta({ format: 'date-time' });
const texts = z.array(z.string());

const file = z.object({
  id: z.string().meta({ description: 'For GET /mail/chat/files/{file}' }),
  name: z.string(),
  type: z.string(),
  size: z.int(),
});

const poll = z.object({
  title: z.string(),
  options: z.array(
    z.object({
      description: z.string(),
      voters: texts.optional().meta({ description: 'Left out while the votes are hidden' }),
    }),
  ),
  picture: file.optional(),
  showsInterim: z.boolean(),
  myVote: z.array(z.int()),
  closed: z.boolean(),
  winner: z.int().optional(),
});

export const messageSchema = z.object({
  id: z.string(),
  from: z.string(),
  name: z.string().optional().meta({ description: 'As the sender gives it' }),
  mine: z.boolean(),
  date: instant,
  state: z.enum(['original', 'edited', 'deleted']),
  text: z.string(),
  hasMore: z
    .boolean()
    .meta({ description: 'Its text is cut, or a quotation is left out. GET /mail/chat/messages/{message} has all' }),
  mentions: z.array(z.object({ name: z.string(), address: z.string(), start: z.int(), end: z.int() })),
  mentionsMe: z.boolean(),
  files: z.array(file),
  poll: poll.optional(),
  event: z
    .object({
      kind: z.enum(['groupcreated', 'groupchanged', 'groupleft', 'grouprequested', 'contactrequest']),
      name: z.string().optional(),
      added: texts.optional(),
      removed: texts.optional(),
    })
    .optional(),
  replyTo: z.string().optional(),
  plain: z.boolean().meta({ description: 'From an ordinary mail program' }),
  outsider: z.boolean().meta({ description: 'From someone who was not in the group' }),
  read: z.boolean(),
  readBy: texts,
  bounce: z.string().optional().meta({ description: 'What a server said of failing to deliver it' }),
});

export const wholeMessageSchema = messageSchema.extend({
  conversation: z.string(),
  folded: z.string().optional().meta({ description: "An ordinary reply's quotations and signature" }),
  history: z
    .array(z.object({ date: instant, text: z.string(), files: z.array(file) }))
    .meta({ description: 'Earlier versions, oldest first' }),
});

export const conversationSchema = z.object({
  id: z.string(),
  name: z.string(),
  unread: z.int(),
  mentionsMe: z.boolean().meta({ description: 'In a message that is unread' }),
  blocked: z.boolean(),
  asksForProfile: z.boolean(),
  group: z
    .object({
      description: z.string(),
      avatar: file.optional(),
      members: texts,
      active: z.boolean().meta({ description: 'False once you have left it or been removed' }),
      provisional: z
        .boolean()
        .meta({ description: 'Its description is lost, and this is a guess. A member can send it' }),
    })
    .optional(),
  last: messageSchema.optional(),
  pinned: messageSchema.extend({ until: instant.optional() }).optional(),
});

const person = {
  address: z.string(),
  name: z.string().optional(),
  status: z.string().optional(),
  organisation: z.string().optional(),
  phone: z.string().optional(),
  photo: file.optional(),
};

export const contactSchema = z.object({
  ...person,
  aliases: texts,
  stored: z.boolean(),
  blocked: z.boolean(),
  visible: z.boolean(),
  groups: texts,
  notify: z.enum(['message', 'mention', 'never']),
  hasDkim: z
    .boolean()
    .optional()
    .meta({ description: 'Whether their last message had a DKIM header. It is not verified' }),
});

export const profileSchema = z.object({ ...person, receipts: z.boolean() });

export const undeliveredSchema = z.array(z.object({ address: z.string(), cause: z.string() }));

export const sentSchema = z.object({
  id: z.string().meta({ description: 'Of the new message' }),
  conversation: z.string(),
  undelivered: undeliveredSchema.meta({ description: 'Members of a group who could not be sent it' }),
});

export type FileView = z.input<typeof file>;
export type MessageView = z.input<typeof messageSchema>;
export type ConversationView = z.input<typeof conversationSchema>;
export type ContactView = z.input<typeof contactSchema>;
