import { toUnicode } from '../../mime/charsets.ts';
import { LF } from '../../mime/lines.ts';
import { latin1, toCrlf } from '../line-ends.ts';
import { placeOf, StoreError, type Mail, type Report } from '../record.ts';
import { treeOf, type SpoolHeader } from './header-file.ts';

export function countOf(bytes: Buffer, byte: number): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

export const optionOf = ({ options }: Pick<SpoolHeader, 'options'>, name: string): string | undefined =>
  options
    .map((option) => (option.name === name ? (option.value ?? '') : undefined))
    .find((value) => value !== undefined);

/** Each file's first line is its own name, as insurance against a lost directory. */
export function checkOwnName(bytes: Buffer, name: string): void {
  const [first = ''] = bytes.toString('latin1', 0, 64).split('\n');
  if (first === name && bytes.length > name.length) return;
  const hint = first !== name && /^[\w-]{16,23}-[HD]$/.test(first) ? ` Its true name may be ${first}.` : '';
  throw new StoreError(0, `Its first line is not its own name.${hint}`);
}

/** Exim records a delivery with the domain in lower case. */
const folded = (address: string): string => address.replace(/@[^@]*$/, (domain) => domain.toLowerCase());
const unicode = (wireText: string): string => toUnicode(latin1(wireText));

/**
 * A queued message, for those who are neither in its tree nor in its journal.
 * @param path that of its files, without their last two characters
 * @throws StoreError for its `-D` file
 */
export function spooledMail(
  path: string,
  given: SpoolHeader,
  data: Buffer,
  journal: Buffer | undefined,
  report: Report,
): Mail {
  checkOwnName(data, `${given.id}-D`);
  const body = data.subarray(given.id.length + 3);
  const journalled = journal?.toString('latin1').split('\n').filter(Boolean) ?? [];
  const addresses = [...given.done.map(({ address }) => address), ...journalled];
  const header = journalled.length > 0 ? { ...given, done: treeOf(addresses) } : given;
  const done = new Set(addresses.map(folded));
  const recipients = header.recipients.filter(({ address }) => !done.has(folded(address)) && done.add(folded(address)));

  const [lines, recorded] = [countOf(body, LF), Number(optionOf(header, 'body_linecount') ?? 0)];
  const isCut = lines < recorded && optionOf(header, 'spool_file_wireformat') === undefined;
  if (isCut)
    report.fault(
      placeOf(`${path}-D`, data.length),
      `The body ends after ${lines} of its ${recorded} lines, so the message counts as frozen.`,
    );
  const sent = header.headers.filter(({ type }) => type !== '*').map(({ text }) => text);
  const { id, caller, warnings, options } = header;
  return {
    place: `${path}-H`,
    identity: `exim ${id} ${header.seconds} ${header.sender}`,
    bytes: toCrlf(Buffer.concat([latin1(`${sent.join('')}\n`), body])),
    flags: '',
    receivedAt: header.seconds * 1000,
    sender: unicode(header.sender),
    extras: { exim: { caller, warnings, options } },
    queued: {
      id,
      recipients: recipients.map(({ address, errorsTo }) => ({
        address: unicode(address),
        errorsTo: errorsTo && unicode(errorsTo),
      })),
      isHeld: isCut || ['frozen', 'N'].some((name) => optionOf(header, name) !== undefined),
      spooled: header,
    },
  };
}
