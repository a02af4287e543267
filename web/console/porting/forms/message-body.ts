import type { Draft, FormField, Letter, MessageForm, Profile } from '../api.ts';
import { readNumber, readRanges, writeRange } from '../numbers.ts';
import { templateOf, timestampOf, wallTimeOf } from '../timestamps.ts';

export interface Rejected {
  /** Numbers and ranges, as typed. */
  readonly text: string;
  readonly code: string;
}

/** What a form's controls hold. */
export interface Entered {
  readonly values: Readonly<Record<string, string>>;
  readonly rejected: readonly Rejected[];
  /** By the document's type. */
  readonly files: Readonly<Record<string, File | undefined>>;
}

type Conditional = Pick<FormField, 'when'>;

export const applies = ({ when }: Conditional, values: Entered['values']): boolean =>
  when?.some((all) => Object.entries(all).every(([name, among]) => among.includes(values[name] ?? ''))) ?? true;

export const holdsRanges = ({ kind }: FormField): boolean => kind === 'ranges' || kind === 'number';

const UNASKED: readonly FormField['kind'][] = ['derived', 'case-id', 'now', 'sender', 'count'];

/** What a reply takes from the message that it answers. */
export const quotedFrom = (letter: Letter | undefined, { fields }: MessageForm): Record<string, string> =>
  Object.fromEntries(
    fields.flatMap(({ name, quotes }) => {
      const value = quotes && letter?.fields?.[quotes];
      return value && typeof value === 'string' ? [[name, value]] : [];
    }),
  );

/** The draft has already made a choice of one. */
export const isAsked = ({ kind, choices }: FormField): boolean => !UNASKED.includes(kind) && choices?.length !== 1;

/** A drafted value, as its control holds it. */
export function enteredOf(field: Pick<FormField, 'kind' | 'template'>, value: string, { wire }: Profile): string {
  const { kind } = field;
  if (kind !== 'timestamp' && kind !== 'date') return value;
  return wallTimeOf(value, templateOf(field, wire)).slice(0, kind === 'date' ? 10 : 16);
}

export function suggestedBy(draft: Draft, fields: readonly FormField[], profile: Profile): Record<string, string> {
  const numbers = draft.numbers?.map((range) => writeRange(range)).join('\n');
  return Object.fromEntries(
    fields.flatMap((field) => {
      const value = holdsRanges(field) ? numbers : draft.values[field.name];
      return value === undefined ? [] : [[field.name, enteredOf(field, value, profile)]];
    }),
  );
}

export const extensionOf = ({ name }: File): string => name.slice(name.lastIndexOf('.') + 1).toLowerCase();

export const attachedTo = ({ documents }: MessageForm, { files, values }: Entered): { type: string; file: File }[] =>
  documents.flatMap(({ type, when }) =>
    files[type] && applies({ when }, values) ? [{ type, file: files[type] }] : [],
  );

const base64Of = (file: File): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split(';base64,').at(-1)!);
    reader.onerror = () => reject(new Error(`${file.name}: ${reader.error?.message}`));
    reader.readAsDataURL(file);
  });

/** @param given the values that the hub drafted for this sending */
export async function bodyOf(
  type: string,
  entered: Entered,
  given: Draft['values'],
  profile: Profile,
): Promise<object> {
  const form = profile.forms[type]!;
  const { ranges: names, documents } = profile.wire;
  const fields = form.fields.filter((field) => applies(field, entered.values));
  const listOf = (text: string, code?: string): object[] =>
    readRanges(text, profile).ranges.map(({ from, to }) => ({
      [names.from]: from,
      [names.to]: to,
      [names.reason]: code,
    }));

  function rangesIn(field: FormField): object[] {
    if (field.kind === 'rejected-ranges') return entered.rejected.flatMap(({ text, code }) => listOf(text, code));
    return holdsRanges(field) ? listOf(entered.values[field.name] ?? '') : [];
  }

  function valueOf(field: FormField): unknown {
    const typed = entered.values[field.name]?.trim() || undefined;
    switch (field.kind) {
      case 'derived':
        return undefined;
      case 'case-id':
      case 'now':
      case 'sender':
        return given[field.name];
      case 'count':
        return String(fields.flatMap(rangesIn).length);
      case 'number':
      case 'ranges':
      case 'rejected-ranges':
        return field.joins ? undefined : { [names.list]: rangesIn(field) };
      case 'phone':
        return typed && readNumber(typed, profile);
      case 'timestamp':
      case 'date':
        return typed && timestampOf(typed, templateOf(field, profile.wire));
      default:
        return field.choices?.some(({ value, absent }) => absent && value === typed) ? undefined : typed;
    }
  }

  const lists: Record<string, object[]> = {};
  for (const field of fields) {
    const { joins } = field;
    if (joins) (lists[joins.list] ??= []).push(...rangesIn(field).map((range) => ({ ...range, ...joins.with })));
  }

  const caseId = given[fields.find(({ kind }) => kind === 'case-id')?.name ?? ''];
  const attached = await Promise.all(
    attachedTo(form, entered).map(async ({ type: letter, file }) => {
      const parts: Record<string, string | undefined> = {
        caseId,
        message: type,
        type: letter,
        extension: extensionOf(file),
      };
      const name = documents.naming.replace(/\{(\w+)\}/g, (_whole, part: string) => parts[part]!);
      return { [documents.name]: name, [documents.content]: await base64Of(file) };
    }),
  );
  return {
    ...Object.fromEntries(fields.map((field) => [field.name, valueOf(field)])),
    ...lists,
    ...(attached.length > 0 && { [documents.field]: attached }),
  };
}
