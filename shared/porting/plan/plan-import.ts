import type { Participant } from '../reference/participants.ts';

export const PLAN_IMPORT = 'plan-import';
export const uploadFolder = (service: string): string => `${service}/uploads/`;

/** Of the upload, and of the CSV inside it if it is a ZIP. */
export const MAX_PLAN_BYTES: number = 100_000_000;
// About ten times Mexico's plan.
export const MAX_PLAN_ROWS: number = 2_000_000;

/** What the route hands to the job. */
export interface PlanImport {
  readonly upload: string;
  readonly name: string;
  readonly createParticipants: boolean;
  readonly dryRun: boolean;
  readonly actor: string;
  readonly staff?: string;
}

interface Listing {
  count: number;
  first: string[];
}

export interface PlanEffects {
  /** Those that lose their assignee, or get another assignee or type. */
  readonly changedNumbers: number;
  readonly cases: Listing;
  readonly ported: Listing;
}

export interface PlanImportResult {
  readonly content: 'ranges' | 'specific-numbers' | 'operators';
  readonly rows: number;
  readonly numbers?: number;
  /** In the version that this one replaces. */
  readonly numbersBefore?: number;
  readonly created: readonly Participant[];
  /** Made-up codes that gave way to others. */
  readonly recoded: Readonly<Record<string, string>>;
  readonly effects?: PlanEffects;
}
