import type { FileView, MessageView } from '../../../shared/mail/chat/client/answers.ts';
import { figure } from '../../api.ts';
import { facts, harmless, paragraphs, table } from '../../daily/print.ts';
import type { AnswerOf } from './session.ts';

/** Indented, so that no line of a user's can pass for the heading of another message. */
const indented = (lines: readonly string[]): string => lines.map((line) => `  ${harmless(line)}`).join('\n');

const fileLine = ({ id, name, type, size }: FileView): string => `[file ${id}] ${name}, ${type}, ${figure(size)} bytes`;

function eventLine({ kind, name, added = [], removed = [] }: NonNullable<MessageView['event']>): string {
  if (kind !== 'groupchanged')
    return {
      groupcreated: 'made the group',
      groupleft: 'left the group',
      grouprequested: "asked for the group's description",
      contactrequest: 'asked for a profile',
    }[kind];
  const changes = [
    name && `named it ${name}`,
    added.length && `added ${added.join(', ')}`,
    removed.length && `removed ${removed.join(', ')}`,
  ];
  return changes.filter(Boolean).join('; ') || 'changed the group';
}

const pollLines = ({ title, options, closed, winner, myVote, picture }: NonNullable<MessageView['poll']>): string[] => [
  `${closed ? 'Closed poll' : 'Poll'}: ${title}`,
  ...options.map(({ description, voters }, at) => {
    const notes = [
      voters && `votes: ${voters.length}`,
      myVote.includes(at) && 'yours',
      winner === at && 'chosen',
    ].filter(Boolean);
    return `${at + 1}. ${description}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
  }),
  ...(picture ? [fileLine(picture)] : []),
];

function messageText(message: MessageView): string {
  const { id, from, name, date, state, text, event, poll, files, readBy, bounce } = message;
  const notes = [
    state === 'edited' && 'edited',
    message.mentionsMe && 'mentions you',
    message.outsider && 'not a member',
    message.replyTo && `answers ${message.replyTo}`,
    readBy.length > 0 && `read by ${readBy.join(', ')}`,
    bounce !== undefined && 'not delivered',
  ].filter(Boolean);
  const heading = [
    date.replace(/\.\d+/, ''),
    id,
    name ? `${from} (${name})` : from,
    ...notes.map((note) => `[${note}]`),
  ];
  const lines = [
    ...(event ? [`(${eventLine(event)})`] : []),
    ...(state === 'deleted' ? ['(This message has been deleted.)'] : text ? text.split('\n') : []),
    ...(message.hasMore ? [`(More: portico mail chat message ${id})`] : []),
    ...(poll ? pollLines(poll) : []),
    ...files.map(fileLine),
  ];
  return `${harmless(heading.join('  '))}\n${indented(lines)}`;
}

export const wholeMessageText = (message: AnswerOf<'message'>): string =>
  paragraphs(
    messageText(message),
    message.folded && indented(message.folded.split('\n')),
    message.bounce && `Not delivered:\n${indented(message.bounce.split('\n'))}`,
    ...message.history.map(
      ({ date, text, files }) => `As of ${date}:\n${indented([...text.split('\n'), ...files.map(fileLine)])}`,
    ),
  );

const moreText = (next: string | undefined): string | undefined => next && `More: --after ${harmless(next)}`;

export const conversationsText = ({ conversations, next }: AnswerOf<'conversations'>): string =>
  paragraphs(
    table(conversations, {
      conversation: ({ id }) => id,
      name: ({ name }) => name,
      unread: ({ unread, mentionsMe }) => `${unread}${mentionsMe ? ' @' : ''}`,
      last: ({ last }) => last?.date.replace(/\.\d+/, ''),
      note: ({ blocked, group, asksForProfile }) =>
        blocked
          ? 'blocked'
          : group?.active === false
            ? 'not a member'
            : asksForProfile
              ? 'asks for your profile'
              : undefined,
    }),
    moreText(next),
  );

export const conversationText = (
  { name, group, pinned }: AnswerOf<'conversation'>,
  { messages, next }: AnswerOf<'messages'>,
): string =>
  paragraphs(
    facts({
      name,
      description: group?.description || undefined,
      members: group?.members.join(', '),
      guessed: group?.provisional || undefined,
    }),
    pinned && `Pinned${pinned.until ? ` until ${pinned.until}` : ''}: ${messageText(pinned)}`,
    moreText(next),
    ...messages.toReversed().map(messageText),
  );

export const contactsText = ({ contacts, next }: AnswerOf<'contacts'>): string =>
  paragraphs(
    table(contacts, {
      address: ({ address }) => address,
      name: ({ name }) => name,
      organisation: ({ organisation }) => organisation,
      status: ({ status }) => status,
      stored: ({ stored }) => stored,
      blocked: ({ blocked }) => blocked,
    }),
    moreText(next),
  );

export const sentText = ({ id, conversation, undelivered }: AnswerOf<'say'>): string =>
  [`Sent ${id} to ${conversation}.`, ...undelivered.map(({ cause }) => `Not to everyone: ${cause}`)]
    .map(harmless)
    .join('\n');
