import { END_OF_TIME, type Instant } from '../../../platform/time/instant.ts';
import { breakBefore, fieldsIn, LF } from '../../mime/lines.ts';
import { MAX_MESSAGE_BYTES } from '../../service.ts';
import { FIELD, fieldOf, returnPathOf, withoutFields } from '../fields.ts';
import { toCrlf, withLastLineEnd } from '../line-ends.ts';
import { digestOf, placeOf, StoreError, tooLarge, type Mail, type Note, type Report } from '../record.ts';
import { DIALECTS, unescaped, type Dialect } from './dialects.ts';
import { firstOpening, nextOpening, openingAfter, type Opening } from './split.ts';
import { isFolderData, readState, stateFields } from './state.ts';
import { Tally } from './tally.ts';
import { Window, type Readable } from './window.ts';

// Escapes and state fields make a message larger in its file.
const MAX_STORED_BYTES = 1.25 * MAX_MESSAGE_BYTES;
const HEADER_PEEK_BYTES = 64 * 1024;

export interface MboxReading {
  /** What the report calls the file. */
  readonly name: string;
  readonly dialect: Dialect;
  readonly report: Report;
  /** For mail that tells no time. */
  readonly modifiedAt: Instant;
  /** Where an index has the flags, state fields are part of the message. It gives each message's end, by its start. */
  readonly index?: ReadonlyMap<number, number>;
}

/** Each message in order, with the offset of its separator. */
export async function* readMbox(readable: Readable, reading: MboxReading): AsyncGenerator<Mail & { offset: number }> {
  const [file, tally] = [new Window(readable), new Tally()];
  const { name, report, dialect } = reading;
  const first = await firstOpening(file).catch(async (error: unknown) => {
    if (!(error instanceof StoreError)) throw error;
    const later = await nextOpening(file, error.offset + 1, false);
    const skipped = (later?.start ?? file.size) - error.offset;
    report.fault(placeOf(name, error.offset), `${error.message} ${skipped} bytes were left out.`);
    return later;
  });
  for (let opening = first, next; opening; opening = next) {
    const place = placeOf(name, opening.start);
    const note: Note = (what) => report.note(place, what);
    next = await following(file, opening, reading);
    const end = next?.start ?? file.size;
    if (end - opening.end > MAX_STORED_BYTES) report.fault(place, tooLarge(end - opening.end));
    else if (opening.end === file.size)
      report.fault(place, 'The file ends at this separator, so its message is missing.');
    else {
      const stored = await file.slice(opening.end, end);
      if (opening === first && isFolderData(stored)) continue;
      if (stored.at(-1) !== LF && !/\n\r?\n/.test(stored.toString('latin1')))
        report.fault(place, "The file ends within this message's header, so it has been cut short.");
      const message = unescaped(withoutEmptyLine(stored, note), dialect);
      const state = reading.index ? [] : stateFields(message, DIALECTS[dialect].hasLength);
      const bytes = withLastLineEnd(toCrlf(withoutFields(message, state)), note);
      if (!FIELD.test(bytes.toString('latin1', 0, 100)))
        note('It has no header. Its separator may be a line of the message before.');
      // Not by its offset, which changes whenever a mail program rewrites the file.
      const digest = digestOf(opening.line, ownBytes(bytes));
      if (bytes.length > MAX_MESSAGE_BYTES) report.fault(place, tooLarge(bytes.length));
      else
        yield {
          place,
          offset: opening.start,
          identity: `mbox ${digest} ${tally.add(digest)}`,
          bytes,
          flags: reading.index ? '' : readState(message, state, note),
          receivedAt: timeOf(opening, bytes, note) ?? reading.modifiedAt,
          sender: opening.separator?.sender ?? returnPathOf(bytes),
          extras: {},
        };
    }
  }
}

/** The separator that ends a message. */
async function following(file: Window, opening: Opening, reading: MboxReading): Promise<Opening | undefined> {
  const { name, dialect, index, report } = reading;
  const { escapes, hasLength } = DIALECTS[dialect];
  const place = placeOf(name, opening.start);
  const header = index ? undefined : await file.slice(opening.end, opening.end + HEADER_PEEK_BYTES);
  const nearest = await nextOpening(file, opening.end, !escapes);
  const claimed = header ? claimedEnd(header, opening.end) : index!.get(opening.start);
  if (claimed === undefined || claimed < opening.end) return nearest;
  const isBinding = hasLength === true || index !== undefined;
  if (!isBinding && claimed <= (nearest?.start ?? file.size)) return nearest;
  const after = await openingAfter(claimed > (nearest?.end ?? file.size) ? file.aside() : file, claimed);
  if (after && isBinding) return after === 'end' ? undefined : after;
  if (after)
    report.note(place, 'Its Content-Length takes in the next separator. If that is right, use the dialect mboxcl2.');
  else if (hasLength && claimed > file.size && !nearest)
    report.fault(place, `The file ends ${claimed - file.size} bytes before this message does, by its Content-Length.`);
  else if (hasLength) report.note(place, 'Its Content-Length leads to no separator, and was not trusted.');
  return nearest;
}

function claimedEnd(head: Buffer, start: number): number | undefined {
  const length = fieldOf(head, 'content-length')?.trim();
  const blank = length && /^\d{1,12}$/.test(length) && /\n\r?\n/.exec(head.toString('latin1'));
  return blank ? start + blank.index + blank[0].length + Number(length) : undefined;
}

/** The empty line after a message belongs to the file. */
function withoutEmptyLine(stored: Buffer, note: Note): Buffer {
  const end = stored.length - breakBefore(stored, stored.length);
  if (end === stored.length) return stored;
  if (end === 0 || stored[end - 1] === LF) return stored.subarray(0, end);
  note('No empty line follows it, so it may have been cut short.');
  return stored;
}

/** Without the fields that mutt and Thunderbird add or rewrite as the mail is read. */
function ownBytes(bytes: Buffer): Buffer {
  const rewritten = [...fieldsIn(bytes)].filter(({ name }) => /^(content-length|lines|x-mozilla-\w+)$/.test(name));
  return withoutFields(bytes, rewritten);
}

function timeOf({ separator }: Opening, bytes: Buffer, note: Note): Instant | undefined {
  if (separator?.unknownZone) note(`The time zone ${separator.unknownZone} is not known, and was taken as UTC.`);
  if (separator?.receivedAt !== undefined) return Math.min(separator.receivedAt, END_OF_TIME);
  const sentAt = Date.parse(fieldOf(bytes, 'date')?.slice(0, 100) ?? '');
  const isSound = sentAt >= 0 && sentAt <= END_OF_TIME;
  note(`Its separator tells no time, so it has that of ${isSound ? 'its Date field' : 'the file'}.`);
  return isSound ? sentAt : undefined;
}
