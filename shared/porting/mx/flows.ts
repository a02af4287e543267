import { defineFlow, REVIEWER } from '../flow.ts';

const cancel = { '3001': { from: ['RIDA'], to: ['CANCELLED'] } } as const;
/** The administrator's remedy for a case that is stuck. */
const end = { end: ['TERMINATED'] } as const;

/**
 * A port and its reversal (sections 3, 4 and 11). `QUEUED` is our name for a 1001 that waits for business hours.
 * `REJECT_INDVAL` and `REVERSAL_REJECTED` end in the step that they begin in, so no case is ever found in them.
 */
export const portFlow = defineFlow({
  name: 'port',
  opens: { '1001': ['QUEUED', 'PORT_INDVAL_REQUESTED', 'PORT_REQUESTED'], 'take-over': ['PORT_SCHEDULED', 'PORTED'] },
  states: {
    QUEUED: {
      numbers: 'awaited',
      messages: cancel,
      timers: { opening: ['PORT_INDVAL_REQUESTED', 'PORT_REQUESTED', 'PORT_REJECTED'] },
      signals: { calendar: ['QUEUED'], ...end },
    },
    PORT_INDVAL_REQUESTED: {
      numbers: 'held',
      awaits: 'DIDA',
      messages: { '1202': { from: ['DIDA'], to: ['READY_TO_BE_SCHEDULED', 'PORT_REQUESTED'] }, ...cancel },
      timers: { T12: ['READY_TO_BE_SCHEDULED'] },
      signals: end,
    },
    PORT_REQUESTED: {
      numbers: 'held',
      awaits: 'DIDA',
      messages: { '1004': { from: ['DIDA'], to: ['READY_TO_BE_SCHEDULED', 'REJECT_PENDING'] }, ...cancel },
      timers: { T1: ['READY_TO_BE_SCHEDULED'] },
      signals: end,
    },
    REJECT_PENDING: {
      numbers: 'held',
      awaits: REVIEWER,
      messages: cancel,
      timers: { T2: ['READY_TO_BE_SCHEDULED', 'PORT_REJECTED'] },
      signals: { review: ['READY_TO_BE_SCHEDULED', 'PORT_REJECTED'], ...end },
    },
    READY_TO_BE_SCHEDULED: {
      numbers: 'held',
      awaits: 'RIDA',
      messages: { '1006': { from: ['RIDA'], to: ['PORT_SCHEDULED'] }, ...cancel },
      timers: { T3: ['TERMINATED'] },
      signals: end,
    },
    PORT_SCHEDULED: { numbers: 'held', messages: cancel, signals: { cut: ['PORTED'], ...end } },
    // The numbers stay held from the cut until calls move, here and in every state that a cut leads to.
    PORTED: {
      numbers: 'held',
      messages: { '4001': { from: ['DIDA'], to: ['REVERSAL_REQUESTED', 'REVERSAL_PENDING'] } },
    },
    REVERSAL_REQUESTED: {
      numbers: 'held',
      awaits: 'RIDA',
      messages: { '4003': { from: ['RIDA'], to: ['REVERSAL_SCHEDULED', 'PORTED'] } },
      timers: { T11: ['PORTED'] },
      signals: { end: ['PORTED'] },
    },
    REVERSAL_PENDING: {
      numbers: 'held',
      awaits: REVIEWER,
      timers: { T13: ['REVERSAL_PENDING'] },
      signals: { review: ['REVERSAL_SCHEDULED', 'PORTED'], end: ['PORTED'] },
    },
    REVERSAL_SCHEDULED: { numbers: 'held', signals: { cut: ['REVERSED'], end: ['PORTED'] } },
    REVERSED: { numbers: 'held' },
    PORT_REJECTED: {},
    CANCELLED: {},
    TERMINATED: {},
  },
});

/** Ported numbers go back to their assignee (section 5). */
export const deletionFlow = defineFlow({
  name: 'deletion',
  opens: { '5001': ['DELETE_SCHEDULED', 'DELETE_REJECTED'] },
  states: {
    DELETE_SCHEDULED: { numbers: 'held', signals: { cut: ['DELETED'], ...end } },
    DELETED: { numbers: 'held' },
    DELETE_REJECTED: {},
    TERMINATED: {},
  },
});

/** A specific non-geographic number comes into service (section 6). */
export const additionFlow = defineFlow({
  name: 'addition',
  opens: { '6001': ['ADDITION_SCHEDULED', 'ADDITION_REJECTED'] },
  states: {
    ADDITION_SCHEDULED: { numbers: 'held', signals: { cut: ['PORTED'], ...end } },
    PORTED: { numbers: 'held' },
    ADDITION_REJECTED: {},
    TERMINATED: {},
  },
});

/** A provider and a network start or end an association (section 8). `DISASSOCIATION_COMPLETED` is our name. */
export const associationFlow = defineFlow({
  name: 'association',
  opens: { '8101': ['ASSOC_REQUESTED'], '8201': ['DISASSOCIATION_COMPLETED', 'DISASSOCIATION_REJECTED'] },
  states: {
    ASSOC_REQUESTED: {
      awaits: 'CR',
      messages: { '8103': { from: ['CR'], to: ['ASSOCIATION_COMPLETED', 'ASSOCIATION_REJECTED'] } },
      timers: { T14: ['ASSOCIATION_REJECTED'] },
      signals: { end: ['ASSOCIATION_REJECTED'] },
    },
    ASSOCIATION_COMPLETED: {},
    ASSOCIATION_REJECTED: {},
    DISASSOCIATION_COMPLETED: {},
    DISASSOCIATION_REJECTED: {},
  },
});

export type PortState = keyof typeof portFlow.states;
