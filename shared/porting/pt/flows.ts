import { ANYONE, defineFlow } from '../flow.ts';

// The specification names no states. These follow from the steps of its section 3.

const by = <const S extends string>(role: string, ...to: S[]): { from: string[]; to: S[] } => ({ from: [role], to });

/** Once the time is set, a port and a change of NRN run alike. They differ in who acts, and in two names. */
const scheduled = (initiator: string, done: '008' | '009', noReturn: 'T9' | 'T13') =>
  ({
    CONFIRMED: {
      numbers: 'held',
      messages: { '012': by(initiator, 'CANCELLING') },
      timers: { [noReturn]: ['LOCKED'] },
    },
    LOCKED: { numbers: 'held', timers: { T7: ['IN_WINDOW'] } },
    IN_WINDOW: {
      numbers: 'held',
      awaits: initiator,
      messages: { [done]: by(initiator, 'UPDATING'), '011': by(ANYONE, 'IN_WINDOW') },
      timers: { T14: ['UPDATING'] },
    },
    UPDATING: {
      numbers: 'held',
      messages: { [done]: by(initiator, 'UPDATING'), '011': by(ANYONE, 'UPDATING') },
      timers: { T8: ['CLOSED'] },
    },
    CLOSED: { messages: { [done]: by(initiator, 'CLOSED'), '011': by(ANYONE, 'CLOSED') } },
    CANCELLING: { messages: { '013': by(ANYONE, 'CANCELLING') }, timers: { T10: ['CANCELLED'] } },
    CANCELLED: { messages: { '013': by(ANYONE, 'CANCELLED') } },
  }) as const;

const DECIDED = ['CONFIRMED', 'LOCKED', 'REJECTED', 'LAPSED'] as const;
const GATHERED = ['AWAITING_HOLDER', 'INCOMPLETE', 'LAPSED'] as const;

/** Section 3.2. Each part of a coherent request is a port of its own, and SET tells it that another part has moved. */
const port = defineFlow({
  name: 'port',
  opens: { '001': ['COLLECTING', 'AWAITING_HOLDER'] },
  states: {
    COLLECTING: { numbers: 'held', awaits: 'recipient', timers: { T2: GATHERED }, signals: { SET: GATHERED } },
    AWAITING_HOLDER: {
      numbers: 'held',
      awaits: 'holder',
      messages: { '005': by('holder', 'ANSWERED', ...DECIDED), '018': by('holder', 'ANSWERED', 'REJECTED') },
      timers: { T3: ['AWAITING_HOLDER'], LAPSE: ['LAPSED'] },
      signals: { SET: ['LAPSED'] },
    },
    ANSWERED: { numbers: 'held', timers: { LAPSE: DECIDED }, signals: { SET: DECIDED } },
    ...scheduled('recipient', '008', 'T9'),
    REJECTED: {},
    INCOMPLETE: {},
    LAPSED: {},
  },
});

const REVIEWED = ['QUARANTINE', 'SUSPENDED', 'SUPERSEDED'] as const;

/** Section 3.3. A return only stands in line for its numbers, so that a port can take them. PORT tells it of one. */
const numberReturn = defineFlow({
  name: 'return',
  opens: { '002': ['QUARANTINE'] },
  states: {
    QUARANTINE: {
      numbers: 'awaited',
      messages: { '012': by('holder', 'CANCELLED') },
      timers: { T18: ['RETURNING', 'SUSPENDED', 'SUPERSEDED'] },
      signals: { PORT: REVIEWED },
    },
    SUSPENDED: { numbers: 'awaited', messages: { '012': by('holder', 'CANCELLED') }, signals: { PORT: REVIEWED } },
    RETURNING: {
      numbers: 'held',
      messages: { '011': by(ANYONE, 'RETURNING') },
      timers: { MORE: ['RETURNING'], T15: ['RETURNED'] },
    },
    RETURNED: { messages: { '011': by(ANYONE, 'RETURNED') } },
    SUPERSEDED: {},
    CANCELLED: {},
  },
});

/** Section 3.4. */
const nrnChange = defineFlow({
  name: 'nrn-change',
  opens: { '003': ['CONFIRMED', 'LOCKED', 'UPDATING'] },
  states: scheduled('holder', '009', 'T13'),
});

/** Section 3.7.1. The hub opens it. */
const notice = defineFlow({
  name: 'notice',
  isMinor: true,
  opens: { '014': ['PUBLISHED'] },
  states: { PUBLISHED: { messages: { '015': by(ANYONE, 'PUBLISHED') } } },
});

/** Section 3.8. */
const query = defineFlow({
  name: 'query',
  isMinor: true,
  opens: { '016': ['ASKED'] },
  states: { ASKED: { signals: { FILE: ['DELIVERED'] } }, DELIVERED: {} },
});

export const flows = [port, numberReturn, nrnChange, notice, query];

export type State = keyof (typeof port.states &
  typeof numberReturn.states &
  typeof notice.states &
  typeof query.states);

/** Only late confirmations can follow these, and the provider may use its order number again. */
export const ENDED: readonly string[] = [
  ...['CLOSED', 'CANCELLED', 'REJECTED', 'INCOMPLETE', 'LAPSED'],
  ...['RETURNED', 'SUPERSEDED', 'DELIVERED'],
];
