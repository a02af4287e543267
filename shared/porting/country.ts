import type * as z from 'zod';
import type { Zone } from '../platform/time/zone.ts';
import type { Flow } from './flow.ts';

/** What the routes and jobs that all countries share need to know of one. */
export interface Country {
  /** Leads its routes, areas and folders. */
  readonly service: string;
  readonly zone: Zone;
  readonly flows: readonly Flow[];
  readonly ids: {
    /** Up to 64 letters, digits, `_` and `-`, since it goes into keys and paths. */
    readonly participant: z.ZodString;
    /** Up to 64 letters, digits and `_`. */
    readonly caseId: z.ZodString;
    /** From 5 to 15 digits, and the first is not 0. */
    readonly number: z.ZodString;
  };
}
