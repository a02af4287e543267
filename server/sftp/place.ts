import { posix } from 'node:path';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Place } from '../../shared/platform/tree.ts';
import { LIMITS } from './limits.ts';

/** A client starts at the top of its tree, where `..` leads nowhere. */
export function placeOf(path: string): Place {
  if (path.length > LIMITS.pathLength) throw new Problem(400, `A path has at most ${LIMITS.pathLength} characters.`);
  return posix.normalize(`/${path}`).split('/').filter(Boolean);
}

export const pathOf = (place: Place): string => `/${place.join('/')}`;
