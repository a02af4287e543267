import { readFile } from 'node:fs/promises';
import { TableError } from '../../../shared/platform/tabular/table-error.ts';
import {
  MAX_TABLE_BYTES,
  readTakeOverTable,
  type TakeOverTable,
} from '../../../shared/porting/mx/takeover/read-tables.ts';
import { BATCH_ROWS, numbersInPorts } from '../../../shared/porting/mx/takeover/rows.ts';
import { MAX_NUMBERS } from '../../../shared/porting/mx/wire/fields.ts';
import { CommandError, figure, findHub, sizeOf } from '../../api.ts';
import { progressBar } from '../../progress.ts';
import { Counts, sendBatch, Tally, type Options } from './batches.ts';

type Entry = TakeOverTable['rows'][number];

const numbersOf = ({ row }: Entry): number => ('numbers' in row ? numbersInPorts([row]) : 0);
const nameOf = ({ row }: Entry): string =>
  'portId' in row ? row.portId : 'code' in row ? row.code : `${row.ida} with ${row.cr}`;
const groupOf = ({ row }: Entry): string =>
  'portId' in row ? `${row.state} for ${row.execution}` : 'kind' in row ? row.kind : `CR ${row.cr}`;

function* batchesOf({ subject, rows }: TakeOverTable): Generator<Entry[]> {
  let [batch, numbers]: [Entry[], number] = [[], 0];
  for (const entry of rows) {
    if (batch.length === BATCH_ROWS[subject] || numbers + numbersOf(entry) > MAX_NUMBERS) {
      yield batch;
      [batch, numbers] = [[], 0];
    }
    batch.push(entry);
    numbers += numbersOf(entry);
  }
  yield batch;
}

async function readTable(path: string): Promise<TakeOverTable> {
  if ((await sizeOf(path)) > MAX_TABLE_BYTES)
    throw new CommandError(`${path} has over ${figure(MAX_TABLE_BYTES)} bytes. Split it, and import each part.`);
  try {
    return await readTakeOverTable(await readFile(path));
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    throw new CommandError(`${path} was not imported, and nothing has changed.\n${error.message}`);
  }
}

/** `portico mx take-over`. */
export async function importTable(path: string, options: Options): Promise<void> {
  const table = await readTable(path);
  const admin = await findHub(options.data);
  const [tally, groups, numbers, progress] = [new Tally(options), new Counts(), new Counts(), progressBar()];
  let done = 0;
  try {
    for (const batch of batchesOf(table)) {
      progress.show(done / table.rows.length, 'Importing');
      const outcomes = await sendBatch(
        admin,
        table.subject,
        path,
        batch.map(({ row }) => row),
        options,
      );
      for (const [index, entry] of batch.entries()) {
        tally.add(path, entry.line, nameOf(entry), outcomes[index]!);
        if (outcomes[index]!.outcome === 'refused') continue;
        groups.add(groupOf(entry));
        numbers.add(groupOf(entry), numbersOf(entry));
      }
      done += batch.length;
    }
    progress.show(1, 'Importing');
  } finally {
    progress.stop();
  }
  tally.print(table.subject);
  for (const group of groups.names) {
    const held = table.subject === 'ports' ? ` (numbers: ${figure(numbers.of(group))})` : '';
    console.log(`  ${group}: ${figure(groups.of(group))}${held}`);
  }
  if (table.subject === 'participants' && !options.dryRun)
    console.log('Each new participant gets its secret from POST /mx/participants/{code}/secret.');
  tally.end();
}
