import { conditionFaults } from './conditions.ts';
import { Fault } from './faults.ts';
import { faultOf, fromWire, toWire } from './fields.ts';
import { RECORD_TYPES, slotFor, type RecordType } from './record-types.ts';
import {
  occurrencesOf,
  segmentOf,
  SEGMENTS,
  type Content,
  type Draft,
  type Segment,
  type Values,
  type ValuesOf,
} from './segments.ts';

/** A record without its six digits and its LF, of the 8,192 bytes that it may have with them. */
const MAX_LENGTH = 8192 - 7;

/** A data record that is in order. */
export interface DataRecord {
  readonly type: string;
  readonly content: Content & { readonly order: ValuesOf<'order'> };
}

type Cut = readonly (readonly [Segment, Values])[];

/** From its type on. The file numbers it. */
export function writeRecord({ type, content }: DataRecord): string {
  const { slots } = RECORD_TYPES.find((one) => one.type === type)!;
  const fields = slots
    .flatMap(({ segments }) => segments)
    .flatMap((segment) =>
      occurrencesOf(content, segment).flatMap((values) => [
        segment.tag,
        ...Object.entries(segment.fields).map(([name, field]) => toWire(field, values[name])),
      ]),
    );
  return `${[type, ...fields].join(';')};`;
}

function* countFaults(type: RecordType, draft: Draft): Generator<Fault> {
  for (const { segments, least, most } of type.slots) {
    const [segment = segments[0]!, other] = segments.filter((one) => occurrencesOf(draft, one).length > 0);
    const count = occurrencesOf(draft, segment).length;
    if (other) yield new Fault(201, other.name, `cannot go with ${segment.name}`);
    if (count < least) yield new Fault(201, segments.map(({ name }) => name).join(' or '), 'is required');
    if (count > most) yield new Fault(201, segment.name, `must have at most ${most} in a ${type.type}`);
  }
}

function* fieldFaults(draft: Draft): Generator<Fault> {
  for (const segment of SEGMENTS)
    for (const [at, values] of occurrencesOf(draft, segment).entries())
      for (const [name, field] of Object.entries(segment.fields)) {
        const [path, value] = [`${segment.name}${segment.repeats ? `[${at}]` : ''}.${name}`, values[name] ?? ''];
        if (field.mandatory && value.trim() === '') yield new Fault(250, path, 'is required');
        const cause = value && faultOf(field, value);
        if (cause) yield new Fault(200, path, cause);
      }
}

function checked(type: RecordType, draft: Draft): DataRecord | Fault {
  for (const faults of [countFaults(type, draft), fieldFaults(draft), conditionFaults(type, draft as Content)])
    for (const fault of faults) return fault;
  return { type: type.type, content: draft as DataRecord['content'] };
}

/** A record to send, or why it may not be sent. */
export function makeRecord(type: RecordType, draft: Draft): DataRecord | Fault {
  const stray = SEGMENTS.find(
    (segment) => occurrencesOf(draft, segment).length > 0 && (slotFor(type, segment.name)?.isTolerated ?? true),
  );
  if (stray) return new Fault(201, stray.name, `has no place in a ${type.type}, the ${type.message} of ${type.kind}`);
  const record = checked(type, draft);
  // As the peer will have it: in the wire's order, and without what is empty.
  return record instanceof Fault ? record : readRecord(writeRecord(record));
}

/** By position. Loosely, a segment may lack empty fields at its end, or have more, as in the specification's examples. */
function cut(words: readonly string[], isLoose: boolean): Cut | Fault {
  const segments: [Segment, Values][] = [];
  for (let at = 0; at < words.length;) {
    const segment = segmentOf(words[at++]);
    if (!segment) return new Fault(200, `Field ${at}`, "must be a segment's tag");
    const fields = Object.entries(segment.fields);
    const lastMandatory = fields.findLastIndex(([, { mandatory }]) => mandatory);
    const values: Record<string, string> = {};
    for (const [index, [name, field]] of fields.entries()) {
      if (isLoose && (at === words.length || (index > lastMandatory && segmentOf(words[at])))) break;
      const word = words[at++];
      if (word === undefined) return new Fault(200, segment.tag, 'has too few fields');
      if (word !== '') values[name] = fromWire(field, word);
    }
    while (isLoose && words[at] === '') at++;
    segments.push([segment, values]);
  }
  return segments;
}

function assemble(type: RecordType, segments: Cut | Fault): DataRecord | Fault {
  if (segments instanceof Fault) return segments;
  const draft: Record<string, Values | Values[]> = {};
  let reached = 0;
  for (const [segment, values] of segments) {
    const place = type.slots.findIndex((slot) => slot.segments.includes(segment));
    if (place < reached || (!segment.repeats && segment.name in draft))
      return new Fault(201, segment.tag, `is out of place in a ${type.type}`);
    reached = place;
    if (segment.repeats) ((draft[segment.name] ??= []) as Values[]).push(values);
    else draft[segment.name] = values;
  }
  return checked(type, draft);
}

/** Reads what follows a data record's number. */
export function readRecord(text: string): DataRecord | Fault {
  if (text.length > MAX_LENGTH) return new Fault(200, 'The record', 'must have at most 8,192 bytes');
  const [name, ...words] = text.trimEnd().split(';');
  const type = RECORD_TYPES.find((one) => one.type === name);
  if (!type) return new Fault(200, "The record's type", 'must be one that has been adopted');
  if (words.pop() !== '') return new Fault(200, 'The last field', 'must end with a semicolon');
  const exact = cut(words, false);
  const record = assemble(type, exact);
  if (!(record instanceof Fault)) return record;
  const loose = assemble(type, cut(words, true));
  return loose instanceof Fault && !(exact instanceof Fault) ? record : loose;
}
