import { END_OF_TIME, type Instant } from '../../../platform/time/instant.ts';
import { addressesIn } from '../../mime/headers.ts';
import { fieldsIn, valueOf } from '../../mime/lines.ts';
import { MAX_LABEL } from '../letter.ts';

const MAX_FIELD_BYTES = 32 * 1024;
const MAX_REPEATS = 20;
const WANTED = /^(chat-|coi-|from$|to$|cc$|date$|subject$|message-id$|references?$|in-reply-to$|disposition-|dkim-)/;

/** The fields of a header that chat reads, as wire text. */
export class Fields {
  readonly #values = new Map<string, string[]>();

  constructor(bytes: Buffer, start = 0, end = bytes.length) {
    for (const field of fieldsIn(bytes, start, end)) {
      const values = this.all(field.name);
      // A From that was cut could name someone else.
      const isCutFrom = field.name === 'from' && field.end - field.value > MAX_FIELD_BYTES;
      if (WANTED.test(field.name) && values.length < MAX_REPEATS && !isCutFrom)
        this.#values.set(field.name, [...values, valueOf(bytes, field, MAX_FIELD_BYTES)]);
    }
  }

  all(name: string): readonly string[] {
    return this.#values.get(name) ?? [];
  }

  first(name: string): string | undefined {
    return this.all(name)[0];
  }

  /** The specification's examples part recipients with semicolons too. From is read just as the submission port reads it. */
  people(name: string): { name: string; address: string }[] {
    const listed = (value: string): string => value.replace(/"[^"]*"|;/g, (found) => (found === ';' ? ',' : found));
    return this.all(name)
      .flatMap((value) => addressesIn(name === 'from' ? value : listed(value)))
      .filter(({ address }) => address.includes('@') && address.length <= 254)
      .map(({ name, address }) => ({ name, address: address.toLowerCase() }));
  }

  /** Its examples also spell it `Reference`. */
  get references(): string[] {
    return idsIn(this.first('references') ?? this.first('reference'));
  }

  get replyTo(): string | undefined {
    return idsIn(this.first('in-reply-to'))[0];
  }

  get isChat(): boolean {
    return this.first('chat-version') !== undefined;
  }

  /** "Separate COI and Mail Messages". */
  get belongsInChats(): boolean {
    return this.isChat || [this.references[0], this.replyTo].some((id) => id?.startsWith('coi$'));
  }
}

/** Only such as can be written into a header again. */
export const idsIn = (field = ''): string[] => [...field.matchAll(/<([!-;=?-~]{1,600})>/g)].map(([, id]) => id!);

/** A value such as `edit; reference=<id>`, whose parameters need not have the quotes that MIME asks for. */
export function labelled(field = ''): { label: string; param: (name: string) => string | undefined } {
  return {
    label: field.split(';', 1)[0]!.trim().toLowerCase(),
    param(name) {
      const [, quoted, bare] =
        new RegExp(`;\\s*${name}\\s*=\\s*(?:"((?:[^"\\\\]|\\\\.){0,999})"|([^;]*))`, 'i').exec(field) ?? [];
      return quoted?.replace(/\\(.)/g, '$1') ?? bare?.trim();
    },
  };
}

export function instantIn(field = ''): Instant | undefined {
  const instant = /\d{1,2}:\d\d/.test(field.slice(0, 100)) ? Date.parse(field.slice(0, 100)) : NaN;
  return instant >= 0 && instant < END_OF_TIME ? instant : undefined;
}

/** One short line, whatever was sent. */
export const labelOf = (text: string, most = MAX_LABEL): string =>
  Buffer.from(text.slice(0, most).replace(/\p{Cc}+/gu, ' '))
    .toString()
    .trim();
