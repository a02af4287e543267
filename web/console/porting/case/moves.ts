import type { Case, Flow, Profile, Range } from '../api.ts';

type Standing = Pick<Case, 'process' | 'state' | 'parties'>;

export const flowOf = ({ flows }: Profile, { process }: Standing): Flow | undefined =>
  flows.find(({ name }) => name === process);

export const rowOf = (profile: Profile, current: Standing): Flow['states'][string] =>
  flowOf(profile, current)?.states[current.state] ?? {};

/** The messages that a participant may send in the case's state, with those that undo something last. */
export const answersTo = (profile: Profile, current: Standing, participant: string | undefined): string[] =>
  Object.entries(rowOf(profile, current).messages ?? {})
    .filter(([, { from }]) => participant !== undefined && from.some((role) => current.parties[role] === participant))
    .map(([type]) => type)
    .sort((one, other) => Number(profile.forms[one]?.grave ?? 0) - Number(profile.forms[other]?.grave ?? 0));

/** The messages with which a participant opens a case. */
export const openers = ({ flows, forms }: Profile): string[] =>
  flows.flatMap(({ opens }) => Object.keys(opens)).filter((type) => type in forms);

/** The numbers that went on after the donor's rejection was judged, by the reviewer or by a timer. Undefined until then. */
export function leftByReview(profile: Profile, current: Case): readonly Range[] | undefined {
  const { history, numbers } = current;
  const step = history.find(({ event }, index) => {
    const { signals, timers = {} } = rowOf(profile, { ...current, state: history[index - 1]?.state ?? '' });
    return signals?.review && (event === 'review' || event in timers);
  });
  return step && (profile.labels.states[step.state]?.tone === 'bad' ? [] : numbers);
}
