import { ANYONE, defineFlow, type Flow, type StateRow } from '../flow.ts';

type Messages<S extends string> = NonNullable<StateRow<S>['messages']>;
type Timers<S extends string> = NonNullable<StateRow<S>['timers']>;

const by = <const S extends string>(from: string, ...to: S[]) => ({ from: from.split(' '), to });

/** Transitions 9 and 11 of table 8.3. */
const reminders = <const S extends string>(state: S, escalated: S = state): Timers<S> => ({
  T2: [state],
  T3: [...new Set([state, escalated])],
});

/** The hub relays these, and they leave the state of a porting as it is. */
const relayed = <const S extends string>(state: S): Messages<S> => ({
  C2: by('donor', state),
  B2: by('donor initialDonor', state),
  B1: by('relinquishing', state),
  C1: by('recipient', state),
  C3: by('recipient', state),
  C4: by('donor', state),
  D1: by('donor', state),
  D2: by('recipient', state),
  L1: by('donor', state),
});

/** They can come in any state, since a cancelled port may be ordered again before everyone has its Q4. */
const acknowledgements = <const S extends string>(...to: S[]): Messages<S> => ({
  K4: by(ANYONE, ...to),
  Q5: by(ANYONE, ...to),
});

const reports = <const S extends string>(...to: S[]): Messages<S> => ({
  K1: by('recipient', ...to),
  K2: by('donor', ...to),
});

/** The donor's answer to an order that it has not accepted before. */
const firstAnswers = <const S extends string>(state: S, accepted: S) => {
  const to = new Set([state, accepted, 'PART_REJECTED', 'TERMINATED'] as const);
  return { B2: by('donor initialDonor', ...to), C2: by('donor', ...to) };
};

const coherence = <const S extends string>(state: S) =>
  ({ SET_ENDED: [state, 'TERMINATED'], SET_OVERDUE: [state] }) as const;

/** What sections 6.4 and 6.5 and table 8.2 still have the parties send once the hub has ended an order. */
const lastWords = <const S extends string>(state: S): Messages<S> => ({
  C2: by('donor', state),
  C3: by('recipient', state),
  C4: by('donor', state),
  D2: by('recipient', state),
  ...reports(state),
  ...acknowledgements(state),
});

/** The order's states until the first report (table 8.1), and from then on the hub's own (table 8.3). */
const port = defineFlow({
  name: 'port',
  opens: { B1: ['ORDER_SENT'] },
  states: {
    ORDER_SENT: {
      messages: {
        ...firstAnswers('ORDER_SENT', 'ACCEPTED_ORDER'),
        B1: by('recipient relinquishing', 'ORDER_SENT'),
        C1: by('recipient', 'ORDER_SENT'),
        C3: by('recipient', 'ORDER_SENT'),
        C4: by('donor', 'CANCELLED'),
        ...reports('PENDING'),
        ...acknowledgements('ORDER_SENT'),
      },
      timers: { LAPSE: ['TERMINATED'], ...reminders('ORDER_SENT') },
      signals: coherence('ORDER_SENT'),
    },
    PART_REJECTED: {
      messages: {
        ...firstAnswers('PART_REJECTED', 'ACCEPTED_ORDER'),
        B1: by('relinquishing', 'PART_REJECTED'),
        C1: by('recipient', 'PART_REJECTED'),
        C3: by('recipient', 'PART_REJECTED'),
        C4: by('donor', 'CANCELLED'),
        ...reports('PENDING'),
        ...acknowledgements('PART_REJECTED'),
      },
      timers: { PORTTIME3: ['PART_REJECTED'], LAPSE: ['TERMINATED'], ...reminders('PART_REJECTED') },
      signals: coherence('PART_REJECTED'),
    },
    ACCEPTED_ORDER: {
      messages: { ...reports('PENDING'), ...relayed('ACCEPTED_ORDER'), ...acknowledgements('ACCEPTED_ORDER') },
      timers: { LAPSE: ['TERMINATED'], ...reminders('ACCEPTED_ORDER') },
      signals: coherence('ACCEPTED_ORDER'),
    },
    PENDING: {
      numbers: 'held',
      messages: {
        ...reports('PENDING', 'MATCH', 'UNMATCHED', 'CANCELLED'),
        ...relayed('PENDING'),
        ...firstAnswers('PENDING', 'PENDING'),
        ...acknowledgements('PENDING'),
      },
      timers: { K1K2WAIT: ['PENDING', 'UNMATCHED'], PORTING: ['ACTIVE'], ...reminders('PENDING') },
      signals: coherence('PENDING'),
    },
    UNMATCHED: {
      numbers: 'held',
      messages: {
        ...reports('PENDING'),
        ...relayed('UNMATCHED'),
        ...firstAnswers('UNMATCHED', 'UNMATCHED'),
        ...acknowledgements('UNMATCHED'),
      },
      timers: { LAPSE: ['TERMINATED'], PORTING: ['ACTIVE'], ...reminders('UNMATCHED') },
      signals: coherence('UNMATCHED'),
    },
    MATCH: { numbers: 'held', timers: { RELEASE: ['BROADCAST'] } },
    BROADCAST: {
      numbers: 'held',
      messages: { ...relayed('BROADCAST'), ...reports('PENDING'), ...acknowledgements('BROADCAST', 'ACTIVE_PENDING') },
      timers: { PORTING: ['ACTIVE'], ...reminders('BROADCAST', 'ACTIVE_PENDING') },
      signals: { SET_ENDED: ['BROADCAST'], SET_OVERDUE: ['BROADCAST'] },
    },
    ACTIVE_PENDING: {
      numbers: 'held',
      messages: { ...relayed('ACTIVE_PENDING'), ...reports('PENDING'), ...acknowledgements('ACTIVE_PENDING') },
      timers: { PORTING: ['ACTIVE'] },
      signals: { SET_ENDED: ['ACTIVE_PENDING'], SET_OVERDUE: ['ACTIVE_PENDING'] },
    },
    ACTIVE: { messages: { L1: by('donor', 'ACTIVE'), ...acknowledgements('ACTIVE') }, timers: reminders('ACTIVE') },
    // A Porting ID is an operator, a day and a number, so a new order on the same day has the old one's.
    CANCELLED: {
      messages: {
        B1: by('recipient', 'ORDER_SENT'),
        C1: by('recipient', 'ORDER_SENT'),
        L1: by('donor', 'CANCELLED'),
        ...lastWords('CANCELLED'),
      },
      timers: reminders('CANCELLED'),
    },
    TERMINATED: {
      messages: {
        B1: by('recipient', 'ORDER_SENT'),
        B2: by('donor initialDonor', 'TERMINATED'),
        ...lastWords('TERMINATED'),
      },
      timers: reminders('TERMINATED'),
    },
  },
});

