import type { PlanFile } from '../plan-file/read-plan-file.ts';
import { MX } from '../service.ts';
import type { Participant } from './participants.ts';

export const PLAN_IMPORT = 'plan-import';
export const UPLOAD_FOLDER = `${MX}/uploads/`;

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
  readonly content: PlanFile['content'];
  readonly rows: number;
  readonly numbers?: number;
  /** In the version that this one replaces. */
  readonly numbersBefore?: number;
  readonly created: readonly Participant[];
  /** Made-up codes that gave way to others. */
  readonly recoded: Readonly<Record<string, string>>;
  readonly effects?: PlanEffects;
}
