import type { LogEntry } from '../case-log.ts';
import { HUB } from '../case.ts';
import { addTo, type Figure, type Figures, type Tally } from './tally.ts';

// What a country's rules count for the regulator's report.

export const oneEach = (names: readonly Figure[]): Figures => Object.fromEntries(names.map((name) => [name, 1]));

/** A provider that only changes its network is on both sides, so the two are kept apart. */
export const portDone = (recipient: string, donor: string, numbers: number, onTime: boolean): Tally[] => [
  { [recipient]: { portsWon: 1, numbersWon: numbers, portsOnTime: onTime ? 1 : 0, ...oneEach([`from:${donor}`]) } },
  { [donor]: { portsLost: 1, numbersLost: numbers, ...oneEach([`to:${recipient}`]) } },
];

/** @param rejections the codes that it gave, if it refused */
export const donorAnswered = (donor: string, seconds: number, rejections: readonly string[] = []): Tally[] => [
  {
    [donor]: {
      answers: 1,
      answerSeconds: seconds,
      longestAnswerSeconds: seconds,
      ...oneEach(rejections.map((code) => `rejected:${code}` as const)),
    },
  },
];

export const deadlineMissed = (timer: string, ...parties: readonly string[]): Tally[] =>
  parties.map((party) => ({ [party]: oneEach([`missed:${timer}`]) }));

export const messageRefused = (sender: string, reason: string): Tally[] => [
  { [sender]: oneEach([`refused:${reason}`]) },
];

/** A decision's `measures`. */
export function counting(...figures: readonly (readonly Tally[])[]): { figures: Tally } {
  const sum: Tally = {};
  for (const tally of figures.flat()) addTo(sum, tally);
  return { figures: sum };
}

/** The figures of an entry whose rule did its own `counting`. A refusal counts by itself. */
export const countedIn = ({ actor, outcome, reason, measures }: LogEntry): Tally[] => [
  ...(outcome === 'refused' && reason && actor !== HUB ? messageRefused(actor, reason) : []),
  ...(measures?.figures ? [measures.figures as Tally] : []),
];
