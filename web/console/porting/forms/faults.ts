import { useLanguage, useTexts } from '../../kit.ts';
import type { FormField, MessageForm, Verdict } from '../api.ts';
import { useCountry } from '../country.tsx';
import { countOf, readNumber, readRanges } from '../numbers.ts';
import { applies, attachedTo, extensionOf, holdsRanges, type Entered } from './message-body.ts';
import { texts } from './texts.ts';

/** By the name of the field. */
export type Faults = Readonly<Record<string, string | undefined>>;

const QUOTED_ENTRIES = 3;

/** What keeps a message from being written, beyond what the browser checks. The hub judges the rest. */
export function useFaults(form: MessageForm): (entered: Entered) => Faults {
  const [t, { profile }] = [useTexts(texts), useCountry()];
  const { field: documentsField, extensions, maxBytes } = profile.wire.documents;

  function rangesFault({ kind }: FormField, text: string): string | undefined {
    const { ranges, unread } = readRanges(text, profile);
    if (unread.length > 0)
      return t.unread(
        unread
          .slice(0, QUOTED_ENTRIES)
          .map((entry) => entry.slice(0, 60))
          .join('; '),
      );
    if (ranges.length === 0) return t.required;
    return kind === 'number' && countOf(ranges) > 1 ? t.oneNumber : undefined;
  }

  function fieldFault(field: FormField, { values, rejected }: Entered): string | undefined {
    if (field.kind === 'rejected-ranges') return rangesFault(field, rejected.map(({ text }) => text).join('\n'));
    const typed = values[field.name]?.trim();
    if (field.kind === 'phone' && typed && !readNumber(typed, profile))
      return t.notANumber(profile.numbering.examples[0] ?? '');
    // Of the fields that share a list, one is enough.
    const isFilledBy = ({ name, joins }: FormField): boolean =>
      joins?.list === field.joins?.list && !!values[name]?.trim();
    if (field.joins && !typed && form.fields.some(isFilledBy)) return undefined;
    return holdsRanges(field) ? rangesFault(field, values[field.name] ?? '') : undefined;
  }

  function documentsFault(entered: Entered): string | undefined {
    const files = attachedTo(form, entered).map(({ file }) => file);
    const odd = files.find((file) => !extensions.includes(extensionOf(file)));
    if (odd) return t.wrongType(odd.name);
    if (files.reduce((sum, { size }) => sum + size, 0) > maxBytes) return t.tooLarge;
    return files.length === 0 && form.documents.some((one) => applies(one, entered.values)) ? t.oneDocument : undefined;
  }

  return (entered) => ({
    ...Object.fromEntries(
      form.fields.filter((one) => applies(one, entered.values)).map((one) => [one.name, fieldFault(one, entered)]),
    ),
    [documentsField]: documentsFault(entered),
  });
}

/** A refusal in the user's language, with the particulars that the hub put in brackets. */
export function useRefusalText(): (verdict: Verdict) => string {
  const [language, { reasonCodes }] = [useLanguage(), useCountry()];
  return ({ reason = '', reasonCode, detail = '' }) => {
    const wording = (reasonCodes.reasons as Record<string, { es?: string; en?: string } | undefined>)[reason];
    const said =
      wording?.en && detail.startsWith(wording.en) ? wording[language] + detail.slice(wording.en.length) : detail;
    return `${said} (${reasonCode})`;
  };
}
