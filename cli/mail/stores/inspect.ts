import { flagList, hasFlag, SEEN } from '../../../shared/mail/flags.ts';
import { decodeText } from '../../../shared/mail/mime/headers.ts';
import { optionOf } from '../../../shared/mail/stores/exim/read.ts';
import { fieldOf } from '../../../shared/mail/stores/fields.ts';
import type { Mail } from '../../../shared/mail/stores/record.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { figure } from '../../api.ts';
import type { Output } from '../../daily/command.ts';
import { paragraphs, table } from '../../daily/print.ts';
import type { Sink } from './transfer.ts';

interface FolderFacts {
  readonly name: string;
  messages: number;
  unread: number;
  bytes: number;
  oldest?: string;
  newest?: string;
}

interface MessageFacts {
  readonly folder: string;
  readonly place: string;
  readonly receivedAt: string;
  readonly sender?: string;
  readonly size: number;
  readonly flags: string[];
  readonly subject: string;
  readonly id?: string;
  readonly frozen?: boolean;
  readonly held?: boolean;
  readonly recipients?: string[];
  readonly done?: string[];
}

function factsOf(folder: string, { place, receivedAt, sender, bytes, flags, queued }: Mail): MessageFacts {
  const subject = decodeText(fieldOf(bytes, 'subject')?.slice(0, 1000) ?? '');
  const facts = {
    folder,
    place,
    receivedAt: isoUtc(receivedAt),
    sender,
    size: bytes.length,
    flags: flagList(flags),
    subject,
  };
  if (!queued?.spooled) return facts;
  const { id, isHeld, spooled } = queued;
  const recipients = queued.recipients.map(({ address }) => address);
  const waiting = new Set(recipients);
  const done = spooled.recipients
    .map(({ address }) => Buffer.from(address, 'latin1').toString())
    .filter((one) => !waiting.has(one));
  return { ...facts, id, frozen: optionOf(spooled, 'frozen') !== undefined, held: isHeld, recipients, done };
}

/** A writer that only counts. @param isListed keeps a line for each message */
export function inspection(isListed: boolean, isQueue: boolean): Sink & { output(): Output & { json: object } } {
  const [folders, messages, counts] = [[] as FolderFacts[], [] as MessageFacts[], { added: 0, known: 0 }];
  return {
    counts,
    async open(name) {
      const folder: FolderFacts = { name, messages: 0, unread: 0, bytes: 0 };
      folders.push(folder);
      return {
        async add(mail) {
          const time = isoUtc(mail.receivedAt);
          counts.added++;
          folder.messages++;
          folder.unread += Number(!hasFlag(mail.flags, SEEN));
          folder.bytes += mail.bytes.length;
          if (time < (folder.oldest ?? '~')) folder.oldest = time;
          if (time > (folder.newest ?? '')) folder.newest = time;
          if (isListed || isQueue) messages.push(factsOf(name, mail));
        },
      };
    },
    output: () => ({
      json: { folders, messages: isListed || isQueue ? messages : undefined },
      text: isQueue ? queueTable(messages) : paragraphs(folderTable(folders), isListed && messageTable(messages)),
    }),
  };
}

const folderTable = (folders: readonly FolderFacts[]): string =>
  table(folders, {
    folder: ({ name }) => name,
    messages: ({ messages }) => figure(messages),
    unread: ({ unread }) => figure(unread),
    bytes: ({ bytes }) => figure(bytes),
    oldest: ({ oldest }) => oldest?.slice(0, 10),
    newest: ({ newest }) => newest?.slice(0, 10),
  });

const ENVELOPE = {
  received: ({ receivedAt }: MessageFacts) => receivedAt.replace('.000', ''),
  bytes: ({ size }: MessageFacts) => figure(size),
  sender: ({ sender }: MessageFacts) => (sender === '' ? '<>' : sender),
};

const messageTable = (messages: readonly MessageFacts[]): string =>
  table(messages, {
    folder: ({ folder }) => folder,
    ...ENVELOPE,
    flags: ({ flags }) => flags.join(' '),
    subject: ({ subject }) => subject,
  });

const queueTable = (messages: readonly MessageFacts[]): string =>
  table(messages, {
    id: ({ id }) => id,
    ...ENVELOPE,
    state: ({ frozen, held }) => (frozen ? 'frozen' : held ? 'held' : 'waiting'),
    to: ({ recipients }) => recipients?.join(' '),
    done: ({ done }) => done?.join(' '),
  });
