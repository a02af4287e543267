import type { Layout } from './layout.ts';

/** The A codes and 00000 are from NACCS's published list of result codes. The P codes are Portico's own. */
export const CODES = {
  success: '00000',
  unknownProcedure: 'A0001',
  badUserCode: 'A0003',
  badPassword: 'A0004',
  unknownUser: 'A0005',
  length: 'A0008',
  header: 'A0009',
  busy: 'A0011',
  field: 'P0001',
  form: 'P0002',
} as const;

/** The section on mail gives a notice no layout, so this output code and its layout are Portico's own. */
export const NOTICE = '*NOTICE';
export const NOTICE_LAYOUT: Layout = {
  title: "Portico's notice of a request's result",
  items: [
    { name: 'code', type: 'an', width: 5 },
    { name: 'reason', type: 'j', width: 400 },
  ],
};
