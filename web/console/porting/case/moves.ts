import type { Case, Flow, Profile } from '../api.ts';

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
