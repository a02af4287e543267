import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import type { PlainRecord, RawNumbers, RawRecord } from './read-record.ts';
import { RecordShape } from './record-shape.ts';

/** The rest of a file cannot be read. */
export class DownloadError extends Error {
  override readonly name = 'DownloadError';
  readonly line: number;

  constructor(line: number, cause: string) {
    super(cause);
    this.line = line;
  }
}

interface Element {
  readonly name: string;
  readonly line: number;
  text: string;
  /** Both are set by its first child. */
  fields?: Map<string, string>;
  numbers?: RawNumbers[];
}

// These bound the memory that a file can take, whatever its size.
const MAX_DEPTH = 32;
const MAX_FIELDS = 200;
const MAX_LISTED = 1_000_000;
const MAX_TAGLESS_BYTES = 10_000_000;
const MAX_SHAPED_LENGTH = 4096;
const MAX_SHAPES_TRIED = 16;

type Decode = (bytes: Uint8Array) => string;

function decoderFor([first, second]: Uint8Array): Decode {
  const isLittle = (first === 0xff && second === 0xfe) || second === 0;
  if (isLittle || (first === 0xfe && second === 0xff) || first === 0) {
    const utf16 = new TextDecoder(isLittle ? 'utf-16le' : 'utf-16be');
    return (bytes) => utf16.decode(bytes, { stream: true });
  }
  // Unlike a TextDecoder's, its ASCII takes one byte a character, which halves the work on it.
  const utf8 = new StringDecoder('utf8');
  let wasAscii = true;
  return (bytes) => {
    const mayBeCut = !wasAscii;
    wasAscii = isAscii(bytes);
    const { buffer, byteOffset, length } = bytes;
    return wasAscii && !mayBeCut ? Buffer.from(buffer, byteOffset, length).toString('latin1') : utf8.write(bytes);
  };
}

const isRecord = ({ name, fields }: Element): boolean =>
  name === 'portdata' || ['portid', 'rida', 'rcr'].some((field) => fields?.has(field));

/**
 * Reads a full download as its bytes arrive. Little of the real layout is known, so wrappers may have any name: a record
 * is an element with a `PortID`, `RIDA` or `RCR`, and its numbers are the `Number`s and `NumberFrom`s at any depth in it.
 */
export class DownloadReader {
  /** The header's count of records. */
  declared?: number;
  readonly #parser = new SaxesParser({ xmlns: false });
  readonly #open: Element[] = [];
  readonly #records: (RawRecord | PlainRecord)[] = [];
  #decode?: Decode;
  #skippedLines?: number;
  #tagless = 0;
  readonly #shapes: RecordShape[] = [];
  #shapesToTry: number;
  /** The end tag of the last record, and whether the parser has read nothing since. */
  #endTag = '>';
  #isAfterRecord = false;
  /** The start of a record, kept until the rest of it comes. */
  #rest = '';

