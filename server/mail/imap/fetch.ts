import { batchesOf, filePathOf, readContents, readFacts, readRange } from '../../../shared/mail/contents.ts';
import { hasFlag, SEEN, withFlags } from '../../../shared/mail/flags.ts';
import { uidsOf } from '../../../shared/mail/folders/mailstore.ts';
import type { Entry } from '../../../shared/mail/folders/rows.ts';
import { dateTimeText } from '../../../shared/mail/imap/dates.ts';
import { readFetchItems, type FetchItem, type SectionItem } from '../../../shared/mail/imap/fetch-items.ts';
import { readSet } from '../../../shared/mail/imap/sequence-set.ts';
import { BadCommand } from '../../../shared/mail/imap/tokens.ts';
import { iphoneView } from '../../../shared/mail/iphone/view.ts';
import { envelopeOf, structureOf } from '../../../shared/mail/mime/describe.ts';
import { outlineOf, type Part } from '../../../shared/mail/mime/outline.ts';
import { pickFields, rangeOf } from '../../../shared/mail/mime/section.ts';
import { Hangup } from '../wire.ts';
import { no, type Command, type Session } from './session.ts';

/** A message, with what has been read of it for this command. */
interface Read {
  readonly entry: Entry;
  readonly size: number;
  readonly outline?: Part;
  readonly bytes?: Buffer;
}

const isWhole = ({ section }: SectionItem): boolean => section.path.length === 0 && !section.text;

const needsOutline = (item: FetchItem): boolean =>
  item.kind === 'section' ? !isWhole(item) : ['ENVELOPE', 'BODY', 'BODYSTRUCTURE'].includes(item.kind);

const INDEX_BATCH = 2000;

/** Undefined for a message that has been discarded. */
async function read(
  session: Session,
  entries: readonly Entry[],
  items: readonly FetchItem[],
): Promise<(Read | undefined)[]> {
  const { platform } = session.mailstore;
  const sections = items.filter((item) => item.kind === 'section');
  const wantsOutline = items.some(needsOutline);
  if (session.isIphone) {
    return (await readContents(platform, entries)).map((stored, at) => {
      const bytes = stored && iphoneView(stored);
      return (
        bytes && {
          entry: entries[at]!,
          size: bytes.length,
          bytes,
          outline: wantsOutline ? outlineOf(bytes) : undefined,
        }
      );
    });
  }
  // Of a large message, a section is read by its range.
  const wantsAll = sections.some((item) => isWhole(item) && !item.partial);
  const whole = sections.length === 0 ? [] : entries.filter((entry) => wantsAll || filePathOf(entry) === undefined);
  const [facts, contents] = await Promise.all([
    readFacts(platform, wantsOutline ? entries : []),
    readContents(platform, whole),
  ]);
  let next = 0;
  return entries.map((entry, at) => {
    const isRead = whole[next] === entry;
    const [bytes, outline] = [isRead ? contents[next++] : undefined, facts[at]?.outline];
    return (isRead && !bytes) || (wantsOutline && !outline) ? undefined : { entry, size: entry.size, bytes, outline };
  });
}

/** A part that the message lacks is empty, as in Dovecot. */
async function sectionOf(
  { mailstore }: Session,
  { entry, size, outline, bytes }: Read,
  item: SectionItem,
): Promise<Buffer | undefined> {
  const { section, partial: [from, length] = [0, Infinity] } = item;
  const { start, end } = isWhole(item) ? { start: 0, end: size } : (rangeOf(outline!, section) ?? { start: 0, end: 0 });
  const cut = (first: number, last: number): Buffer | Promise<Buffer | undefined> =>
    bytes?.subarray(first, Math.max(first, last)) ?? readRange(mailstore.platform, entry, first, last);
  if (!section.fields) return cut(start + from, Math.min(end, start + from + length));
  const header = await cut(start, end);
  return (
    header && pickFields(header, section.fields, section.text === 'HEADER.FIELDS.NOT').subarray(from, from + length)
  );
}

function textOf(session: Session, { entry, size, outline }: Read, item: Exclude<FetchItem, SectionItem>): string {
  switch (item.kind) {
    case 'UID':
      return `UID ${entry.uid}`;
    case 'FLAGS':
      return session.selection!.flagsOf(entry);
    case 'INTERNALDATE':
      return `INTERNALDATE ${dateTimeText(entry.receivedAt, session.profile.offsetMinutes)}`;
    case 'RFC822.SIZE':
      return `RFC822.SIZE ${size}`;
    // docomo 3.3.19.2.1.3: an address's route is always NIL.
    case 'ENVELOPE':
      return `ENVELOPE ${envelopeOf(outline!, !session.isDocomo)}`;
    case 'BODY':
    case 'BODYSTRUCTURE':
      return `${item.kind} ${structureOf(outline!, item.kind === 'BODYSTRUCTURE', !session.isDocomo)}`;
    case 'unknown':
      return `${item.label} NIL`;
  }
}

