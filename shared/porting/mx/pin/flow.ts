import { defineFlow } from '../../flow.ts';

const pinEnds = { T8: ['TERMINATED', 'PIN_GENERATION_COMPLETED'] } as const;
const pinUsed = { 'pin-used': ['PIN_GENERATION_COMPLETED'] } as const;

/** One request for a PIN (section 2). Several can share one PIN. */
export const pinFlow = defineFlow({
  name: 'pin',
  isMinor: true,
  opens: { '2001': ['PIN_REQUESTED'] },
  states: {
    PIN_REQUESTED: {
      timers: pinEnds,
      signals: { 'sms-sent': ['PIN_DELIVERY_CONF'], 'sms-failed': ['PIN_ERROR'], ...pinUsed },
    },
    PIN_DELIVERY_CONF: { timers: pinEnds, signals: { 'sms-receipt': ['PIN_DELIVERY_CONF'], ...pinUsed } },
    PIN_ERROR: { signals: { 'pin-used': ['PIN_ERROR'] } },
    PIN_GENERATION_COMPLETED: {},
    TERMINATED: {},
  },
});

export type PinState = keyof typeof pinFlow.states;
