import type { Edition, List } from '../service.ts';

export type Standing = 'contributor' | 'cno';

interface Reason {
  readonly meaning: string;
  /** The System alone keeps the Authorised TAC List, and migrates entries. @default any contributor */
  readonly only?: 'cno' | 'system';
  /** Version 5 does not know it. */
  readonly isNew?: true;
  /** For an insert: the lists that take it, each with the codes that remove it. */
  readonly removedBy?: Readonly<Partial<Record<List, readonly string[]>>>;
}

export const DUPLICATED = '0016';
export const AGED = '0022';
export const MIGRATED = '0025';
export const FRAUD = '0026';
export const [TAC_PASSED, TAC_WITHDRAWN, TAC_NEW_VERSION, TAC_NEW_NAME] = ['0001', '0009', '0091', '0092'] as const;

const ofTac = { only: 'system', removedBy: { W: [TAC_WITHDRAWN] } } as const;

/** Tables 10 and 11 of both versions. */
export const REASONS: ReadonlyMap<string, Reason> = new Map<string, Reason>([
  [TAC_PASSED, { meaning: 'Passed', ...ofTac }],
  [TAC_WITHDRAWN, { meaning: 'Withdrawn', only: 'system' }],
  ['0010', { meaning: 'Faulty or Broken', removedBy: { B: ['0018', AGED], G: ['0018', AGED] } }],
  ['0011', { meaning: 'Stolen or Lost', removedBy: { B: ['0014', AGED] } }],
  ['0014', { meaning: 'Found' }],
  [DUPLICATED, { meaning: 'Duplicated IMEI', removedBy: { B: ['0020', AGED], G: ['0020', AGED] } }],
  ['0018', { meaning: 'Repaired' }],
  ['0020', { meaning: 'Unique IMEI' }],
  [AGED, { meaning: 'Aged IMEI' }],
  ['0023', { meaning: 'Third party request to add', only: 'cno', removedBy: { B: [AGED, '0024'] } }],
  ['0024', { meaning: 'Third party request to remove', only: 'cno' }],
  [
    MIGRATED,
    {
      meaning: 'Unspecified, migrated',
      only: 'system',
      removedBy: { B: ['0014', '0018', '0020', AGED, '0024'], G: ['0018', '0020', AGED] },
    },
  ],
  [FRAUD, { meaning: 'Fraudulently obtained', only: 'cno', isNew: true, removedBy: { B: ['0027'] } }],
  ['0027', { meaning: 'Validly obtained', only: 'cno', isNew: true }],
  ['0028', { meaning: 'Court ordered block', only: 'cno', isNew: true, removedBy: { B: ['0029'] } }],
  ['0029', { meaning: 'Court ordered unblock', only: 'cno', isNew: true }],
  [TAC_NEW_VERSION, { meaning: 'New SV', ...ofTac }],
  [TAC_NEW_NAME, { meaning: 'New Model Name', ...ofTac }],
]);

export const isKnownTo = (edition: Edition, code: string): boolean =>
  REASONS.has(code) && (edition === 7 || !REASONS.get(code)!.isNew);

export const mayUse = (standing: Standing, edition: Edition, code: string): boolean =>
  isKnownTo(edition, code) && (REASONS.get(code)!.only ?? standing) === standing;

/** None if the code inserts nothing on that list. */
export const removersOf = (code: string, list: List): readonly string[] => REASONS.get(code)?.removedBy?.[list] ?? [];
