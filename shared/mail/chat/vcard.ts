/** A file with its bytes. */
export interface Upload {
  readonly name: string;
  readonly type: string;
  readonly content: Buffer;
}

/** The few fields of RFC 6350 that chat shows. */
export interface Card {
  readonly addresses: readonly string[];
  readonly name?: string;
  readonly organisation?: string;
  readonly phone?: string;
  readonly photo?: Upload;
}

interface Property {
  readonly line: string;
  readonly name: string;
  readonly params: string;
  readonly value: string;
}

const PROPERTY = /^(?:[\w-]+\.)?([\w-]+)((?:;(?:[^:;"]|"[^"]{0,500}"){0,500}){0,20}):/;

/** Those of the first card. */
function propertiesOf(text: string): Property[] {
  const lines = text.replace(/\r?\n[ \t]/g, '').split(/\r?\n|\r/);
  const end = lines.findIndex((line) => /^END: ?VCARD/i.test(line));
  return lines.slice(0, end < 0 ? undefined : end).flatMap((line) => {
    const [head, name, params = ''] = PROPERTY.exec(line) ?? [];
    return head && name ? [{ line, name: name.toUpperCase(), params, value: line.slice(head.length).trim() }] : [];
  });
}

const unescaped = (value: string): string => value.replace(/\\(.)/g, (_, one: string) => (/n/i.test(one) ? '\n' : one));
const escaped = (text: string): string => text.replace(/[\\,;]/g, '\\$&').replace(/\r\n|[\r\n]/g, '\\n');

function photoOf({ params, value }: Property): Upload | undefined {
  const [head, type] = /^data:(image\/[\w.+-]{1,50});base64\\?,/i.exec(value) ?? [];
  if (head && type) return { name: 'photo', type, content: Buffer.from(value.slice(head.length), 'base64') };
  // vCard 3.0's way. A link is never followed.
  if (!/;ENCODING=b/i.test(params)) return undefined;
  const subtype = /;TYPE=(\w{1,20})/i.exec(params)?.[1]?.toLowerCase() ?? 'jpeg';
  return { name: 'photo', type: `image/${subtype}`, content: Buffer.from(value, 'base64') };
}

export function readCard(text: string): Card {
  const properties = propertiesOf(text);
  const all = (name: string): Property[] => properties.filter((one) => one.name === name);
  const [[name], [organisation], [phone], [photo]] = [all('FN'), all('ORG'), all('TEL'), all('PHOTO')];
  return {
    addresses: all('EMAIL').map(({ value }) => unescaped(value).toLowerCase()),
    name: name && unescaped(name.value),
    organisation: organisation && unescaped(organisation.value),
    phone: phone && unescaped(phone.value).replace(/^tel:/i, ''),
    photo: photo && photoOf(photo),
  };
}

/** At 75 bytes, and never within a character (RFC 6350, 3.2). */
function folded(line: string): string {
  let [result, bytes] = ['', 0];
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (bytes + size > 75) [result, bytes] = [`${result}\r\n `, 1];
    [result, bytes] = [result + character, bytes + size];
  }
  return result;
}

/** @param earlier a card that this one replaces. What another program wrote in it stays, unless it is changed here */
export function writeCard({ addresses, name, organisation, phone, photo }: Card, earlier = ''): string {
  const [before, kept] = [readCard(earlier), propertiesOf(earlier)];
  const keep = (property: string): string[] => kept.filter((one) => one.name === property).map(({ line }) => line);
  const text = (property: string, value?: string, was?: string, params = ''): string[] =>
    value === was
      ? keep(property)
      : [...(value ? [`${property}${params}:${escaped(value)}`] : []), ...keep(property).slice(1)];
  const lines = [
    'BEGIN:VCARD',
    'VERSION:4.0',
    ...text('FN', name || addresses[0], before.name),
    ...keep('EMAIL'),
    ...addresses.filter((one) => !before.addresses.includes(one)).map((one) => `EMAIL:${escaped(one)}`),
    ...text('ORG', organisation, before.organisation),
    ...text('TEL', phone, before.phone),
    ...(photo
      ? [`PHOTO:data:${photo.type};base64,${photo.content.toString('base64')}`]
      : before.photo
        ? []
        : keep('PHOTO')),
    ...kept.filter((one) => !/^(BEGIN|VERSION|FN|EMAIL|ORG|TEL|PHOTO)$/.test(one.name)).map(({ line }) => line),
    'END:VCARD',
  ];
  return lines.map((line) => `${folded(line)}\r\n`).join('');
}
