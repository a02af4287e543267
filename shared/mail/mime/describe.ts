import { addressList, type Mailbox } from './address-list.ts';
import { NEXT_FIELD, type Part } from './outline.ts';
import { contentDisposition, contentType, parameterOf, transferEncoding, type Parameter } from './parameters.ts';
import { ATOM, Scanner } from './scanner.ts';

const US_ASCII: Parameter = ['charset', 'us-ascii'];
// RFC 3501's grammar has no multipart without parts.
const EMPTY_PART: Part = { start: 0, body: 0, end: 0, lines: 0 };

/** A quoted string if RFC 3501 allows one, and otherwise a literal. Neither can hold NUL, which becomes 0x80. */
export function imapString(wireText: string): string {
  if (/[^ -~\t]/.test(wireText)) return `{${wireText.length}}\r\n${wireText.replaceAll('\0', '\x80')}`;
  return `"${wireText.replace(/["\\]/g, '\\$&')}"`;
}

const optional = (text: string | undefined): string => (text === undefined ? 'NIL' : imapString(text));
const listOf = (texts: readonly string[]): string => (texts.length ? `(${texts.map(imapString).join(' ')})` : 'NIL');
const tidied = (text: string | undefined): string => optional(text?.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, ''));

/**
 * IMAP's ENVELOPE (RFC 3501 7.4.2), as wire text.
 * @param withRoutes whether an address keeps its source route
 */
export function envelopeOf({ envelope = {} }: Part, withRoutes = true): string {
  const addresses = (field?: string): string | undefined => addressesOf(field, withRoutes);
  const from = addresses(envelope.from);
  const fields = [
    optional(envelope.date),
    tidied(envelope.subject),
    from,
    addresses(envelope.sender) ?? from,
    addresses(envelope.replyTo) ?? from,
    addresses(envelope.to),
    addresses(envelope.cc),
    addresses(envelope.bcc),
    optional(envelope.inReplyTo),
    optional(envelope.messageId),
  ];
  return `(${fields.map((field) => field ?? 'NIL').join(' ')})`;
}

function addressesOf(field: string | undefined, withRoutes: boolean): string | undefined {
  const shown = (mailbox: Mailbox): string => address(withRoutes ? mailbox : { ...mailbox, route: undefined });
  const list = (field ?? '')
    .split(NEXT_FIELD)
    .flatMap(addressList)
    .map((entry) =>
      'group' in entry
        ? `(NIL NIL ${imapString(entry.group)} NIL)${entry.members.map(shown).join('')}(NIL NIL NIL NIL)`
        : shown(entry),
    );
  return list.length ? `(${list.join('')})` : undefined;
}

/** NIL would mark a group, so a missing piece has the name that clients know from Dovecot. */
function address({ name, route, local = 'MISSING_MAILBOX', domain, isBroken }: Mailbox): string {
  const host = isBroken ? 'SYNTAX_ERROR' : (domain ?? 'MISSING_DOMAIN');
  return `(${tidied(name)} ${optional(route)} ${imapString(local)} ${imapString(host)})`;
}

/** IMAP's BODYSTRUCTURE if `extended`, and otherwise its BODY (RFC 3501 7.4.2), as wire text. */
export function structureOf(part: Part, extended: boolean, withRoutes = true): string {
  const content = contentType(part.type ?? (part.message ? 'message/rfc822' : 'text/plain'));
  const [type = '', subtype = ''] = content.label.split('/');
  const isText = type.toLowerCase() === 'text';
  const lacksCharset = isText && parameterOf(content, 'charset') === undefined;
  const parameters = listOf([...content.parameters, ...(lacksCharset ? [US_ASCII] : [])].flat());

  if (part.parts) {
    const children = (part.parts.length ? part.parts : [EMPTY_PART]).map((child) =>
      structureOf(child, extended, withRoutes),
    );
    return `(${children.join('')} ${imapString(subtype)}${extended ? ` ${parameters} ${extensions(part)}` : ''})`;
  }
  const fields = [imapString(type), imapString(subtype), parameters, optional(part.id), optional(part.description)];
  fields.push(imapString(transferEncoding(part.encoding) || '7bit'), String(part.end - part.body));
  if (part.message) fields.push(envelopeOf(part.message, withRoutes), structureOf(part.message, extended, withRoutes));
  if (part.message || isText) fields.push(String(part.lines));
  if (extended) fields.push(optional(part.md5), extensions(part));
  return `(${fields.join(' ')})`;
}

function extensions({ disposition, language = '', location }: Part): string {
  const { label, parameters } = contentDisposition(disposition ?? '');
  const shown = disposition === undefined ? 'NIL' : `(${imapString(label)} ${listOf(parameters.flat())})`;
  return `${shown} ${listOf(languagesIn(language))} ${optional(location)}`;
}

function languagesIn(field: string): string[] {
  const scanner = new Scanner(field);
  const languages: string[] = [];
  do {
    const language = scanner.run(ATOM);
    if (language === '' || scanner.isUnclosed) break;
    languages.push(language);
  } while (scanner.take(','));
  return languages;
}