/** Gives the UIDs that it has just marked. */
async function markSeen({ mailstore, selection }: Session, places: readonly number[]): Promise<Set<number>> {
  const { folder, entries, isReadOnly } = selection!;
  const unseen = isReadOnly ? [] : places.map((place) => entries[place]!).filter(({ flags }) => !hasFlag(flags, SEEN));
  const marked = await mailstore.changeFlags(folder, uidsOf(unseen), ({ flags }) => withFlags(flags, [SEEN]));
  selection!.believe(new Map(marked.map(({ uid, flags }) => [uid, flags])));
  return new Set(uidsOf(marked));
}

/** For items that the index alone answers, which is most of what clients ask. */
async function listIndex(
  session: Session,
  places: readonly number[],
  items: readonly Exclude<FetchItem, SectionItem>[],
): Promise<void> {
  const [{ wire }, { entries }] = [session.client, session.selection!];
  for (let start = 0; start < places.length; start += INDEX_BATCH) {
    let text = '';
    for (const place of places.slice(start, start + INDEX_BATCH)) {
      const message = { entry: entries[place]!, size: entries[place]!.size };
      text += `* ${place + 1} FETCH (${textOf(session, message, items[0]!)}`;
      for (let at = 1; at < items.length; at++) text += ` ${textOf(session, message, items[at]!)}`;
      text += ')\r\n';
    }
    wire.write(text);
    await wire.keepUp();
  }
}

async function sayMessage(session: Session, number: number, message: Read, items: readonly FetchItem[]): Promise<void> {
  const { wire } = session.client;
  for (const [at, item] of items.entries()) {
    const lead = at === 0 ? `* ${number} FETCH (` : ' ';
    if (item.kind !== 'section') wire.write(lead + textOf(session, message, item));
    else {
      const bytes = await sectionOf(session, message, item).catch((error: unknown) => {
        // No answer could follow half a line.
        throw at === 0 ? error : new Hangup();
      });
      wire.write(`${lead}${item.label} ${bytes ? `{${bytes.length}}\r\n` : 'NIL'}`);
      if (bytes) await wire.pour(bytes);
    }
    if (wire.isTurnOver) await wire.keepUp();
  }
  wire.write(')\r\n');
}

export const fetchCommand: Command = {
  state: 'selected',
  updates: 'no-expunge',
  takesUid: true,
  async run(session, tokens, byUid) {
    const selection = session.selection!;
    const [set, asked] = [readSet(tokens.space()), readFetchItems(tokens.space())];
    tokens.end();
    const unknown = asked.find((item) => item.kind === 'unknown');
    if (unknown && !session.isDocomo) throw new BadCommand(`FETCH has no item ${unknown.label}.`);
    if (!session.isDocomo) await selection.update(false);
    const places = selection.places(set, byUid);
    const items = byUid ? including(asked, { kind: 'UID' }) : asked;
    const plain = items.filter((item) => item.kind !== 'section');
    const isConverted = session.isIphone && items.some(({ kind }) => kind === 'RFC822.SIZE');
    if (plain.length === items.length && !plain.some(needsOutline) && !isConverted)
      return listIndex(session, places, plain);

    const marked = items.some((item) => item.kind === 'section' && !item.peeks)
      ? await markSeen(session, places)
      : undefined;
    const withFlagsToo = including(items, { kind: 'FLAGS' });
    let [done, isComplete] = [0, true];
    for (const batch of batchesOf(places.map((place) => selection.entries[place]!))) {
      await session.client.holding(session.isIphone || plain.length < items.length ? batch : [], async () => {
        for (const message of await read(session, batch, items)) {
          const number = places[done++]! + 1;
          if (message)
            await sayMessage(session, number, message, marked?.has(message.entry.uid) ? withFlagsToo : items);
          else isComplete = false;
          await session.client.wire.keepUp();
        }
      });
    }
    if (!isComplete) return no('EXPUNGEISSUED', 'Some of the messages have been deleted.');
  },
};

/** It goes before any section, where clients look for it. */
function including(items: readonly FetchItem[], item: FetchItem): readonly FetchItem[] {
  if (items.some(({ kind }) => kind === item.kind)) return items;
  const at = items.findIndex(({ kind }) => kind === 'section');
  return items.toSpliced(at < 0 ? items.length : at, 0, item);
}
