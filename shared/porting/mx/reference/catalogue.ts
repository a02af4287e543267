import * as z from 'zod';
import type { Refusal } from '../../profile.ts';
import { MAX_COMMENT, reasonCode, text } from '../wire/fields.ts';
import { REASONS, type Reason } from './reasons.ts';

const wording = z.strictObject({ code: reasonCode.min(1), es: text(300).min(1), en: text(300).min(1) });
export type Wording = z.output<typeof wording>;

const rejection = wording.extend({
  partial: z.boolean().default(true).meta({ description: 'Whether a partial rejection may give it' }),
});

/** What an operator with the official list puts in place of our codes and texts. */
export const catalogueSchema = z.strictObject({
  reasons: z.partialRecord(z.enum(Object.keys(REASONS) as Reason[]), wording.partial()).optional(),
  rejections: z
    .array(rejection)
    .min(1)
    .max(100)
    .optional()
    .meta({ description: "The only codes that a donor's 1004 may give" }),
});
export type Catalogue = z.output<typeof catalogueSchema>;

/** Offered to donors. Until the official list is loaded any code is taken, because real carriers send that list's. */
export const SUGGESTED_REJECTIONS: NonNullable<Catalogue['rejections']> = [
  {
    code: 'R001',
    partial: true,
    es: 'El solicitante no es el titular del número.',
    en: 'The applicant does not hold the number.',
  },
  { code: 'R002', partial: false, es: 'El suscriptor es una persona moral.', en: 'The subscriber is a company.' },
  {
    code: 'R003',
    partial: false,
    es: 'Los documentos son ilegibles o incorrectos.',
    en: 'The documents are illegible or wrong.',
  },
  {
    code: 'R004',
    partial: true,
    es: 'El número no está en servicio ni en recuperación.',
    en: 'The number is neither in service nor recoverable.',
  },
];

export function wordingOf(reason: Reason, { reasons }: Catalogue): Wording {
  const [code, es, en] = REASONS[reason];
  return { code, es, en, ...reasons?.[reason] };
}

/** A code's texts, if the catalogue has it. A donor may give one that it lacks. */
export function wordingOfCode(code: string, catalogue: Catalogue): Pick<Wording, 'code'> & Partial<Wording> {
  const own = (Object.keys(REASONS) as Reason[]).map((reason) => wordingOf(reason, catalogue));
  const { es, en } = [...(catalogue.rejections ?? SUGGESTED_REJECTIONS), ...own].find((one) => one.code === code) ?? {};
  return { code, es, en };
}

/** A reason as it goes on the wire. */
export function explain(
  { reason, detail }: Refusal,
  { catalogue, settings }: { catalogue: Catalogue; settings: { language: 'es' | 'en' } },
  language = settings.language,
): { ReasonCode: string; Comments: string } {
  const entry = wordingOf(reason as Reason, catalogue);
  return { ReasonCode: entry.code, Comments: (entry[language] + (detail ? ` [${detail}]` : '')).slice(0, MAX_COMMENT) };
}
