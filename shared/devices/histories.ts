import { chunksOf, mapInParallel } from '../platform/batches.ts';
import { MAX_TRANSACTION_BYTES, MAX_WRITES } from '../platform/store/limits.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { allShards, scan, scanMerged, scanPages, shardOf, sortable } from '../platform/store/scan.ts';
import { put, unchanged, type Key, type Page, type Row, type Store, type Write } from '../platform/store/store.ts';
import { entryOf, entryText, type Change, type Entry } from './entry.ts';
import { evolve, type Instance } from './rules/instances.ts';
import { DEVICES, TAC_DIGITS, tacOf } from './service.ts';

// Each IMEI and each TAC has one row of text. Its first line is the last batch applied, and each other is an entry.
// When a row has grown long its entries move to the archive. Those that make the live instances stay as well, and the
// first line then ends with `+` and their count.

export const HISTORY_AREA = `${DEVICES}.history`;
const TACS_IN_USE = `${HISTORY_AREA}#in-use`;
const tacShard = (shard: number): string => `${HISTORY_AREA}#tacs#${shard}`;
const imeisUnder = (tac: string): string => `${HISTORY_AREA}#${tac}`;
const archiveOf = (subject: string): string => `${HISTORY_AREA}#archive#${subject}`;

const RECENT_ENTRIES = 32;
const ENTRIES_AN_ARCHIVE_ROW = 250;

export type HistoryRow = Row<string> | undefined;

const keyOf = (subject: string): Key<string> =>
  subject.length === TAC_DIGITS
    ? { pk: tacShard(shardOf(subject)), sk: subject }
    : { pk: imeisUnder(tacOf(subject)), sk: subject.slice(TAC_DIGITS) };

/** @param through the last batch to count */
export function instancesIn(text: string | undefined, through = Infinity): readonly Instance[] {
  let instances: readonly Instance[] = [];
  for (let at = text?.indexOf('\n') ?? -1; at >= 0;) {
    const end = text!.indexOf('\n', at + 1);
    const entry = entryOf(end < 0 ? text! : text!.slice(0, end), at + 1);
    if (entry.batch <= through) instances = evolve(instances, entry);
    at = end;
  }
  return instances;
}

function partsOf(text: string): { recent: string[]; isArchived: boolean } {
  const [first = '', ...lines] = text.split('\n');
  const kept = first.split('+')[1];
  return { recent: lines.slice(Number(kept ?? 0)), isArchived: kept !== undefined };
}

/** None if the row has the batch already. */
function writesOf(subject: string, row: HistoryRow, batch: number, added: string): Write[] {
  if (row && parseInt(row.data) >= batch) return [];
  const text = batch + (row?.data.replace(/^\d+/, '') ?? '') + added;
  // No entry is this short.
  const { recent } = text.length > RECENT_ENTRIES * 30 ? partsOf(text) : { recent: [] };
  if (recent.length <= RECENT_ENTRIES) return [put(keyOf(subject), text, unchanged(row))];
  const live = instancesIn(text).flatMap(({ insert, ageing }) => (ageing ? [insert, ageing] : [insert]));
  return [
    put(keyOf(subject), [`${batch}+${live.length}`, ...live.map(entryText)].join('\n'), unchanged(row)),
    ...chunksOf(recent, ENTRIES_AN_ARCHIVE_ROW).map((lines, index) =>
      put({ pk: archiveOf(subject), sk: `${sortable(batch)}#${index}` }, lines.join('\n')),
    ),
  ];
}

/** Writes that must commit together, and whose rows they are. */
interface Group {
  readonly subjects: string[];
  readonly writes: Write[];
}

/** Joins groups for as long as a transaction has room. */
function transactionsOf(groups: readonly Group[]): Group[] {
  const transactions: Group[] = [];
  let room = 0;
  for (const { subjects, writes } of groups) {
    // Escaped in JSON, a text takes twice its length at most.
    const bytes = writes.reduce((sum, write) => sum + 200 + 2 * (write as { data: string }).data.length, 0);
    if ((room -= bytes) < 0 || transactions.at(-1)!.writes.length + writes.length > MAX_WRITES) {
      transactions.push({ subjects: [], writes: [] });
      room = MAX_TRANSACTION_BYTES - bytes;
    }
    transactions.at(-1)!.subjects.push(...subjects);
    transactions.at(-1)!.writes.push(...writes);
  }
  return transactions;
}

