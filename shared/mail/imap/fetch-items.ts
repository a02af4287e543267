import type { Section } from '../mime/section.ts';
import { astringOf, BadCommand, type Tokens } from './tokens.ts';

const PLAIN = ['UID', 'FLAGS', 'INTERNALDATE', 'RFC822.SIZE', 'ENVELOPE', 'BODY', 'BODYSTRUCTURE'] as const;

export interface SectionItem {
  readonly kind: 'section';
  /** As the answer names it. */
  readonly label: string;
  readonly section: Section;
  readonly partial?: readonly [start: number, length: number];
  readonly peeks: boolean;
}

export type FetchItem =
  { readonly kind: (typeof PLAIN)[number] } | SectionItem | { readonly kind: 'unknown'; readonly label: string };

const FAST: FetchItem[] = [{ kind: 'FLAGS' }, { kind: 'INTERNALDATE' }, { kind: 'RFC822.SIZE' }];
const MACROS = new Map<string, FetchItem[]>([
  ['FAST', FAST],
  ['ALL', [...FAST, { kind: 'ENVELOPE' }]],
  ['FULL', [...FAST, { kind: 'ENVELOPE' }, { kind: 'BODY' }]],
]);
const ALIASES = new Map<string, Pick<SectionItem, 'section' | 'peeks'>>([
  ['RFC822', { section: { path: [] }, peeks: false }],
  ['RFC822.HEADER', { section: { path: [], text: 'HEADER' }, peeks: true }],
  ['RFC822.TEXT', { section: { path: [], text: 'TEXT' }, peeks: false }],
]);
const TEXTS = ['HEADER.FIELDS.NOT', 'HEADER.FIELDS', 'HEADER', 'TEXT', 'MIME'] as const;
const MAX_ITEMS = 200;

function readSection(tokens: Tokens): Section {
  const path: number[] = [];
  let hasText = !tokens.sees(']');
  while (hasText && tokens.maybe(/(?=\d)/y) !== undefined) {
    path.push(tokens.number(1));
    hasText = tokens.skip('.');
  }
  if (!hasText) return { path };
  const text = TEXTS.find((name) => tokens.skip(name)) ?? tokens.fail('a section');
  if (text === 'MIME' && path.length === 0) throw new BadCommand("MIME needs a part's number.");
  if (!text.startsWith('HEADER.')) return { path, text };
  const fields = tokens.space().list(() => tokens.astring().toUpperCase());
  if (fields.some((field) => !/^[ -~]+$/.test(field))) throw new BadCommand("A header's name is printable ASCII.");
  return { path, text, fields };
}

function readSectionItem(tokens: Tokens, peeks: boolean): SectionItem {
  const section = readSection(tokens);
  tokens.expect(']');
  const partial = tokens.skip('<') ? ([tokens.number(), tokens.expect('.').number(1)] as const) : undefined;
  if (partial) tokens.expect('>');
  const { path, text, fields } = section;
  const named = [...path, ...(text ? [text] : [])].join('.') + (fields ? ` (${fields.map(astringOf).join(' ')})` : '');
  return { kind: 'section', label: `BODY[${named}]${partial ? `<${partial[0]}>` : ''}`, section, partial, peeks };
}

function readItem(tokens: Tokens): FetchItem[] {
  if (tokens.skip('BODY[')) return [readSectionItem(tokens, false)];
  if (tokens.skip('BODY.PEEK[')) return [readSectionItem(tokens, true)];
  const label = tokens.word();
  const [kind, alias] = [PLAIN.find((name) => name === label), ALIASES.get(label)];
  if (kind) return [{ kind }];
  if (alias) return [{ kind: 'section', label, ...alias }];
  // An extension's item, such as BINARY[1], whose bracket ends the word.
  if (label.includes('[')) return [{ kind: 'unknown', label: label + (tokens.maybe(/\](<[\d.]{1,21}>)?/y) ?? '') }];
  // The grammar keeps macros out of lists, but Python's imaplib puts them there.
  return MACROS.get(label) ?? [{ kind: 'unknown', label }];
}

/** In the order asked, and none twice. */
export function readFetchItems(tokens: Tokens): FetchItem[] {
  const items = tokens.sees('(') ? tokens.list(() => readItem(tokens)).flat() : readItem(tokens);
  if (items.length > MAX_ITEMS) throw new BadCommand(`A FETCH may ask for ${MAX_ITEMS} items.`);
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
