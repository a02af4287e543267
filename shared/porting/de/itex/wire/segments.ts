import { date, dateAndTime, digits, formed, oneOf, operatorId, optional, text, type Field } from './fields.ts';

export const MESSAGES = ['AUF', 'AUR', 'STO', 'STR', 'ANT'] as const;
export type Message = (typeof MESSAGES)[number];

export const KINDS = [
  ...['PRES', 'PREO', 'PREW', 'PREG', 'RNRM', 'TALN', 'TALO'],
  ...['TALM', 'TALK', 'KRNR', 'KTLO', 'KTLM', 'NTAL'],
] as const;
export type Kind = (typeof KINDS)[number];

const yesOrNo = oneOf('J', 'N');
const areaCode = formed(6, /^0[1-9]\d*$/, 'an area code with its leading 0');
const product = oneOf(...Array.from({ length: 17 }, (_, at) => String(at + 1)));
const method = oneOf('H01', 'H02', 'H03', 'H04', 'H05', 'H06', 'H07', 'H08', 'H10', 'H11');
const line = formed(32, /^[\dA-Z]{3}\/\d{5}\/\d{5}\/\d{1,16}$/, 'a line such as 96U/28610/28610/271');
const sections = (length: number): Field & { mandatory: false } =>
  optional(formed(length, /^\d+(\/\d+)*$/, 'numbers with / between them'));
const pair = text(8);

const one = <F>(tag: string, fields: F) => ({ tag, fields, repeats: false as const });
const many = <F>(tag: string, fields: F) => ({ tag, fields, repeats: true as const });

/** Section 6.5.2.1, by the names that the segments have in JSON. The fields are in the wire's order, after the tag. */
const TABLE = {
  order: one('B001', {
    message: oneOf(...MESSAGES),
    orderer: operatorId,
    number: digits(10),
    reference: optional(text(35)),
    kind: oneOf(...KINDS),
    contractor: operatorId,
  }),
  request: one('B002', { operator: operatorId, signedOn: date, date, paysFee: optional(yesOrNo) }),
  numbers: many('B003', {
    areaCode,
    number: digits(9),
    switchboard: optional(digits(6)),
    extensionsFrom: optional(digits(6)),
    extensionsTo: optional(digits(6)),
  }),
  addresses: many('B004', {
    name: text(60),
    firstName: optional(text(30)),
    street: text(40),
    houseNumber: optional(text(10)),
    postcode: text(10),
    city: text(40),
    role: oneOf('LA', 'BA', 'CA'),
    country: optional(formed(2, /^[A-Z]{2}$/, 'a code of ISO 3166, such as DE')),
  }),
  reply: one('B005', {
    class: oneOf('A1', 'A2', 'A3', 'A4', 'B1', 'B2', 'B3', 'B4'),
    reason: text(90),
    date: optional(date),
    unitKind: optional(text(3)),
    units: optional(digits(3)),
  }),
  porting: one('B006', {
    window: formed(8, /^(([01]\d|2[0-3])[0-5]\d){2}$/, 'two times as HHmmHHmm, such as 06000800'),
    project: optional(yesOrNo),
  }),
  socket: one('B007', { location: text(255) }),
  termination: one('B008', { terminates: yesOrNo, forwarding: optional(text(0)), verification: optional(text(0)) }),
  lines: many('B009', {
    contract: text(12),
    line,
    product,
    pair1: optional(pair),
    pair2: optional(pair),
    opal1: optional(text(7)),
    opal2: optional(text(7)),
    fibre1: optional(pair),
    fibre2: optional(pair),
    appointment: yesOrNo,
    lengths: sections(60),
    diameters: sections(40),
  }),
  copper: many('B010', {
    wires: oneOf('2', '4'),
    highBitRate: yesOrNo,
    repeater: yesOrNo,
    resourceCheck: yesOrNo,
    method: optional(method),
    pair1: pair,
    pair2: optional(pair),
  }),
  fibre: many('B011', { fibres: oneOf('1', '2'), fibre1: pair, fibre2: optional(pair) }),
  cca: many('B012', {
    variant: oneOf('CCA-A', 'CCA-B', 'CCA-P'),
    repeater: yesOrNo,
    resourceCheck: yesOrNo,
    pair1: pair,
    pair2: optional(pair),
  }),
  opal: many('B013', { access: oneOf('analog', 'ISDN-Basis', 'Pmx') }),
  site: one('B014', {
    areaCode,
    district: digits(3),
    postcode: text(10),
    city: text(40),
    street: text(40),
    houseNumber: text(10),
  }),
  contact: one('B015', {
    name: text(60),
    firstName: text(30),
    telephone: text(30),
    fax: optional(text(30)),
    email: optional(text(60)),
    customerNumber: digits(12),
    postcode: optional(text(10)),
    city: optional(text(40)),
  }),
  bracket: one('B016', { number: digits(10), orders: digits(3) }),
  remark: one('B017', { text: text(255) }),
  answer: one('B018', { class: oneOf('C1', 'C2', 'C3'), date: optional(dateAndTime) }),
  alternatives: many('B019', { product }),
  contractDates: one('B020', { earliestTermination: date, resubmitBy: date }),
  parameters: many('B021', { name: text(255), value: text(255) }),
  carousel: one('B022', { used: yesOrNo }),
  changes: many('B023', {
    change: oneOf('1', '2', '3'),
    oldMethod: method,
    newMethod: method,
    contract: text(12),
    line,
    newPairs: yesOrNo,
    pair1: pair,
    pair2: optional(pair),
    resourceCheck: yesOrNo,
  }),
};

type Table = typeof TABLE;
export type SegmentName = keyof Table;

export interface Segment {
  readonly name: SegmentName;
  readonly tag: string;
  readonly fields: Readonly<Record<string, Field>>;
  /** In JSON it is a list, whatever the record. */
  readonly repeats: boolean;
}

export const SEGMENTS: readonly Segment[] = Object.entries(TABLE).map(([name, segment]) => ({
  name: name as SegmentName,
  ...segment,
}));

const BY_TAG = new Map(SEGMENTS.map((segment) => [segment.tag, segment]));
export const segmentOf = (tag = ''): Segment | undefined => BY_TAG.get(tag);

type Filled<F> = { readonly [K in keyof F as F[K] extends { mandatory: true } ? K : never]: string } & {
  readonly [K in keyof F]?: string;
};
export type ValuesOf<N extends SegmentName> = Filled<Table[N]['fields']>;

/** A record's segments. An empty field is left out. */
export type Content = {
  readonly [N in SegmentName]?: Table[N]['repeats'] extends true ? readonly ValuesOf<N>[] : ValuesOf<N>;
};
/** The same, before its mandatory fields are known to be filled. */
export type Draft = {
  readonly [N in SegmentName]?: Table[N]['repeats'] extends true
    ? readonly Partial<ValuesOf<N>>[]
    : Partial<ValuesOf<N>>;
};

export type Values = Readonly<Record<string, string | undefined>>;

export const occurrencesOf = (draft: Draft, { name }: Segment): Values[] => [draft[name] ?? []].flat();