/** What has happened to each IMEI and TAC. Only the ledger changes it. */
export class Histories {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  rowOf(subject: string): Promise<HistoryRow> {
    return this.#store.get(keyOf(subject));
  }

  async rowsOf(subjects: Iterable<string>): Promise<Map<string, HistoryRow>> {
    const wanted = [...new Set(subjects)];
    const rows = await this.#store.getMany(wanted.map(keyOf));
    return new Map(wanted.map((subject, index) => [subject, rows[index]]));
  }

  /** A subject's last entries, oldest first. */
  async entriesOf(subject: string, row: HistoryRow, most: number): Promise<Entry[]> {
    const { recent, isArchived } = partsOf(row?.data ?? '');
    const to = `${sortable(parseInt(row?.data ?? '0'))}$`;
    const query = { pk: archiveOf(subject), to, descending: true, limit: 10 };
    for await (const { data } of isArchived ? scan<string>(this.#store, query) : []) {
      if (recent.unshift(...data.split('\n')) >= most) break;
    }
    return recent.slice(-most).map((line) => entryOf(line));
  }

  /**
   * Adds a batch's entries. It is safe to repeat, and for several to do at once.
   * @param known rows that the caller has just read
   */
  async apply(batch: number, changes: readonly Change[], known?: ReadonlyMap<string, HistoryRow>): Promise<void> {
    const added = new Map<string, string>();
    for (const { subject, entry } of changes) added.set(subject, `${added.get(subject) ?? ''}\n${entryText(entry)}`);
    const groupsOf = (subjects: Iterable<string>, rows: ReadonlyMap<string, HistoryRow>): Group[] =>
      Array.from(subjects, (subject) => ({
        subjects: [subject],
        writes: writesOf(subject, rows.get(subject), batch, added.get(subject)!),
      })).filter(({ writes }) => writes.length > 0);

    const rows = known ?? (await this.rowsOf(added.keys()));
    await this.#listTacs([...added.keys()].filter((subject) => subject.length > TAC_DIGITS && !rows.get(subject)));
    await mapInParallel(transactionsOf(groupsOf(added.keys(), rows)), 32, ({ subjects, writes }) => {
      let tries = 0;
      return retryOnConflict(async () => {
        const left =
          tries++ === 0 ? writes : groupsOf(subjects, await this.rowsOf(subjects)).flatMap((group) => group.writes);
        await this.#store.write(left);
      });
    });
  }

  /** The rows of the TACs after one, in order. */
  async *tacs(after?: string): AsyncGenerator<[tac: string, text: string]> {
    for await (const { key, data } of scanMerged<string>(this.#store, allShards.map(tacShard), { after, limit: 1000 }))
      yield [key.sk, data];
  }

  /** The rows of the IMEIs after one, in order, a page of one TAC at a time. Each page has the TAC's own row too. */
  async *imeis(after = ''): AsyncGenerator<{ tac: string; tacRow: HistoryRow; rows: readonly Row<string>[] }> {
    const [store, begun] = [this.#store, tacOf(after)];
    for await (const listed of scanPages(store, { pk: TACS_IN_USE, from: begun || undefined, limit: 16 })) {
      const tacs = listed.map(({ key }) => key.sk);
      // Most TACs have few IMEIs, so their first pages are read together.
      const first = (tac: string): Promise<Page<string>> =>
        store.query({ pk: imeisUnder(tac), after: tac === begun ? after.slice(TAC_DIGITS) : undefined, limit: 20 });
      const [tacRows, pages] = await Promise.all([this.rowsOf(tacs), Promise.all(tacs.map(first))]);
      for (const [index, tac] of tacs.entries()) {
        const [{ rows, next }, tacRow] = [pages[index]!, tacRows.get(tac)];
        yield { tac, tacRow, rows };
        if (next === undefined) continue;
        for await (const more of scanPages<string>(store, { pk: imeisUnder(tac), after: next, limit: 500 }))
          yield { tac, tacRow, rows: more };
      }
    }
  }

  /** A TAC is listed before its IMEIs are written, so that none can be missing from a walk. */
  async #listTacs(imeis: readonly string[]): Promise<void> {
    const keys = [...new Set(imeis.map(tacOf))].map((sk) => ({ pk: TACS_IN_USE, sk }));
    const listed = await this.#store.getMany(keys);
    const writes = keys.filter((_, index) => !listed[index]).map((key) => put(key, null));
    await mapInParallel(chunksOf(writes, MAX_WRITES), 32, (chunk) => retryOnConflict(() => this.#store.write(chunk)));
  }
}
