import * as z from 'zod';

export const PT = 'pt';

export const ids = {
  participant: z.string().regex(/^\d{3}$/, 'must be 3 digits'),
  caseId: z.string().regex(/^\d{14}$/, 'must be 14 digits'),
  number: z.string().regex(/^[1-9]\d{8}$/, 'must be a national number of 9 digits'),
};
