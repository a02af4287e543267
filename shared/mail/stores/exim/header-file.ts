import { latin1 } from '../line-ends.ts';
import { StoreError } from '../record.ts';

export interface SpoolOption {
  /** One dash. Two mark a value that Exim does not trust, and a lookup's name may follow them in parentheses. */
  readonly mark: string;
  readonly name: string;
  /** The rest of its line. For an ACL variable, its number or name. */
  readonly value?: string;
  /** An ACL variable's value, which follows by length. */
  readonly text?: string;
}

/** A node of the tree of addresses that are done. Its branches follow it, the left one first. */
export interface DoneNode {
  readonly address: string;
  readonly hasLeft: boolean;
  readonly hasRight: boolean;
}

export interface SpoolRecipient {
  readonly address: string;
  /** The rest of an extended line, as it was written. */
  readonly fields?: string;
  readonly errorsTo?: string;
}

/** An `-H` file (Exim specification, "Format of the -H file"). Its text is bytes, as Latin-1. */
export interface SpoolHeader {
  readonly id: string;
  /** A login, a uid and a gid. */
  readonly caller: string;
  readonly sender: string;
  readonly seconds: number;
  readonly warnings: number;
  readonly options: readonly SpoolOption[];
  readonly done: readonly DoneNode[];
  readonly recipients: readonly SpoolRecipient[];
  /** The type `*` marks one that was replaced, and is never sent. */
  readonly headers: readonly { readonly type: string; readonly text: string }[];
}

const ID = '[\\dA-Za-z]{6}-(?:[\\dA-Za-z]{6}-[\\dA-Za-z]{2}|[\\dA-Za-z]{11}-[\\dA-Za-z]{4})';
/** The longer ids are those of Exim 4.97 and later. */
export const SPOOL_FILE = new RegExp(`^(${ID})-([HDJ])$`);

class Cursor {
  at = 0;
  readonly text: string;

  constructor(bytes: Buffer) {
    this.text = bytes.toString('latin1');
  }

  line(pattern: RegExp, expected: string): string[] {
    const end = this.text.indexOf('\n', this.at);
    if (end < 0) throw new StoreError(this.at, `The file ends before ${expected}.`);
    const match = pattern.exec(this.text.slice(this.at, end));
    if (!match) throw new StoreError(this.at, `This should be ${expected}.`);
    this.at = end + 1;
    return match;
  }

  /** Text that is given by its length, with the newline that ends it. */
  counted(length: number, what: string): string {
    const end = this.at + length;
    if (end > this.text.length) throw new StoreError(this.at, `The file ends within ${what}.`);
    if (length === 0 || this.text[end - 1] !== '\n')
      throw new StoreError(this.at, `The length of ${what} does not lead to the end of a line.`);
    return this.text.slice(this.at, (this.at = end));
  }
}

/** @throws StoreError */
export function readHeaderFile(bytes: Buffer): SpoolHeader {
  const cursor = new Cursor(bytes);
  const [, id] = cursor.line(new RegExp(`^(${ID})-H$`), "the file's own name");
  const [caller] = cursor.line(/^.* -?\d+ -?\d+$/s, 'a login, a uid and a gid');
  const [, sender] = cursor.line(/^<(.*)>$/s, 'the sender in angle brackets');
  const [, seconds, warnings] = cursor.line(/^(\d{1,11}) (\d{1,9})$/, 'the time and the count of warnings');
  const options: SpoolOption[] = [];
  while (cursor.text[cursor.at] === '-') options.push(optionAt(cursor));
  const done = treeAt(cursor);
  const recipients: SpoolRecipient[] = [];
  const [count] = cursor.line(/^\d{1,9}$/, 'the count of recipients');
  while (recipients.length < Number(count)) recipients.push(recipientAt(cursor));
  cursor.line(/^$/, 'the empty line before the headers');
  const headers = [];
  while (cursor.at < cursor.text.length) {
    const [lead, length, type] = /^(\d{1,9})(\D) /.exec(cursor.text.slice(cursor.at, cursor.at + 11)) ?? [];
    if (!lead) throw new StoreError(cursor.at, "This should be a header's length and type.");
    cursor.at += lead.length;
    headers.push({ type: type!, text: cursor.counted(Number(length), 'a header') });
  }
  const envelope = { id: id!, caller: caller!, sender: sender!, seconds: Number(seconds), warnings: Number(warnings) };
  return { ...envelope, options, done, recipients, headers };
}

