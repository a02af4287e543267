import type { Instant } from '../../../platform/time/instant.ts';
import { mailDate } from '../../mail-date.ts';
import { memberHash } from '../ids.ts';
import type { Letter, PollInfo } from '../letter.ts';
import { writeCard, type Card, type Upload } from '../vcard.ts';
import { explanation, filePiece, jsonPiece, multipart, referring, textPiece, withHeaders, type Piece } from './mail.ts';

interface NewPoll extends Pick<PollInfo, 'title' | 'options' | 'showsInterim'> {
  readonly picture?: Upload;
}

export interface Content {
  readonly text: string;
  readonly files: readonly Upload[];
  /** In place of the text and the files. */
  readonly poll?: NewPoll;
  readonly pin?: { readonly until?: Instant };
}

export interface NewGroup {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly avatar?: Upload;
  readonly members: readonly string[];
}

function pollBody({ title, options, showsInterim, picture }: NewPoll): Piece {
  const poll = {
    title,
    options: options.map((description) => ({ description })),
    'show-intermediate-results': showsInterim,
    ...(picture && { 'data-type': picture.type, data: picture.content.toString('base64') }),
  };
  const words = textPiece([`Poll: ${title}`, ...options.map((option, at) => `${at + 1}. ${option}`)].join('\n'));
  const body = multipart('alternative', [words, jsonPiece('poll.json', 'poll', 'poll', { poll })]);
  return withHeaders(body, { 'Chat-Version': '1.0; content=poll' });
}

/** @param extras parts that ride with it, such as the sender's profile */
export function contentBody({ text, files, poll, pin }: Content, extras: readonly Piece[] = []): Piece {
  const words = text === '' ? explanation(`Sent: ${files.map(({ name }) => name).join(', ')}`) : textPiece(text);
  const parts = [words, ...files.map(filePiece), ...extras];
  // An ordinary program takes a disposition that it does not know for an attachment (RFC 2183, 2.8).
  const body = poll ? pollBody(poll) : parts.length > 1 || pin ? multipart('mixed', parts) : words;
  const timeout = pin?.until === undefined ? '' : `; timeout="${mailDate(pin.until)}"`;
  return pin ? withHeaders(body, { 'Content-Disposition': `pinned${timeout}` }) : body;
}

export const editBody = (target: string, content: Content): Piece =>
  withHeaders(contentBody(content), { 'Chat-Content': referring('edit', target) });

/** A message that is only its Chat-Content header, with words for those who cannot read that. */
export const signalBody = (chatContent: string, words: string): Piece =>
  withHeaders(textPiece(words), { 'Chat-Content': chatContent });

export const deleteBody = (target: string): Piece =>
  signalBody(referring('delete', target), '(The sender has deleted an earlier message.)');

const pollAnswer = (kind: string, target: string, words: string, fields: object): Piece =>
  multipart('alternative', [textPiece(words), jsonPiece('poll.json', referring(kind, target), kind, fields)]);

export function voteBody(target: string, { title, options }: PollInfo, votes: readonly number[]): Piece {
  const chosen = votes.map((index) => `"${options[index]}"`).join(' and ');
  return pollAnswer('pollvote', target, `${title}: ${chosen ? `voted for ${chosen}` : 'withdrew the vote'}.`, {
    votes,
  });
}

export const closeBody = (target: string, { title, options }: PollInfo, index: number, pinned: boolean): Piece =>
  pollAnswer('pollclose', target, `${title}: closed with "${options[index]}".`, { result: { index, pinned } });

/** RFC 8098, without the original. */
export const receiptBody = ({ id, date }: Letter, reader: string): Piece =>
  withHeaders(
    multipart('report; report-type=disposition-notification', [
      textPiece(`Your message of ${mailDate(date)} has been shown to ${reader}.`),
      {
        type: 'message/disposition-notification',
        headers: { 'Content-Transfer-Encoding': '7bit' },
        content: [
          'Reporting-UA: Portico',
          `Final-Recipient: rfc822;${reader}`,
          `Original-Message-ID: <${id}>`,
          'Disposition: manual-action/MDN-sent-automatically; displayed\r\n',
        ].join('\r\n'),
      },
    ]),
    { 'Content-Disposition': 'notification', 'Auto-Submitted': 'auto-replied' },
  );

const cardPiece = (card: Card, earlier?: string): Piece => ({
  type: 'text/vcard; charset=UTF-8',
  name: 'contact.vcf',
  content: writeCard(card, earlier),
});

/** "Contact Information Message". One that only changes the status needs no card. */
export const profilePieces = (status = '', card?: Card): Piece[] => [
  jsonPiece('contact.json', 'contactinfo', 'contact', { status }),
  ...(card ? [cardPiece(card)] : []),
];

function groupFields({ id, name, description, avatar, members }: NewGroup, withAddresses: boolean): object {
  const participants = members.map((email) => ({ ...(withAddresses && { email }), email_hash: memberHash(email) }));
  const picture = avatar && { type: avatar.type, data: avatar.content.toString('base64') };
  return { group: { id, name, description, avatar: picture, participants } };
}

export const groupPiece = (group: NewGroup): Piece =>
  jsonPiece('groupinfo.json', 'groupinfo', 'group', groupFields(group, true));

/** Structured parts that the user wrote no words for. */
export const noticeBody = (words: string, pieces: readonly Piece[]): Piece =>
  multipart('mixed', [explanation(words), ...pieces]);

const storageNote = (words: string): Piece =>
  withHeaders(textPiece(`${words} Do not delete it.`), { 'Content-Disposition': 'inline' });

export const storedGroupBody = (group: NewGroup, earlier: object = {}): Piece =>
  multipart('mixed', [
    storageNote(`This message holds the chat group "${group.name}".`),
    jsonPiece('group.json', 'group', 'group', { ...earlier, ...groupFields(group, false) }),
  ]);

interface NewContact {
  readonly card: Card;
  readonly earlierCard?: string;
  readonly fields: object;
  readonly tokens: readonly string[];
  readonly blocked: boolean;
}

export const storedContactBody = ({ card, earlierCard, fields, tokens, blocked }: NewContact): Piece =>
  withHeaders(
    multipart('mixed', [
      storageNote('This message holds a chat contact.'),
      jsonPiece('contact.json', 'contact', 'contact', fields),
      cardPiece(card, earlierCard),
    ]),
    { 'COI-Token': tokens, 'COI-Blocked': blocked ? 'yes' : undefined },
  );
