import * as z from 'zod';
import { scan, take } from '../platform/store/scan.ts';
import type { Key, Store } from '../platform/store/store.ts';
import type { Selection } from './rules/selection.ts';
import { LISTS } from './service.ts';
import { organisationId, REFERENCE_AREA, scheduleSchema, type Settings } from './settings.ts';
import { ABBREVIATION } from './sg18/names.ts';
import { REASONS } from './sg18/reasons.ts';
import type { Sender } from './sg18/upload-record.ts';

export const abbreviationSchema = z
  .string()
  .regex(ABBREVIATION, 'must be a capital and 3 more capitals or digits, such as GBVF');

const reason = z.string().refine((code) => REASONS.has(code), 'must be a reason code of 4 digits, such as 0011');

const profileSchema = z.strictObject({
  format: z.literal([1, 2]),
  lists: z.array(z.enum(LISTS)).max(LISTS.length).optional().meta({ description: 'By default, all but W' }),
  reasons: z.array(reason).max(REASONS.size).optional().meta({ description: 'Of inserts. Each brings its removals' }),
  countries: z
    .array(z.string().regex(/^\d{3}$/, 'must be a mobile country code, such as 234'))
    .min(1)
    .max(300)
    .optional(),
  organisations: z.array(organisationId).min(1).max(300).optional(),
  ownRecords: z.boolean().optional().meta({ description: 'True by default' }),
  schedule: scheduleSchema.optional(),
});
export type Profile = z.output<typeof profileSchema>;

export const detailsSchema = z.strictObject({
  id: organisationId,
  kind: z.enum(['cno', 'contributor', 'seir']),
  name: z.string().max(200).optional(),
  contact: z.string().max(500).optional().meta({ description: 'For inquiries. Every organisation may read it' }),
  edition: z.literal([5, 7]).default(7),
  strict: z
    .boolean()
    .default(false)
    .meta({ description: 'Refuses CRLF, a byte order mark, blank lines and a missing last LF' }),
  profile: profileSchema.optional().meta({ description: "A CNO's downloads" }),
  proxyFor: z.array(abbreviationSchema).max(100).optional().meta({ description: 'The CNOs that an SEIR acts for' }),
});

export type Organisation = z.output<typeof detailsSchema> & { readonly abbreviation: string };

const ORGANISATIONS = `${REFERENCE_AREA}#organisations`;

export const organisationKey = (abbreviation: string): Key<Organisation> => ({
  pk: ORGANISATIONS,
  sk: abbreviation,
  steady: true,
});
/** Whose ID it is. */
export const idKey = (id: string): Key<string> => ({ pk: `${REFERENCE_AREA}#ids`, sk: id });

export const findOrganisation = async (store: Store, abbreviation: string): Promise<Organisation | undefined> =>
  ABBREVIATION.test(abbreviation) ? (await store.get(organisationKey(abbreviation)))?.data : undefined;

export const listOrganisations = async (store: Store): Promise<Organisation[]> =>
  (await take(scan<Organisation>(store, { pk: ORGANISATIONS }))).map(({ data }) => data);

/** An SEIR has no directories or records of its own (section 1.3.3). */
export const actsFor = (actor: Organisation, owner: Organisation): boolean =>
  actor.kind === 'seir'
    ? owner.kind === 'cno' && (actor.proxyFor ?? []).includes(owner.abbreviation)
    : actor.abbreviation === owner.abbreviation;

export const senderOf = ({ id, kind, edition, strict }: Organisation, { maxRecords, maxRange }: Settings): Sender => ({
  id,
  edition,
  strict,
  maxRecords,
  maxRange,
  standing: kind === 'cno' ? 'cno' : 'contributor',
});

export const profileOf = ({ profile }: Organisation): Profile => profile ?? { format: 1 };

export function selectionOf(organisation: Organisation): Selection {
  const { lists = ['B', 'G'], reasons, countries, organisations, ownRecords = true } = profileOf(organisation);
  return {
    reader: organisation.id,
    edition: organisation.edition,
    lists,
    reasons,
    countries,
    organisations,
    ownRecords,
  };
}