function optionAt(cursor: Cursor): SpoolOption {
  const start = cursor.at;
  const [, mark = '', name = '', value] = cursor.line(/^(--?(?:\(\w*\)-?)?)([^ ]*)(?: (.*))?$/s, 'an option');
  if (!/^acl[cm]?$/.test(name)) return { mark, name, value };
  const [, variable, length] = /^(\S+) (\d{1,9})$/.exec(value ?? '') ?? [];
  if (!variable) throw new StoreError(start, "This should be an ACL variable's name and length.");
  return { mark, name, value: variable, text: cursor.counted(Number(length) + 1, 'an ACL variable').slice(0, -1) };
}

function treeAt(cursor: Cursor): DoneNode[] {
  const nodes: DoneNode[] = [];
  for (let awaited = 1; awaited > 0; awaited--) {
    const pattern = nodes.length === 0 ? /^XX$|^([YN])([YN]) (.*)$/s : /^([YN])([YN]) (.*)$/s;
    const [, left, right, address] = cursor.line(pattern, 'a line of the tree of addresses that are done');
    if (address === undefined) break;
    const node = { address, hasLeft: left === 'Y', hasRight: right === 'Y' };
    nodes.push(node);
    awaited += Number(node.hasLeft) + Number(node.hasRight);
  }
  return nodes;
}

/** From the right, since an address may hold spaces. Each flag bit adds a text, its length and a number. */
function recipientAt(cursor: Cursor): SpoolRecipient {
  const start = cursor.at;
  const [line = ''] = cursor.line(/^.+$/s, 'a recipient');
  const flags = /#(\d{1,3})$/.exec(line.slice(-4));
  if (!flags || !/ \d+,-?\d+#\d+$/.test(line.slice(-30))) return { address: line };
  if (Number(flags[1]) > 3)
    throw new StoreError(start, `This recipient's flags, ${flags[1]}, name fields that are not known.`);
  let rest = line.slice(0, -flags[0].length);
  const field = (): string => {
    const [counts = '', length] = / (\d{1,9}),-?\d{1,10}$/.exec(rest.slice(-22)) ?? [];
    const [from, to] = [rest.length - counts.length - Number(length), rest.length - counts.length];
    if (!(from > 1) || rest[from - 1] !== ' ')
      throw new StoreError(start, "This recipient's fields do not have their lengths.");
    const text = rest.slice(from, to);
    rest = rest.slice(0, from - 1);
    return text;
  };
  const errorsTo = Number(flags[1]) & 1 ? field() : '';
  // The original recipient and the kinds of notice of RFC 3461.
  if (Number(flags[1]) & 2) field();
  return { address: rest, fields: line.slice(rest.length), errorsTo: errorsTo || undefined };
}

export function writeHeaderFile(header: SpoolHeader): Buffer {
  const { id, caller, sender, seconds, warnings, options, done, recipients, headers } = header;
  const letter = (has: boolean): string => (has ? 'Y' : 'N');
  const lines = [
    ...[`${id}-H`, caller, `<${sender}>`, `${seconds} ${warnings}`],
    ...options.map(({ mark, name, value, text }) =>
      [mark + name, value, text === undefined ? undefined : `${text.length}\n${text}`]
        .filter((word) => word !== undefined)
        .join(' '),
    ),
    ...(done.length === 0
      ? ['XX']
      : done.map((node) => `${letter(node.hasLeft)}${letter(node.hasRight)} ${node.address}`)),
    String(recipients.length),
    ...recipients.map(({ address, fields = '' }) => address + fields),
    '',
    headers.map(({ type, text }) => `${String(text.length).padStart(3, '0')}${type} ${text}`).join(''),
  ];
  return latin1(lines.join('\n'));
}

/** A balanced tree in the order of bytes, which is how Exim searches it. */
export function treeOf(addresses: Iterable<string>): DoneNode[] {
  const nodesOf = (sorted: readonly string[]): DoneNode[] => {
    if (sorted.length === 0) return [];
    const middle = sorted.length >> 1;
    const [left, right] = [sorted.slice(0, middle), sorted.slice(middle + 1)];
    const node = { address: sorted[middle]!, hasLeft: left.length > 0, hasRight: right.length > 0 };
    return [node, ...nodesOf(left), ...nodesOf(right)];
  };
  return nodesOf([...new Set(addresses)].sort());
}
