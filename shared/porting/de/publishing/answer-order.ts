import { posix } from 'node:path';
import type { Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { HomeFile, HomeId } from '../exchange/home-files.ts';
import { DE } from '../service.ts';

export const ANSWER = 'answer';

export interface Asked {
  readonly home: HomeId;
  readonly request: HomeFile;
}

/** Commits with a request's file, so none is read before its upload has ended (section 4.4.1). */
export const answerOrder = (home: HomeId, request: HomeFile): Write =>
  schedule({ service: DE, lane: 'hub', at: request.at, kind: ANSWER, id: posix.basename(request.path) }, {
    home,
    request,
  } satisfies Asked);
