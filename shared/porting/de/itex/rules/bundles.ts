import type { FileType } from '../wire/file-names.ts';

/** Records that may not be parted: a bracket's, or a single one. */
export interface Parcel {
  readonly type: FileType;
  readonly records: readonly string[];
  /** The ids of the orders that it places, and of those that it cancels. */
  readonly places?: readonly string[];
  readonly cancels?: readonly string[];
}

const MOST_RECORDS = 998;
/** In the armour of a much larger file, the letters UNZ could hardly be avoided. */
const MOST_BYTES = 128 * 1024;

/** Section 3.1.2: those of the waiting parcels that make the next file. Each type keeps its order. */
export function firstFileOf<P extends Parcel>(waiting: readonly P[]): P[] {
  const chosen: P[] = [];
  let [records, bytes] = [0, 0];
  for (const parcel of waiting.filter(({ type }) => type === waiting[0]!.type)) {
    records += parcel.records.length;
    bytes += parcel.records.join('').length;
    const cancelsChosen = chosen.some(({ places }) => places?.some((id) => parcel.cancels?.includes(id)));
    if (chosen.length > 0 && (records > MOST_RECORDS || bytes > MOST_BYTES || cancelsChosen)) break;
    chosen.push(parcel);
  }
  return chosen;
}
