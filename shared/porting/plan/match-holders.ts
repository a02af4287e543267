import type * as z from 'zod';
import { FaultList } from '../../platform/tabular/fault-list.ts';
import { foldName } from '../../platform/tabular/fold-name.ts';
import type { Participant } from '../reference/participants.ts';

export interface Matching {
  /** No participant may have it. */
  readonly hubCode?: string;
  /** What a holder that is created is given. Without it, none is. */
  readonly newHolder?: Pick<Participant, 'kind'>;
}

// Made-up codes start far from the low numbers that real operators have.
const FIRST_MADE_UP_CODE = 601;
const paddings = (digits: string): string[] => [0, 1, 2, 3, 4].map((zeros) => '0'.repeat(zeros) + digits);
const REMEDY = 'Add it as a participant, or import with --create-participants.';

/** Matches the holders that a file names to participants, and notes those that have to be created. */
export class HolderMatcher {
  readonly created: Participant[] = [];
  readonly #faults = new FaultList();
  readonly #byCode: Map<string, Participant>;
  readonly #byName: Map<string, Participant[]>;
  readonly #hubCode?: string;
  readonly #newHolder: Matching['newHolder'];
  /** Of a made-up code. */
  #digits = 3;

  constructor(participants: readonly Participant[], { hubCode, newHolder }: Matching) {
    this.#byCode = new Map();
    this.#byName = new Map();
    this.#hubCode = hubCode;
    this.#newHolder = newHolder;
    for (const participant of participants) this.#remember(participant);
  }

  /**
   * For a file that names each holder by its code or by its name. Digits alone are a code, with any leading zeros that a
   * spreadsheet dropped. Those come first, so that no made-up code takes one.
   */
  codesOfAll(rows: readonly { holder: string; line: number }[], codeSchema: z.ZodString): Map<string, string> {
    const madeUp = paddings(String(FIRST_MADE_UP_CODE)).find((one) => codeSchema.safeParse(one).success);
    this.#digits = madeUp?.length ?? 3;
    const lines = new Map<string, number>();
    for (const { holder, line } of rows) lines.set(holder, Math.min(line, lines.get(holder) ?? line));
    const isDigits = (text: string): boolean => /^\d+$/.test(text);
    const codes = new Map<string, string>();
    for (const [holder, line] of [...lines].filter(([text]) => isDigits(text))) {
      const padded = paddings(holder);
      const code =
        padded.find((one) => this.#byCode.has(one)) ?? padded.find((one) => codeSchema.safeParse(one).success);
      if (code === undefined) this.#faults.add(line, `holder ${holder} is no participant's code, and cannot be one.`);
      else if (!this.#byCode.has(code)) this.requireCode(code, `Participant ${code}`, line);
      codes.set(holder, code ?? '');
    }
    for (const [holder, line] of [...lines].filter(([text]) => !isDigits(text))) {
      const code = [holder, holder.toUpperCase()].find((one) => this.#byCode.has(one));
      // Where a code is more than digits, as Germany's D123, none can be made up, and no name is taken for one.
      if (code ?? madeUp ?? this.#byName.has(foldName(holder)))
        codes.set(holder, code ?? this.codeOfName(holder, line));
      else if (codeSchema.safeParse(holder.toUpperCase()).success) {
        this.requireCode(holder.toUpperCase(), `Participant ${holder.toUpperCase()}`, line);
        codes.set(holder, holder.toUpperCase());
      } else this.#faults.add(line, `holder ${holder} is no participant's name or code, and cannot be a code.`);
    }
    return codes;
  }

  /** A row of the regulator's list of operators, which gives a name its real code. */
  addOperator(name: string, given: string, line: number): void {
    const namesake = this.#byName.get(foldName(name))?.find(({ code }) => code !== given);
    const owner = this.#byCode.get(given);
    if (namesake)
      this.#faults.add(line, `${name} has the code ${given} here, and already has ${namesake.code}. Keep one.`);
    else if (!owner) this.requireCode(given, name, line);
    else if (foldName(owner.name) !== foldName(name)) {
      this.#faults.add(line, `The code ${given} is ${name} here, and is already ${owner.name}. Correct one of them.`);
    }
  }

  /** Finds each holder that had a made-up code its code now. Gives those that changed, old to new. */
  recode(madeUp: readonly Participant[]): Record<string, string> {
    const isFree = ({ name, code }: Participant): boolean =>
      !this.#byName.has(foldName(name)) && !this.#byCode.has(code);
    for (const participant of madeUp.filter(isFree)) this.#remember(participant);
    const pairs = madeUp.map(({ code, name }) => [code, this.codeOfName(name, 0)] as const);
    return Object.fromEntries(pairs.filter(([before, after]) => before !== after));
  }

  /** @throws TableError if any holder could not be matched */
  finish(): void {
    this.#faults.throwIfAny();
  }

  codeOfName(name: string, line: number): string {
    const [match, other] = this.#byName.get(foldName(name)) ?? [];
    if (match && other)
      this.#faults.add(line, `${name} is the name of both ${match.code} and ${other.code}. Rename one.`);
    if (match) return match.code;
    const code = this.#newHolder ? this.#unusedCode() : undefined;
    if (code) this.#create({ code, name, madeUp: true });
    else
      this.#faults.add(
        line,
        this.#newHolder ? `No code is left for ${name}.` : `No participant is named ${name}. ${REMEDY}`,
      );
    return code ?? '';
  }

  requireCode(code: string, name: string, line: number): void {
    const owner = this.#byCode.get(code);
    if (owner?.madeUp) {
      const remedy =
        'Import the list of operators with --create-participants, or confirm the code by saving that participant.';
      this.#faults.add(line, `The code ${code} was made up for ${owner.name}, and may be another's here. ${remedy}`);
    }
    if (owner) return;
    if (code === this.#hubCode) this.#faults.add(line, `${code} is the hub's own code. Change the setting sender.`);
    else if (this.#newHolder) this.#create({ code, name });
    else this.#faults.add(line, `No participant has the code ${code}. ${REMEDY}`);
  }

  #unusedCode(): string | undefined {
    return Array.from({ length: 1000 }, (_, index) =>
      String((FIRST_MADE_UP_CODE + index) % 1000).padStart(this.#digits, '0'),
    ).find((code) => Number(code) !== 0 && code !== this.#hubCode && !this.#byCode.has(code));
  }

  #create(named: Omit<Participant, 'kind'>): void {
    const participant: Participant = { ...named, ...this.#newHolder! };
    this.created.push(participant);
    this.#remember(participant);
  }

  #remember(participant: Participant): void {
    const key = foldName(participant.name);
    this.#byCode.set(participant.code, participant);
    this.#byName.set(key, [...(this.#byName.get(key) ?? []), participant]);
  }
}