const inquiry = defineFlow({
  name: 'inquiry',
  opens: { A1: ['INQUIRY_SENT'] },
  states: {
    INQUIRY_SENT: {
      awaits: 'donor',
      messages: { A1: by('recipient', 'INQUIRY_SENT'), A2: by('donor', 'ANSWERED') },
      timers: { T3: ['UNANSWERED'] },
    },
    UNANSWERED: { messages: { A2: by('donor', 'ANSWERED') } },
    ANSWERED: { messages: { A2: by('donor', 'ANSWERED') } },
  },
});

/** A record that needs no matching, on its way to being active. */
const announced = {
  BROADCAST: {
    numbers: 'held',
    messages: { K4: by(ANYONE, 'BROADCAST', 'ACTIVE_PENDING') },
    timers: { PORTING: ['ACTIVE'], ...reminders('BROADCAST', 'ACTIVE_PENDING') },
  },
  ACTIVE_PENDING: { numbers: 'held', messages: { K4: by(ANYONE, 'ACTIVE_PENDING') }, timers: { PORTING: ['ACTIVE'] } },
} as const;

const transfer = defineFlow({
  name: 'transfer',
  opens: { K3: ['BROADCAST'] },
  states: { ...announced, ACTIVE: { messages: { K4: by(ANYONE, 'ACTIVE') }, timers: reminders('ACTIVE') } },
});

const renumbering = defineFlow({
  name: 'renumbering',
  opens: { P5: ['BROADCAST'] },
  states: {
    ...announced,
    ACTIVE: {
      numbers: 'held',
      messages: { K4: by(ANYONE, 'ACTIVE') },
      timers: { TERMINATION: ['RENUMBERED'], ...reminders('ACTIVE') },
    },
    RENUMBERED: {
      messages: { K4: by(ANYONE, 'RENUMBERED'), Q5: by(ANYONE, 'RENUMBERED') },
      timers: reminders('RENUMBERED'),
    },
  },
});

const disconnection = defineFlow({
  name: 'disconnection',
  opens: { Q1: ['DISCONNECTED'] },
  // It keeps nobody from the numbers, but its write to the register must not cross another's.
  states: { DISCONNECTED: { numbers: 'awaited', messages: { Q1: by('recipient', 'DISCONNECTED') } } },
});

const removal = defineFlow({
  name: 'removal',
  opens: { Q2: ['REMOVAL_PENDING'] },
  states: {
    REMOVAL_PENDING: { numbers: 'held', timers: { TERMINATION: ['REMOVED'] } },
    REMOVED: { messages: { Q5: by(ANYONE, 'REMOVED') }, timers: reminders('REMOVED') },
  },
});

const copy = defineFlow({
  name: 'copy',
  opens: { P10: ['COPY_REQUESTED'] },
  states: { COPY_REQUESTED: { signals: { COPIED: ['COPY_READY'] } }, COPY_READY: {} },
});

/** One message, and at most its answer. One that its receiver finds faulty is sent again (section 6.11). */
const notice = defineFlow({
  name: 'notice',
  isMinor: true,
  opens: { K9: ['RELAYED'], P5: ['RELAYED'], Z1: ['RELAYED', 'NOTED'], P3: ['ANSWERED'] },
  states: {
    RELAYED: { messages: { K9: by('sender', 'RELAYED'), P5: by('sender', 'RELAYED') } },
    NOTED: {},
    ANSWERED: {},
  },
});

export const flows: readonly Flow[] = [port, inquiry, disconnection, removal, renumbering, transfer, copy, notice];
