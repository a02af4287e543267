import { defineFlow } from '../flow.ts';

/** Exx section 1.5, codes 201 to 236. The hub has taken a message that is `RECEIVED`, and its addressee one that is `SENT`. */
export const STATE_NUMBERS = {
  RECEIVED_E03: 1,
  SENT_E03: 2,
  RECEIVED_E06: 3,
  SENT_E06: 4,
  RECEIVED_E12: 5,
  SENT_E12: 6,
  RECEIVED_E13: 7,
  SENT_E13: 8,
  AWAITING_UPDATE: 9,
  E16_QUEUED: 11,
  RECEIVED_E17: 12,
  SENT_E17: 13,
  RECEIVED_E18: 14,
  SENT_E18: 15,
  RECEIVED_E14: 16,
  SENT_E14: 17,
  COMPLETED: 22,
  CLOSED: 22,
  SENT_E40: 35,
  RECEIVED_E41: 36,
} as const;
export type State = keyof typeof STATE_NUMBERS;

// An operator that reads its mailbox has a message at once, so a step may pass over a `RECEIVED` state.
const CLOSING = ['E16_QUEUED', 'CLOSED'] as const;
const RELEASED = ['RECEIVED_E13', 'SENT_E13', 'AWAITING_UPDATE', 'COMPLETED'] as const;

// An addressee may also answer in a `RECEIVED` state, if its answer has overtaken its receipt.
const E06 = { from: ['donor'], to: ['RECEIVED_E06', 'SENT_E06'] } as const;
const E12 = { from: ['recipient'], to: ['RECEIVED_E12', 'SENT_E12', ...CLOSING] } as const;
const E13 = { from: ['donor'], to: [...RELEASED, ...CLOSING] } as const;
const E41 = { from: ['recipient'], to: ['RECEIVED_E41', 'SENT_E14', ...CLOSING] } as const;
const STOPS = {
  E17: { from: ['donor'], to: ['RECEIVED_E17', 'SENT_E17'] },
  E18: { from: ['recipient'], to: ['RECEIVED_E18', 'SENT_E18'] },
} as const;

const BY_HUB = { end: CLOSING, OPERATOR_LEFT: CLOSING } as const;
const BEFORE_E12 = { ...BY_HUB, DISPLACE: CLOSING } as const;

const CLOSED_STATES = {
  E16_QUEUED: { timers: { UNSENT_E16: ['CLOSED'] }, signals: { DELIVERED: CLOSING } },
  CLOSED: {},
} as const;

// Everyone is being told, so nothing takes the release back.
const RELEASED_STATES = {
  RECEIVED_E13: { numbers: 'held', timers: { UNSENT_E13: CLOSING }, signals: { DELIVERED: RELEASED } },
  SENT_E13: { numbers: 'held', timers: { UPDATE: ['COMPLETED'] }, signals: { DELIVERED: ['AWAITING_UPDATE'] } },
  AWAITING_UPDATE: { numbers: 'held', timers: { UPDATE: ['COMPLETED'] } },
  COMPLETED: {},
} as const;

const port = defineFlow({
  name: 'port',
  opens: { E03: ['RECEIVED_E03', 'SENT_E03', ...CLOSING] },
  states: {
    RECEIVED_E03: {
      numbers: 'held',
      messages: { E06, ...STOPS },
      timers: { UNSENT_E03: CLOSING },
      signals: { DELIVERED: ['SENT_E03'], ...BEFORE_E12 },
    },
    SENT_E03: {
      numbers: 'held',
      awaits: 'donor',
      messages: { E06, ...STOPS },
      timers: { NO_E06: CLOSING },
      signals: BEFORE_E12,
    },
    RECEIVED_E06: {
      numbers: 'held',
      messages: { E12, ...STOPS },
      timers: { UNSENT_E06: CLOSING },
      signals: { DELIVERED: ['SENT_E06'], ...BEFORE_E12 },
    },
    SENT_E06: {
      numbers: 'held',
      awaits: 'recipient',
      messages: { E12, ...STOPS },
      timers: { NO_E12: CLOSING },
      signals: BEFORE_E12,
    },
    RECEIVED_E12: {
      numbers: 'held',
      messages: { E13 },
      timers: { UNSENT_E12: CLOSING },
      signals: { DELIVERED: ['SENT_E12'], ...BY_HUB },
    },
    SENT_E12: { numbers: 'held', awaits: 'donor', messages: { E13 }, timers: { NO_E13: CLOSING }, signals: BY_HUB },
    ...RELEASED_STATES,
    RECEIVED_E17: { signals: { DELIVERED: ['SENT_E17'] } },
    SENT_E17: {},
    RECEIVED_E18: { signals: { DELIVERED: ['SENT_E18'] } },
    SENT_E18: {},
    // An intervention may reopen a case that had no E06 in time.
    E16_QUEUED: { ...CLOSED_STATES.E16_QUEUED, messages: { E06 } },
    CLOSED: { messages: { E06 } },
  },
});

const giveBack = defineFlow({
  name: 'return',
  opens: { E14: ['RECEIVED_E14', 'SENT_E40', 'SENT_E14', ...CLOSING] },
  states: {
    RECEIVED_E14: {
      numbers: 'held',
      messages: { E41 },
      timers: { UNSENT_E40: CLOSING, UNSENT_E14: CLOSING },
      signals: { DELIVERED: ['SENT_E40', 'SENT_E14', 'COMPLETED'], ...BY_HUB },
    },
    SENT_E40: { numbers: 'held', awaits: 'recipient', messages: { E41 }, timers: { NO_E41: CLOSING }, signals: BY_HUB },
    RECEIVED_E41: {
      numbers: 'held',
      timers: { UNSENT_E14: CLOSING },
      signals: { DELIVERED: ['SENT_E14', 'COMPLETED'] },
    },
    SENT_E14: { numbers: 'held', timers: { UPDATE: ['COMPLETED'] } },
    COMPLETED: {},
    ...CLOSED_STATES,
  },
});

// Its one party is both recipient and donor, so it is never in state 8.
const rerouting = defineFlow({
  name: 'rerouting',
  opens: { E23: ['RECEIVED_E13', 'AWAITING_UPDATE', 'COMPLETED', ...CLOSING] },
  states: {
    RECEIVED_E13: { ...RELEASED_STATES.RECEIVED_E13, signals: { DELIVERED: ['AWAITING_UPDATE', 'COMPLETED'] } },
    AWAITING_UPDATE: RELEASED_STATES.AWAITING_UPDATE,
    COMPLETED: {},
    ...CLOSED_STATES,
  },
});

export const exxFlows = [port, giveBack, rerouting];
