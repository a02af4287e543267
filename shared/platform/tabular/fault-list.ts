import { MAX_LISTED_FAULTS, TableError, type Fault } from './table-error.ts';

/** Gathers faults so that one attempt reports many. It keeps those on the lowest lines and counts the rest. */
export class FaultList {
  readonly #first: Required<Fault>[] = [];
  #count = 0;

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  add(line: number, cause: string): void {
    this.#count += 1;
    this.#first.splice(this.#first.findLastIndex((fault) => fault.line <= line) + 1, 0, { line, cause });
    if (this.#first.length > MAX_LISTED_FAULTS) this.#first.pop();
  }

  throwIfAny(): void {
    if (this.#count > 0) throw new TableError(this.#first, this.#count);
  }
}
