import { basename } from 'node:path';
import type { RowOutcome, Subject } from '../../../shared/porting/mx/takeover/rows.ts';
import { CommandError, counted, figure, type Api } from '../../api.ts';

export interface Options {
  readonly data?: string;
  readonly dryRun?: boolean;
}

export async function sendBatch(
  admin: Api,
  subject: Subject,
  path: string,
  rows: readonly unknown[],
  { dryRun }: Options,
): Promise<RowOutcome[]> {
  const body = { source: basename(path), dryRun, rows };
  return (await admin.call<{ outcomes: RowOutcome[] }>('POST', `/mx/take-over/${subject}`, body)).outcomes;
}

/** Counts by name, for reconciling. */
export class Counts<K extends string = string> {
  readonly #counts = new Map<K, number>();

  add(name: K, count = 1): void {
    this.#counts.set(name, this.of(name) + count);
  }

  of(name: K): number {
    return this.#counts.get(name) ?? 0;
  }

  get total(): number {
    return [...this.#counts.values()].reduce((sum, count) => sum + count, 0);
  }

  get names(): K[] {
    return [...this.#counts.keys()].sort();
  }
}

/** What became of the rows of one run. A refused row is reported at once, so that none is kept in memory. */
export class Tally {
  readonly #outcomes = new Counts<RowOutcome['outcome']>();
  readonly #dryRun: boolean;

  constructor({ dryRun = false }: Options) {
    this.#dryRun = dryRun;
  }

  /** @param what the row's number or id, which finds it in a file that is one long line */
  add(path: string, line: number, what: string | undefined, result: RowOutcome): void {
    this.count(result);
    if (result.outcome === 'refused') console.log(`${path}:${line}: ${what ? `${what}: ` : ''}${result.cause}`);
  }

  count({ outcome }: RowOutcome): void {
    this.#outcomes.add(outcome);
  }

  print(subject: Subject): void {
    const count = (outcome: RowOutcome['outcome']): string => figure(this.#outcomes.of(outcome));
    const superseded = subject === 'numbers' ? `${count('superseded')} moved since, ` : '';
    console.log(
      `Read ${counted(this.#outcomes.total, subject.slice(0, -1))}: ${count('imported')} ${this.#dryRun ? 'to import' : 'imported'}, ` +
        `${count('unchanged')} already here, ${superseded}${count('refused')} refused.`,
    );
  }

  /** @throws CommandError if anything was refused */
  end(unreadFiles = 0): void {
    if (this.#dryRun) console.log('This was a dry run. Nothing has changed.');
    const refused = this.#outcomes.of('refused');
    if (refused + unreadFiles === 0) return;
    const files = unreadFiles > 0 ? ` Files at fault: ${unreadFiles}.` : '';
    throw new CommandError(`Rows refused: ${figure(refused)}.${files} Correct them, and run the command again.`);
  }
}
