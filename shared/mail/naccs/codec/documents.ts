import { SaxesParser } from 'saxes';
import { CodecError } from './errors.ts';
import { fromEuc } from './euc-jp.ts';

// No schema and no mapping is published with the section on mail, so only a document's own syntax is checked.

const MAX_LINE_BYTES = 1000;

const failing =
  (field: string) =>
  (cause: string): never => {
    throw new CodecError('form', field, cause);
  };

/** Gives it in Unicode (4.3.1.3 (3)). @param bytes a character for each */
export function readXmlRequest(bytes: string): string {
  const fail = failing('xml');
  const lines = bytes.split('\r\n');
  const long = lines.findIndex((line) => line.length > MAX_LINE_BYTES);
  if (lines.some((line) => /[\r\n]/.test(line))) fail('must end each line with CRLF');
  if (long >= 0) fail(`has ${lines[long]!.length} bytes in line ${long + 1}, and a line may have ${MAX_LINE_BYTES}`);
  const [text, parser] = [fromEuc(bytes, 'xml', true), new SaxesParser()];
  let encoding: string | undefined;
  parser.on('xmldecl', (declaration) => (encoding = declaration.encoding));
  parser.on('doctype', () => fail('must have no DOCTYPE'));
  // The parser's own words could quote the document.
  parser.on('error', () => fail(`is not well-formed in line ${parser.line}, at character ${parser.column}`));
  parser.write(text).close();
  if (encoding?.toUpperCase() !== 'EUC-JP') fail('must declare encoding="EUC-JP"');
  return text;
}

/** What its UNB says. */
export interface Interchange {
  readonly sender: string;
  readonly recipient: string;
  readonly reference: string;
  /** Each message's type, such as CUSCAR. */
  readonly messages: readonly string[];
}

const fail: (cause: string) => never = failing('edifact');

/** Each segment as the first component of each of its elements, which is all that an envelope needs. */
function* segmentsOf(text: string): Generator<string[]> {
  const hasAdvice = text.startsWith('UNA');
  const [component, element, , release, , end] = hasAdvice ? text.slice(3, 9) : ":+.? '";
  let [segment, isFirst] = [[''], true];
  for (let at = hasAdvice ? 9 : 0; at < text.length; at++) {
    const isReleased = text[at] === release && release !== ' ';
    const character = text[isReleased ? ++at : at] ?? '';
    if (!isReleased && character === end) {
      yield segment;
      [segment, isFirst] = [[''], true];
    } else if (!isReleased && character === element) {
      segment.push('');
      isFirst = true;
    } else if (!isReleased && character === component) isFirst = false;
    else if (isFirst && character !== '\r' && character !== '\n') segment[segment.length - 1] += character;
  }
  if (segment.join('').trim() !== '') fail('has a last segment with no terminator');
}

/** Checks that the envelopes nest, and that their counts and references agree (ISO 9735). */
export function readInterchange(text: string): Interchange {
  const messages: string[] = [];
  let [header, message, group]: (string[] | undefined)[] = [];
  let [inMessage, inGroup, groups, isClosed] = [0, 0, 0, false];
  const closes = ([tag, count = '', reference]: string[], counted: number, opened: string | undefined): undefined => {
    if (!/^\d+$/.test(count) || Number(count) !== counted) fail(`has a ${tag} whose count is not ${counted}`);
    if (!opened || reference !== opened) fail(`has a ${tag} whose reference is not that of its opening segment`);
  };
  for (const segment of segmentsOf(text)) {
    const [tag = ''] = segment;
    inMessage++;
    if (isClosed) fail('goes on after its UNZ');
    if (!header) header = tag === 'UNB' ? segment : fail('must start with UNA or UNB');
    else if (!/^[A-Z\d]{3}$/.test(tag)) fail('has a segment whose tag is not three capitals');
    else if (message && tag === 'UNT') message = closes(segment, inMessage, message[1]);
    else if (message && /^UN[BEGHZ]$/.test(tag)) fail(`has a ${tag} inside a message that has no UNT`);
    else if (message) continue;
    else if (tag === 'UNH') {
      messages.push(segment[2] ?? '');
      [message, inMessage, inGroup] = [segment, 1, inGroup + 1];
    } else if (tag === 'UNG' && !group) [group, inGroup, groups] = [segment, 0, groups + 1];
    else if (tag === 'UNE' && group) group = closes(segment, inGroup, group[5]);
    else if (tag === 'UNZ' && !group) {
      closes(segment, groups || messages.length, header[5]);
      isClosed = true;
    } else fail(`has a ${tag} where it cannot stand`);
  }
  if (!header || !isClosed) fail('must run from UNB to UNZ');
  return { sender: header[2] ?? '', recipient: header[3] ?? '', reference: header[5]!, messages };
}
