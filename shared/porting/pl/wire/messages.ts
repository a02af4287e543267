import type { NumberType } from '../service.ts';

// The messages' shapes, by the XML's own names. Every value is text, as it was written.

const HEAD = ['event-id', 'event-date', 'case-id', 'dirnum'] as const;
const DATED_HEAD = ['event-id', 'event-date', 'porting-date', 'case-id', 'dirnum'] as const;
const PARTIES = ['recipient', 'donor'] as const;
export const HOSTS = ['services-operator', 'network-operator'] as const;

/** Each Exx message's elements, in the order of its example in Exx section 1. */
export const ELEMENTS = {
  E03: [
    'verification-type',
    ...HEAD,
    ...PARTIES,
    ...HOSTS,
    'case-document-1-id',
    'case-document-1-expiration-date',
    'case-pending-activation-date',
    'porting-mode',
    'routing-number',
    'process-type',
    'attorney',
    'name',
    'identifier-type',
    'identifier-value',
    'operation',
  ],
  E06: [...HEAD, 'case-termination-date', ...PARTIES, 'operation'],
  E12: [...HEAD, 'case-pending-activation-date', ...PARTIES, 'operation'],
  E13: [...DATED_HEAD, ...PARTIES, ...HOSTS, 'routing-number', 'operation'],
  E14: [...HEAD, ...PARTIES, 'operation'],
  E16: [...HEAD, ...PARTIES, 'reason', 'operation'],
  E17: [...HEAD, ...PARTIES, 'reason', 'operation'],
  E18: [...HEAD, ...PARTIES, 'reason', 'operation'],
  E23: [...DATED_HEAD, 'recipient', ...HOSTS, 'routing-number', 'operation'],
  E40: [...HEAD, ...PARTIES, 'operation'],
  E41: [...HEAD, ...PARTIES, 'status', 'operation'],
} as const;

export type ExxType = keyof typeof ELEMENTS;
export type Element = (typeof ELEMENTS)[ExxType][number];

export const OPTIONAL: Readonly<Partial<Record<ExxType, readonly Element[]>>> = {
  E03: ['name'],
  E13: ['routing-number'],
  E14: ['recipient'],
};

/** The others are the hub's alone. */
export const FROM_OPERATORS = ['E03', 'E06', 'E12', 'E13', 'E14', 'E17', 'E18', 'E23', 'E41'] as const;
export type InboundType = (typeof FROM_OPERATORS)[number];

/** One Exx message. The schema lets any text through as a date, and any integer as a reason: those are an E16's business. */
export type Fields = Readonly<Partial<Record<Element, string>> & Record<(typeof HEAD)[number] | 'operation', string>>;

/** Of messages in a package, of items in an X01, and of X15s in a broadcast. */
export const MOST_IN_PACKAGE = 1000;

export interface X01Item {
  readonly 'number-from': string;
  readonly 'number-to': string;
  readonly 'operation-type': 'INS' | 'DEL';
}

/** Its attributes, and its items. */
export interface X01 {
  readonly 'create-date': string;
  readonly 'effective-date': string;
  readonly 'providing-operator': string;
  readonly 'using-operator': string;
  readonly 'services-operator': string;
  readonly 'network-operator': string;
  readonly 'number-type': Exclude<NumberType, '9' | '10'>;
  readonly 'allocation-type': 'I' | 'U';
  readonly 'reference-id': string;
  readonly item: readonly X01Item[];
}

/** Its attributes and its elements. */
export interface X02 {
  readonly 'response-operator': string;
  readonly 'response-date': string;
  readonly 'reference-id': string;
  readonly status: 'ACCEPT' | 'REJECT';
  readonly reason: string;
  readonly description: string;
}

export type Exchange = { readonly type: 'X01'; readonly fields: X01 } | { readonly type: 'X02'; readonly fields: X02 };

export interface X15 {
  readonly 'number-from': string;
  readonly 'number-to': string;
  readonly 'using-operator': string;
  readonly 'services-operator': string;
  readonly 'network-operator': string;
  readonly 'number-type': NumberType;
  readonly 'allocation-type': 'D' | 'I' | 'U';
  readonly 'operation-type': 'INS' | 'DEL' | 'XHG';
}

/** What one letter of a mailbox holds. A letter of X15s becomes one package. */
export type Content =
  | { readonly type: ExxType; readonly fields: Fields }
  | Exchange
  | { readonly type: 'X15'; readonly fields: { readonly X15: readonly X15[] } };
