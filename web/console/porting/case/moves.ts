import type { Case, Flow, Profile, Range } from '../api.ts';

type Standing = Pick<Case, 'process' | 'state' | 'parties' | 'confirmations' | 'moves'>;

/** The role of whoever confirms a broadcast, party to its case or not. */
const ANYONE = 'anyone';

export const flowOf = ({ flows }: Profile, { process }: Standing): Flow | undefined =>
  flows.find(({ name }) => name === process);

export const rowOf = (profile: Profile, current: Standing): Flow['states'][string] =>
  flowOf(profile, current)?.states[current.state] ?? {};

/** The messages that a participant may send in the case's state: what is due first, and what undoes something last. */
export function answersTo(profile: Profile, current: Standing, participant: string | undefined): string[] {
  if (participant === undefined) return [];
  const { messages = {} } = rowOf(profile, current);
  const owes = (type: string): boolean =>
    current.confirmations?.[type]?.some(({ party, at }) => party === participant && !at) ?? false;
  const byRole = (current.moves ?? Object.keys(messages)).filter((type) =>
    messages[type]?.from.some((role) => current.parties[role] === participant),
  );
  return [...Object.keys(messages).filter(owes), ...byRole].sort(
    (one, other) => Number(profile.forms[one]?.grave ?? 0) - Number(profile.forms[other]?.grave ?? 0),
  );
}

/** The messages with which a participant opens a case. */
export const openers = ({ flows, forms }: Profile): string[] =>
  [...new Set(flows.flatMap(({ opens }) => Object.keys(opens)))].filter((type) => type in forms);

/** The messages that answer one of the mailbox. */
export const repliesTo = ({ forms }: Profile, type: string): string[] =>
  Object.keys(forms).filter((reply) => forms[reply]!.answers?.includes(type));

export const isConfirmation = ({ flows }: Profile, type: string): boolean =>
  flows.some(({ states }) => Object.values(states).some(({ messages }) => messages?.[type]?.from.includes(ANYONE)));

/** The message that confirms a broadcast, if it asks for one. */
export const confirmationOf = (profile: Profile, type: string): string | undefined =>
  repliesTo(profile, type).find((reply) => isConfirmation(profile, reply));

/** The numbers that went on after the donor's rejection was judged, by the reviewer or by a timer. Undefined until then. */
export function leftByReview(profile: Profile, current: Case): readonly Range[] | undefined {
  const { history, numbers } = current;
  const step = history.find(({ event }, index) => {
    const { signals, timers = {} } = rowOf(profile, { ...current, state: history[index - 1]?.state ?? '' });
    return signals?.review && (event === 'review' || event in timers);
  });
  return step && (profile.labels.states[step.state]?.tone === 'bad' ? [] : numbers);
}
