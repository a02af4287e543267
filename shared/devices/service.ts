export const DEVICES = 'devices';

/** Of SG.18: version 5.1 or 7.0. Nothing in a file tells them apart, so each organisation has its own. */
export type Edition = 5 | 7;

/** The Block List, version 5's grey list, and the Authorised TAC List. */
export const LISTS = ['B', 'G', 'W'] as const;
export type List = (typeof LISTS)[number];

/** An IMEI is known by these first digits. The next is a check digit, or begins a software version. */
export const IMEI_DIGITS = 14;
export const TAC_DIGITS = 8;

export const tacOf = (imei: string): string => imei.slice(0, TAC_DIGITS);
