import { segmentOf, type Kind, type Message, type Segment } from './segments.ts';

/** A place in a record's sequence, which one of its segments fills. */
export interface Slot {
  readonly segments: readonly Segment[];
  readonly least: number;
  readonly most: number;
  /** Taken from a peer, and never sent. */
  readonly isTolerated: boolean;
}

export interface RecordType {
  readonly type: string;
  readonly kind: Kind;
  readonly message: Message;
  /** Where a kind has two types of reply, the classes that this one is for. */
  readonly classes?: readonly string[];
  readonly slots: readonly Slot[];
}

// The table's 1, 1K, N and K, then N with none allowed, and a K that is only tolerated.
const COUNTS = { '': [1, 1], '?': [0, 1], '+': [1, 20], '*': [0, Infinity], '~': [0, 20], '!': [0, Infinity] } as const;

const LOOP = 'B010|B011|B012|B013+';
const END = 'B017? B021*';
const PRESELECT = `B002 B003+ B004+ ${END}`;
const PRESELECTED = `B005 B003+ B004+ ${END}`;
const PORT = `B016? B002 B003+ B004+ B006 B008 B015 ${END}`;
const TAKE_OVER = `B016? B002 B003+ B004+ B007 B006 B008 ${LOOP} B014 B015 ${END} B022?`;
const TAKEN_OVER = `B005 B003+ B004+ B009+ B014 B015 ${END} B022?`;
const NOT_TAKEN_OVER = 'B005 B003+ B004+ B019* B015 B017? B020? B021*';
const CANCEL = 'B015? B021*';
const CANCELLED = `B005 ${CANCEL}`;
const ANSWER = `B018 B015 ${END}`;
const [YES, NO] = [
  ['B1', 'B2'],
  ['B3', 'B4'],
];

/** Table 15, with the segments that follow B001. D05 and D06, the stock query, were never adopted. */
const TABLE: Record<string, [Kind, Message, sequence: string, classes?: string[]]> = {
  D01: ['PRES', 'AUF', PRESELECT],
  D02: ['PRES', 'STO', END],
  D03: ['PRES', 'AUR', PRESELECTED],
  D04: ['PRES', 'STR', `B005 ${END}`],
  D07: ['RNRM', 'AUF', PORT],
  D08: ['TALN', 'AUF', `B016? B002 B004 B007 ${LOOP} B014 B015 ${END} B022?`],
  D09: ['TALO', 'AUF', TAKE_OVER],
  D10: ['TALM', 'AUF', TAKE_OVER],
  D11: ['RNRM', 'STO', CANCEL],
  D12: ['TALN', 'STO', CANCEL],
  D13: ['TALO', 'STO', CANCEL],
  D14: ['TALM', 'STO', CANCEL],
  D15: ['RNRM', 'AUR', 'B005 B003+ B004+ B015 B017? B020? B021*'],
  D16: ['TALN', 'AUR', `B005 B004 B009+ B014 B015 ${END} B022?`, YES],
  D17: ['TALN', 'AUR', `B005 B004 B019* B015 ${END}`, NO],
  D18: ['TALO', 'AUR', TAKEN_OVER, YES],
  D19: ['TALO', 'AUR', NOT_TAKEN_OVER, NO],
  D20: ['TALM', 'AUR', TAKEN_OVER, YES],
  D21: ['TALM', 'AUR', NOT_TAKEN_OVER, NO],
  D22: ['RNRM', 'STR', CANCELLED],
  D23: ['TALN', 'STR', CANCELLED],
  D24: ['TALO', 'STR', CANCELLED],
  D25: ['TALM', 'STR', CANCELLED],
  D26: ['TALN', 'ANT', ANSWER],
  D27: ['TALO', 'ANT', ANSWER],
  D28: ['TALM', 'ANT', ANSWER],
  D29: ['PREO', 'AUF', PRESELECT],
  D30: ['PREO', 'STO', END],
  D31: ['PREO', 'AUR', PRESELECTED],
  D32: ['PREO', 'STR', `B005 ${END}`],
  D33: ['PREW', 'AUF', PRESELECT],
  // Of all the types, only this and D36 lack B021.
  D34: ['PREW', 'STO', 'B017? B021!'],
  D35: ['PREW', 'AUR', PRESELECTED],
  D36: ['PREW', 'STR', 'B005 B017? B021!'],
  D37: ['PREG', 'AUF', PRESELECT],
  D38: ['PREG', 'STO', END],
  D39: ['PREG', 'AUR', PRESELECTED],
  D40: ['PREG', 'STR', `B005 ${END}`],
  D41: ['TALK', 'AUF', `B002 B009+ B007? B015 ${END}`],
  D42: ['TALK', 'AUR', `B005 B015 ${END}`],
  D43: ['KRNR', 'AUF', PORT],
  D44: ['KTLO', 'AUF', `B016? B002 B003* B004+ B007? B008 B009+ B015 ${END}`],
  D45: ['KTLM', 'AUF', `B016? B002 B003+ B004+ B007? B006 B008 B009+ B015 ${END}`],
  // The table demands B009, though the order has no loop.
  D46: ['KRNR', 'AUR', 'B005 B003+ B004+ B009~ B015 B017? B020? B021*'],
  D47: ['KTLO', 'AUR', `B005 B003* B004+ B009+ B015 ${END}`, YES],
  D48: ['KTLO', 'AUR', 'B005 B003* B004+ B009+ B015 B017? B020? B021*', NO],
  D49: ['KTLM', 'AUR', `B005 B003+ B004+ B009+ B015 ${END}`, YES],
  D50: ['KTLM', 'AUR', 'B005 B003+ B004+ B009+ B015 B017? B020? B021*', NO],
  D51: ['KRNR', 'ANT', ANSWER],
  D52: ['KTLO', 'ANT', ANSWER],
  D53: ['KTLM', 'ANT', ANSWER],
  D54: ['NTAL', 'AUF', `B016? B002 B023+ B004 B014 B015 ${END}`],
  D55: ['NTAL', 'STO', CANCEL],
  D56: ['NTAL', 'AUR', `B005 B009+ ${END}`],
  D57: ['NTAL', 'STR', CANCELLED],
  D58: ['NTAL', 'ANT', `B018 ${END}`],
};

function slotOf(word: string): Slot {
  const mark = word.replace(/^[B\d|]+/, '') as keyof typeof COUNTS;
  const [least, most] = COUNTS[mark];
  return { segments: word.match(/B\d+/g)!.map((tag) => segmentOf(tag)!), least, most, isTolerated: mark === '!' };
}

export const RECORD_TYPES: readonly RecordType[] = Object.entries(TABLE).map(
  ([type, [kind, message, sequence, classes]]) => ({
    ...{ type, kind, message, classes },
    slots: `B001 ${sequence}`.split(' ').map(slotOf),
  }),
);

/** Undefined where a kind has no such message. With a class that fits neither type of reply, it is the first. */
export function recordTypeOf(kind: string, message: Message, replyClass = ''): RecordType | undefined {
  const types = RECORD_TYPES.filter((type) => type.kind === kind && type.message === message);
  return types.find(({ classes }) => classes?.includes(replyClass)) ?? types[0];
}

export const slotFor = ({ slots }: RecordType, name: string): Slot | undefined =>
  slots.find(({ segments }) => segments.some((segment) => segment.name === name));
