import { hash } from 'node:crypto';
import { scan, take } from '../platform/store/scan.ts';
import { put, type Store, type Write } from '../platform/store/store.ts';
import type { PastSelection } from './rules/selection.ts';
import { DEVICES } from './service.ts';

export const FEED_AREA = `${DEVICES}.feed`;
const PREFIX = 'selection#';

/**
 * Notes that a CNO has been sent the inserts that a selection chose, so that it gets their removals.
 * @param job the kind of job that sent them. Each runs in order, so its note only moves forward
 */
export const selectionUsed = (abbreviation: string, job: string, used: PastSelection): Write =>
  put(
    { pk: `${FEED_AREA}#${abbreviation}`, sk: `${PREFIX}${job}#${hash('sha256', JSON.stringify(used.selection))}` },
    used,
  );

export const pastSelections = async (store: Store, abbreviation: string): Promise<PastSelection[]> =>
  (await take(scan<PastSelection>(store, { pk: `${FEED_AREA}#${abbreviation}`, prefix: PREFIX }))).map(
    ({ data }) => data,
  );
