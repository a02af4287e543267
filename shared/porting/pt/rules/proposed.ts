import type { Instant } from '../../../platform/time/instant.ts';
import type { Fields } from '../wire/parameters.ts';
import { instantIn } from '../wire/times.ts';

export const WINDOWS = ['DataHoraPortacao1', 'DataHoraPortacao2', 'DataHoraPortacao3'] as const;

/** A request's windows in order of time, which need not be the order of their parameters (section 4, T4). */
export const proposedIn = (request: Fields): { name: (typeof WINDOWS)[number]; at: Instant }[] =>
  WINDOWS.map((name) => ({ name, at: instantIn(request[name]!)! })).sort((a, b) => a.at - b.at);
