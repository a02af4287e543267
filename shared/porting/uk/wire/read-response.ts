import { SaxesParser } from 'saxes';
import { shorten } from '../../../platform/http/problem.ts';
import { XmlError } from '../../../platform/xml/read-xml.ts';
import type { Run } from '../../register-pages.ts';
import { KEY } from '../numbers.ts';
import { fieldsOf, imsName, MAX_SEND_N, MAX_TTL, MIN_SEND_N, PSTN, RULES } from '../records.ts';
import { attributeOf, checkpointIn, idIn, sectionIn, ValueError, wholeNumberOf } from './values.ts';
import { DEFAULT_IMS_SUFFIX, type Mode } from './write-response.ts';

export interface Code {
  readonly algorithm: string;
  /** Hex, in lower case. */
  readonly value: string;
}

/** One `sectionData`, with its entries in whatever the reader was given to put them in. */
export interface SectionData<Entries> {
  readonly section: string;
  readonly mode: Mode;
  readonly checkpoint: number;
  readonly entries: Entries;
  readonly eccs: Code[];
  readonly fullEccs: (Code & { readonly checkpoint: number })[];
}

interface Element {
  readonly name: string;
  readonly attributes: Record<string, string>;
}

const BODY_DEPTH = 2;
const MAX_DEPTH = 32;
const CHILDREN: Readonly<Record<string, readonly string[]>> = {
  Body: ['downloadResponse'],
  downloadResponse: ['sectionData'],
  sectionData: ['entry', 'ecc', 'fullEcc'],
  entry: ['pstn', 'ims', 'send-n'],
};

const codeIn = (element: Element): Code => ({
  algorithm: attributeOf(element, 'Algorithm', /./, 'is empty'),
  value: attributeOf(element, 'Value', /^[\da-f]+$/i, 'must be hex').toLowerCase(),
});

function runIn(entry: Element, content: Readonly<Record<string, string>>, suffix: string): Run {
  const keyIn = (name: string): string => attributeOf(entry, name, KEY, 'must be 1 to 6 digits');
  const first = keyIn('first');
  const last = 'last' in entry.attributes ? keyIn('last') : first;
  if (last.length !== first.length || last < first) throw new ValueError('last', `${last} does not follow ${first}`);
  const { pstn, ims: written, 'send-n': length } = content;
  const ims = written && imsName(written.endsWith('.') ? written : written + suffix);
  const sendN = length === undefined ? undefined : Number(length);
  if (pstn !== undefined && !PSTN.test(pstn)) throw new ValueError('pstn', RULES.pstn);
  if (written !== undefined && !ims) throw new ValueError('ims', RULES.ims);
  if (sendN !== undefined && !(Number.isInteger(sendN) && sendN >= MIN_SEND_N && sendN <= MAX_SEND_N))
    throw new ValueError('send-n', `must be from ${MIN_SEND_N} to ${MAX_SEND_N}`);
  if (sendN && (pstn ?? ims)) throw new ValueError('send-n', RULES.sendN);
  // Mandatory in section 7.5, but the schema gives it a default.
  const ttl = 'ttl' in entry.attributes ? wholeNumberOf(entry, 'ttl', MAX_TTL) : 0;
  return { first, count: Number(last) - Number(first) + 1, value: fieldsOf({ ttl, pstn, ims, sendN }) };
}

/** Reads a `downloadResponse` as it arrives, and gives each Section once it has ended. Throws an `XmlError`. */
export async function* readResponse<Entries extends { add(run: Run): void }>(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  id: string,
  newEntries: (section: string) => Entries,
): AsyncGenerator<SectionData<Entries>> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const [path, ended]: [Element[], SectionData<Entries>[]] = [[], []];
  let [data, suffix, text] = [undefined as SectionData<Entries> | undefined, '', ''];
  let content: Record<string, string> = {};
  const isInBody = (): boolean => path.length > BODY_DEPTH && path[BODY_DEPTH - 1]!.name === 'Body';

  parser.on('error', ({ message }) => {
    throw new XmlError(`It is not well formed: ${shorten(message)}`);
  });
  parser.on('doctype', () => {
    throw new XmlError('It has a DOCTYPE, which is not allowed.');
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name: qualified, attributes }) => {
    const [element, parent] = [{ name: qualified.slice(qualified.indexOf(':') + 1), attributes }, path.at(-1)];
    const { name } = element;
    text = '';
    if (path.push(element) > MAX_DEPTH) throw new XmlError(`It nests deeper than ${MAX_DEPTH} levels.`);
    if (!isInBody()) return;
    if (!CHILDREN[parent!.name]?.includes(name)) throw new ValueError(parent!.name, `may not hold ${shorten(name)}`);
    if (name === 'entry') content = {};
    else if (name === 'ecc') data!.eccs.push(codeIn(element));
    else if (name === 'fullEcc') data!.fullEccs.push({ ...codeIn(element), checkpoint: checkpointIn(element) });
    else if (name === 'downloadResponse' && idIn(element) !== id) throw new ValueError('ID', "is not the request's");
    else if (name === 'sectionData') {
      const mode = attributeOf(element, 'Type', /^(full|incremental|omitted)$/, 'is no type of download') as Mode;
      const [section, checkpoint] = [sectionIn(element), checkpointIn(element)];
      data = { section, mode, checkpoint, entries: newEntries(section), eccs: [], fullEccs: [] };
      // The prose and the schema spell the name differently, and the schema's default lacks the final dot.
      suffix = (attributes.IMSSuffix ?? attributes.IMSsuffix ?? DEFAULT_IMS_SUFFIX).trim();
    }
  });
  parser.on('closetag', () => {
    const [wasInBody, element] = [isInBody(), path.pop()!];
    if (!wasInBody) return;
    if (element.name === 'entry') data!.entries.add(runIn(element, content, suffix));
    else if (element.name === 'sectionData') ended.push(data!);
    else if (path.at(-1)!.name === 'entry') content[element.name] = text.trim();
  });

  const decoder = new TextDecoder();
  for await (const chunk of chunks) {
    parser.write(decoder.decode(chunk, { stream: true }));
    yield* ended.splice(0);
  }
  parser.close();
}
