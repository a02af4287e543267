import { ATOM, DOTTED_ATOM, Scanner } from './scanner.ts';

/** In wire text. What could not be read is absent. */
export interface Mailbox {
  name?: string;
  route?: string;
  local?: string;
  domain?: string;
  /** Its angle brackets hold no address, or do not close. */
  isBroken?: boolean;
}

export interface Group {
  group: string;
  members: Mailbox[];
}

/** RFC 5322 3.4, with the obsolete forms. It keeps what it can of a malformed address, and stops if no comma follows. */
export function addressList(field: string): (Mailbox | Group)[] {
  const scanner = new Scanner(field);
  const list: (Mailbox | Group)[] = [];
  while (scanner.next !== undefined) {
    list.push(group(scanner) ?? mailbox(scanner));
    if (!scanner.take(',')) break;
    if (scanner.isUnclosed) list.push({});
  }
  return list;
}

function words(scanner: Scanner): string[] {
  const found: string[] = [];
  for (;;) {
    const word = scanner.next === '"' ? scanner.quoted() : scanner.run(DOTTED_ATOM) || undefined;
    if (word === undefined) return found;
    found.push(word);
  }
}

/** Reads a display name if the mark follows it, and otherwise nothing. */
function nameBefore(scanner: Scanner, mark: string): string | undefined {
  const start = scanner.at;
  const name = scanner.next === '.' ? '' : words(scanner).join(' ');
  if (scanner.take(mark)) return name;
  scanner.backTo(start);
  return undefined;
}

function group(scanner: Scanner): Group | undefined {
  const name = nameBefore(scanner, ':');
  if (name === undefined) return undefined;
  const members: Mailbox[] = [];
  if (scanner.next !== undefined && scanner.next !== ';') {
    do members.push(mailbox(scanner));
    while (scanner.take(',') && scanner.next !== undefined);
  }
  scanner.take(';');
  return { group: name, members };
}

function mailbox(scanner: Scanner): Mailbox {
  const name = nameBefore(scanner, '<');
  return name === undefined ? bareAddress(scanner) : { name: name || undefined, ...angleAddress(scanner) };
}

function bareAddress(scanner: Scanner): Mailbox {
  scanner.comment = '';
  const first = scanner.next;
  const local = localPart(scanner);
  const more = local === undefined || scanner.next === '.' ? [] : words(scanner);
  if (more.length > 0 || (first === '"' && local !== undefined && scanner.next !== '@'))
    return { name: [local, ...more].join(' ') };
  const domain = scanner.take('@') ? domainName(scanner) : undefined;
  return { name: scanner.comment || undefined, local, domain };
}

function angleAddress(scanner: Scanner): Mailbox {
  const found: Mailbox = {};
  if (scanner.next === '@') found.route = route(scanner);
  if (scanner.next !== '>') {
    found.local = localPart(scanner);
    if (found.local === undefined) return { ...found, isBroken: true };
    if (scanner.take('@')) {
      found.domain = domainName(scanner);
      if (found.domain === undefined) return { ...found, isBroken: true };
    }
  }
  return scanner.take('>') && !scanner.isUnclosed ? found : { ...found, isBroken: true };
}

function route(scanner: Scanner): string {
  const hops: string[] = [];
  while (scanner.take('@')) {
    const hop = domainName(scanner);
    if (hop === undefined) return 'INVALID_ROUTE';
    hops.push(`@${hop}`);
    while (scanner.take(','));
  }
  return scanner.take(':') ? hops.join(',') : 'INVALID_ROUTE';
}

/** Dots may lead, trail and repeat, as they do in Japanese carriers' addresses. */
function localPart(scanner: Scanner): string | undefined {
  let local: string | undefined = '';
  if (scanner.next === '"') local = scanner.quoted();
  else
    do {
      while (scanner.next === '.') local += scanner.text[scanner.at++];
      if (local !== '' && (scanner.next === '@' || scanner.next === undefined)) break;
      const start = scanner.at;
      const atom = scanner.run(ATOM);
      if (atom === '') return void scanner.backTo(start);
      local += atom;
    } while (scanner.next === '.');
  return scanner.isUnclosed ? undefined : local;
}

function domainName(scanner: Scanner): string | undefined {
  const labels: string[] = [];
  if (scanner.next === '[') {
    labels.push(`[${scanner.enclosed(']')}]`);
    scanner.skipBlanks();
  } else
    do labels.push(scanner.run(ATOM));
    while (labels.at(-1) !== '' && scanner.take('.'));
  return scanner.isUnclosed || labels.at(-1) === '' ? undefined : labels.join('.');
}
