import { basename } from 'node:path';
import { networkIn, numberIn } from '../../../shared/porting/mx/takeover/number-row.ts';
import type { RowOutcome } from '../../../shared/porting/mx/takeover/rows.ts';
import { figure, type Api } from '../../api.ts';
import { Counts, sendBatch, type Options, type Tally } from './batches.ts';
import type { Batch } from './sorted-rows.ts';

const IN_FLIGHT = 3;

const REMARKS: Record<NonNullable<RowOutcome['remark']>, string> = {
  'outside-plan': 'Not in the numbering plan',
  'on-assignee-network': "On their assignee's network, so not counted as ported",
};

/** Sends batches of numbers, a few at a time, and counts their outcomes. */
export class Loader {
  readonly #admin: Api;
  readonly #paths: readonly string[];
  readonly #source: string;
  readonly #tally: Tally;
  readonly #options: Options;
  readonly #networks = new Counts();
  readonly #remarks = new Counts<keyof typeof REMARKS>();
  readonly #flights: { readonly batch: Batch; readonly outcomes: Promise<RowOutcome[]> }[] = [];

  constructor(admin: Api, paths: readonly string[], tally: Tally, options: Options) {
    this.#admin = admin;
    this.#paths = paths;
    this.#source = basename(paths[0]!) + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');
    this.#tally = tally;
    this.#options = options;
  }

  /** Finds a wrong token or a missing plan before minutes of reading. */
  async check(): Promise<void> {
    await sendBatch(this.#admin, 'numbers', this.#source, [], { dryRun: true });
  }

  async send(batch: Batch): Promise<void> {
    const before = this.#flights.at(-1)?.batch.rows.at(-1);
    // Two rows for one number must reach the hub one after the other, for it to compare them.
    await this.land(before?.startsWith(numberIn(batch.rows[0]!)) ? 0 : IN_FLIGHT - 1);
    const outcomes = sendBatch(this.#admin, 'numbers', this.#source, batch.rows, this.#options);
    // A failure is thrown when its batch lands.
    outcomes.catch(() => undefined);
    this.#flights.push({ batch, outcomes });
  }

  /** Waits until no more than `left` batches are under way. */
  async land(left = 0): Promise<void> {
    while (this.#flights.length > left) {
      const { batch, outcomes } = this.#flights.shift()!;
      (await outcomes).forEach((result, index) => {
        const row = batch.rows[index]!;
        if (result.outcome === 'refused')
          return this.#tally.add(this.#paths[batch.files[index]!]!, batch.lines[index]!, numberIn(row), result);
        this.#tally.count(result);
        this.#networks.add(networkIn(row));
        if (result.remark) this.#remarks.add(result.remark);
      });
    }
  }

  print(): void {
    this.#tally.print('numbers');
    for (const code of this.#networks.names) console.log(`  RCR ${code}: ${figure(this.#networks.of(code))}`);
    for (const remark of this.#remarks.names) console.log(`${REMARKS[remark]}: ${figure(this.#remarks.of(remark))}`);
  }
}
