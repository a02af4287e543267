import * as z from 'zod';
import { Zone } from '../../platform/time/zone.ts';

export const PL = 'pl';

/** The hub's own id. As the recipient of a return it stands for UKE's reserve. */
export const PLI_CBD = '99999';

export const WARSAW = new Zone('Europe/Warsaw');

export const ids = {
  participant: z.string().regex(/^\d{5}$/, 'must be 5 digits'),
  // An operator numbers its cases and its X01s apart, so the hub puts an X before a reference-id.
  caseId: z.string().regex(/^X?\d{18}$/, 'must be 18 digits, after an X for an X01'),
  number: z.string().regex(/^[1-9]\d{8}$/, 'must be a national number of 9 digits'),
};

/** The kinds of package, each numbered by itself: FNP and MNP, X01 and X02, and X15. A letter's channel is one of them. */
export const STREAMS = ['fnp', 'mnp', 'exchange', 'broadcast'] as const;
export type Stream = (typeof STREAMS)[number];

/** By `packageKind`. */
export const KINDS = { 1: 'fnp', 2: 'mnp' } as const;
export type Kind = (typeof KINDS)[keyof typeof KINDS];

/** Xnn section 2.1: geographic, intelligent network, AB=39, mobile, M2M and cross-border M2M. */
export const NUMBER_TYPES = ['1', '2', '3', '7', '9', '10'] as const;
export type NumberType = (typeof NUMBER_TYPES)[number];

export const kindOf = (type: NumberType): Kind => (['1', '2', '3'].includes(type) ? 'fnp' : 'mnp');
