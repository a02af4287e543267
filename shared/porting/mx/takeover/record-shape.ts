import { isTimestamp } from '../wire/timestamp.ts';
import { isNumberRow, ROW_FIELDS } from './number-row.ts';
import { isOtherAction, type PlainRecord, type RawRecord } from './read-record.ts';

/** Reads a whole document. Gives undefined unless it is one record and nothing else. */
export type ReadAlone = (xml: string) => RawRecord | undefined;

const LEAF = /(<([\w:.-]+)>)[^<]*(<\/\2>)/g;
// Text that means only itself: no markup, no entity, no line break.
const PLAIN_TEXT = "([ -%'-;=?-~\\xa0-\\xff]*)";
const MARK = /@(\d+)@/;

/**
 * A download's millions of records nearly all have the same tags and white space. Once the XML parser has read one,
 * its shape reads the others several times faster. A record that differs in anything but plain text goes to the parser.
 */
export class RecordShape {
  /** How many line breaks a record has, with the white space before it. */
  readonly lines: number;
  readonly #pattern: RegExp;
  /** The record as the parser reads it when each text is its own place among the texts. */
  readonly #model: RawRecord;
  readonly #fields: readonly (readonly [name: string, place: number])[];
  /** Where a record of one number or range has the fields of a row, and what else decides whether it is plain. */
  readonly #plain?: {
    readonly row: readonly number[];
    readonly to: number;
    readonly action: number;
    readonly date: number;
  };

  private constructor(marked: string, model: RawRecord) {
    const literals = marked.split(MARK).filter((_, index) => index % 2 === 0);
    this.#pattern = new RegExp(literals.map((text) => text.replace(/[^\w\s<>]/g, '\\$&')).join(PLAIN_TEXT), 'y');
    this.#model = model;
    this.#fields = [...model.fields].map(([name, mark]) => [name, placeOf(mark)]);
    const [only, ...others] = model.numbers;
    if (only && others.length === 0) {
      const marks = new Map<string, string | undefined>(model.fields).set('number', only.from).set('ismpp', only.mpp);
      const named = (name: string): number => placeOf(marks.get(name.toLowerCase()) ?? '');
      const to = placeOf(only.to ?? only.from ?? '');
      this.#plain = { row: ROW_FIELDS.map(named), to, action: named('Action'), date: named('ActionDate') };
    }
    this.lines = marked.split('\n').length - 1;
  }

  /** Undefined for a record that has more than elements, or text in any but the simplest. */
  static of(xml: string, read: ReadAlone): RecordShape | undefined {
    if (/<[!?]|@|\r(?!\n)/.test(xml)) return undefined;
    let places = 0;
    const marked = xml.replace(LEAF, (_, open: string, _name, close: string) => `${open}@${++places}@${close}`);
    const model = />\s*[^\s<@]/.test(marked) ? undefined : read(marked);
    return model && new RecordShape(marked, model);
  }

  /** Where the record that was last read ends. */
  get end(): number {
    return this.#pattern.lastIndex;
  }

  /** The record that starts at this place and line. */
  read(text: string, at: number, line: number): RawRecord | PlainRecord | undefined {
    this.#pattern.lastIndex = at;
    const found = this.#pattern.exec(text);
    if (!found) return undefined;
    found[0] = '';
    return this.#plainRecord(found, line) ?? this.#rawRecord(found, line);
  }

  /** Most records have one number, and every field as the hub takes it. Those need no more reading. */
  #plainRecord(texts: readonly string[], line: number): PlainRecord | undefined {
    if (!this.#plain) return undefined;
    const { row: places, to, action, date } = this.#plain;
    if (texts[to] !== texts[places[0]!] || isOtherAction(texts[action]!) || !isTimestamp(texts[date]!))
      return undefined;
    const row = places.map((place) => texts[place]).join();
    return isNumberRow(row) ? { line: line + this.#model.numbers[0]!.line - 1, row } : undefined;
  }

  #rawRecord(texts: readonly string[], line: number): RawRecord {
    const textAt = (place: number): string => texts[place]!.trim();
    const textOf = (mark: string | undefined): string | undefined => mark && textAt(placeOf(mark));
    const fields = new Map<string, string>();
    for (const [name, place] of this.#fields) fields.set(name, textAt(place));
    const numbers = this.#model.numbers.map((model) => ({
      line: line + model.line - 1,
      from: textOf(model.from),
      to: textOf(model.to),
      mpp: textOf(model.mpp),
    }));
    return { line: line + this.#model.line - 1, fields, numbers };
  }
}

/** 0 for an element that is always empty. */
const placeOf = (mark: string): number => Number(mark.slice(1, -1));