  /** @param shapes how many records to try as shapes for the others */
  constructor(shapes = MAX_SHAPES_TRIED) {
    this.#shapesToTry = shapes;
    const addText = (text: string): void => {
      const element = this.#open.at(-1);
      if (element && !element.fields) element.text += text;
    };
    this.#parser.on('doctype', () => this.#fail('The file has a DOCTYPE, which is not allowed.'));
    this.#parser.on('error', ({ message }) =>
      this.#fail(
        `The file is not well-formed XML, or was cut short: ${message.replace(/^\d+:\d+: /, '').slice(0, 200)}`,
      ),
    );
    this.#parser.on('opentag', ({ name }) => this.#enter(name));
    this.#parser.on('text', addText);
    this.#parser.on('cdata', addText);
    this.#parser.on('closetag', ({ name }) => this.#leave(name));
  }

  /** @throws DownloadError */
  write(bytes: Uint8Array): void {
    this.#decode ??= decoderFor(bytes);
    let text = this.#decode(bytes);
    if (this.#skippedLines === undefined) {
      // XML allows nothing before its declaration, but an editor may have put blank lines there.
      this.#skippedLines = /^\s*/.exec(text)![0].split('\n').length - 1;
      text = text.trimStart();
    }
    this.#tagless += bytes.length;
    this.#read(this.#rest + text);
    if (this.#tagless > MAX_TAGLESS_BYTES) this.#fail('The file has over 10 MB without an element.');
  }

  /** @throws DownloadError */
  end(): void {
    this.#parser.write(this.#rest).close();
  }

  /** The records that have ended since the last call. */
  take(): (RawRecord | PlainRecord)[] {
    return this.#records.splice(0);
  }

  get #line(): number {
    return this.#parser.line + (this.#skippedLines ?? 0);
  }

  #read(text: string): void {
    this.#rest = '';
    for (let at = 0; at < text.length;) {
      if (this.#isAfterRecord) at = this.#readByShapes(text, at);
      const found = text.indexOf(this.#endTag, at);
      if (found >= 0) this.#parse(text.slice(at, (at = found + this.#endTag.length)));
      else if (this.#isAfterRecord && text.length - at < MAX_SHAPED_LENGTH) return void (this.#rest = text.slice(at));
      else return this.#parse(text.slice(at));
    }
  }

  /** The parser never sees these records. It waits between two elements, as it would after them. */
  #readByShapes(text: string, start: number): number {
    for (let at = start; ;) {
      const before = at;
      for (const shape of this.#shapes) {
        const found = shape.read(text, at, this.#line);
        if (!found) continue;
        this.#records.push(found);
        this.#skippedLines! += shape.lines;
        this.#tagless = 0;
        at = shape.end;
      }
      if (at === before) return at;
    }
  }

  #parse(piece: string): void {
    const [wasAfterRecord, atStart] = [this.#isAfterRecord, this.#records.length];
    // The last character goes alone, which tells a record's true end from the same text inside a comment.
    this.#parser.write(piece.slice(0, -1));
    const before = this.#records.length;
    this.#parser.write(piece.slice(-1));
    this.#isAfterRecord = this.#records.length > before && this.#open.length > 0;
    const isOneRecord = wasAfterRecord && this.#isAfterRecord && before === atStart;
    if (!isOneRecord || piece.length > MAX_SHAPED_LENGTH || this.#shapesToTry-- <= 0) return;
    const shape = RecordShape.of(piece, readAlone);
    if (shape) this.#shapes.push(shape);
  }

  #fail(cause: string): never {
    throw new DownloadError(this.#line, cause);
  }

  #enter(tag: string): void {
    const parent = this.#open.at(-1);
    if (parent && !parent.fields) Object.assign(parent, { fields: new Map(), numbers: [] });
    const name = tag.slice(tag.indexOf(':') + 1).toLowerCase();
    this.#tagless = 0;
    if (this.#open.push({ name, line: this.#line, text: '' }) > MAX_DEPTH)
      this.#fail(`The file is over ${MAX_DEPTH} elements deep.`);
  }

  #leave(tag: string): void {
    const element = this.#open.pop()!;
    const parent = this.#open.at(-1);
    const { line, fields, numbers = [] } = element;
    if (!fields) return parent && this.#addField(parent, element);
    for (const listed of numbers) listed.mpp ??= fields.get('ismpp');
    if (isRecord(element) || (!parent && numbers.length > 0)) {
      this.#records.push({ line, fields, numbers });
      this.#endTag = `</${tag}>`;
    } else for (const listed of numbers) this.#addNumbers(parent!, listed);
  }

  #addField(parent: Element, { name, line, text }: Element): void {
    const value = text.trim();
    const last = parent.numbers!.at(-1);
    if (name === 'number') this.#addNumbers(parent, { line, from: value, to: value });
    else if (name === 'numberfrom' || name === 'numberto') {
      const end = name === 'numberfrom' ? 'from' : 'to';
      if (last && last[end] === undefined) last[end] = value;
      else this.#addNumbers(parent, { line, [end]: value });
    } else if (name === 'numberofmessages' && /^\d+$/.test(value)) this.declared = Number(value);
    else if (parent.fields!.size < MAX_FIELDS) parent.fields!.set(name, value);
    if (name === 'ismpp' && last) last.mpp ??= value;
  }

  #addNumbers({ numbers }: Element, listed: RawNumbers): void {
    if (numbers!.push(listed) > MAX_LISTED) this.#fail('Over a million numbers are in one record, or in none.');
  }
}

function readAlone(xml: string): RawRecord | undefined {
  const reader = new DownloadReader(0);
  try {
    reader.write(Buffer.from(xml));
    reader.end();
  } catch (error) {
    if (error instanceof DownloadError) return undefined;
    throw error;
  }
  const [record, ...others] = reader.take() as RawRecord[];
  return others.length === 0 && !record?.fields.has('numberofmessages') ? record : undefined;
}
