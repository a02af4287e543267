import type * as z from 'zod';
import type { Platform } from '../../platform/platform.ts';
import { foldName } from '../../platform/tabular/fold-name.ts';
import { openTable } from '../../platform/tabular/open-table.ts';
import { readDigits } from '../../platform/tabular/read-digits.ts';
import { readName } from '../../platform/tabular/read-name.ts';
import { repairText } from '../../platform/tabular/repair-text.ts';
import { RowFault, type Row } from '../../platform/tabular/row.ts';
import type { Country } from '../country.ts';
import type { NumberRange } from '../number-ranges.ts';
import { participantsOf } from '../reference/participants.ts';
import { effectsOf, type Exposure } from './effects.ts';
import { contentOfPlan, type PlanReader } from './import-job.ts';
import { HolderMatcher } from './match-holders.ts';
import { orderRows } from './ordered-rows.ts';
import { Plan } from './plan.ts';
import { MAX_PLAN_BYTES, MAX_PLAN_ROWS } from './plan-import.ts';
import { plansOf } from './versions.ts';

// Portico's own layout of a plan, for a country whose specification has none: from, to, holder and kind.

/** Who was given a block, and what kind of numbers it has. */
export interface Assignment<K extends string = string> {
  readonly holder: string;
  readonly kind: K;
}

/** How a country reads the layout. */
export interface BlockList {
  /** Each kind of number, with the other words that a file may have for it. */
  readonly kinds: Readonly<Record<string, readonly string[]>>;
  /** The country's own headings, each with the column that it stands for. */
  readonly aliases?: Readonly<Record<string, 'from' | 'to' | 'holder' | 'kind'>>;
  /** Turns digits as people write them, such as with the country's code or without, into a number of the hub's. */
  readonly numberOf?: (digits: string) => string;
  /** The one in which its spreadsheets save CSV, if not Windows-1252. */
  readonly codePage?: string;
  /** What a holder that the import creates is given, besides its code and name. */
  readonly newHolder: { readonly kind: string };
}

interface BlockRow extends NumberRange {
  readonly line: number;
  readonly holder: string;
  readonly kind: string;
}

const ALIASES = { first: 'from', start: 'from', last: 'to', end: 'to', operator: 'holder', type: 'kind' };

/** Where there is one kind, a file need not name it. */
const onlyKind = ({ kinds }: BlockList): string | undefined =>
  Object.keys(kinds).length === 1 ? Object.keys(kinds)[0] : undefined;

/** @param hubCode gives the code that no participant may have */
export function blockListReader(
  platform: Platform,
  { service, ids }: Country,
  list: BlockList,
  { portedIn, hubCode }: Pick<Exposure, 'portedIn'> & { hubCode: () => Promise<string | undefined> },
): PlanReader {
  const layout = {
    title: 'a list of blocks',
    columns: ['from', 'to', 'holder', 'kind'],
    optional: onlyKind(list) ? ['kind'] : [],
    aliases: { ...ALIASES, ...list.aliases },
  };
  const readRow = rowReader(list, ids.number);
  return async (request, bytes, onProgress) => {
    const limits = { maxBytes: MAX_PLAN_BYTES, maxRows: MAX_PLAN_ROWS };
    const rows = await (
      await openTable(bytes, { layouts: [layout], ...limits, codePage: list.codePage, onProgress })
    ).readRows(readRow, orderRows);
    const matcher = new HolderMatcher(await participantsOf(service).listParticipants(platform.store), {
      hubCode: await hubCode(),
      newHolder: request.createParticipants ? list.newHolder : undefined,
    });
    const codes = matcher.codesOfAll(rows, ids.participant);
    matcher.finish();
    const plan = new Plan<Assignment>(
      rows.map(({ from, to, holder, kind }) => ({ from, to, assignment: { holder: codes.get(holder)!, kind } })),
    );
    const now = await platform.clock.now();
    const changed = (await plansOf<Assignment>(service).planAt(platform, now)).changedBy(plan);
    const effects = await effectsOf(platform, { service, portedIn }, changed, now);
    return {
      result: { content: 'ranges', rows: rows.length, created: matcher.created, recoded: {}, effects },
      content: contentOfPlan(service, plan),
    };
  };
}

function rowReader(list: BlockList, schema: z.ZodString): (row: Row) => BlockRow {
  const { kinds, numberOf = (digits) => digits } = list;
  const keyOf = (word: string): string => foldName(repairText(word) ?? word).replace(/[^\p{L}\p{N}]/gu, '');
  const byWord = new Map(
    Object.entries(kinds).flatMap(([kind, words]) => [kind, ...words].map((word) => [keyOf(word), kind] as const)),
  );

  function readNumber(row: Row, column: string): string {
    const text = row.text(column);
    const isSpaced = /^\+?\d+([ -]+\d+)*$/.test(text);
    const { data, error } = schema.safeParse(numberOf(isSpaced ? text.replace(/\D/g, '') : readDigits(row, column)));
    if (error) throw row.fault(column, `${error.issues[0]!.message}.`);
    return data;
  }

  return (row) => {
    const [from, to] = [readNumber(row, 'from'), readNumber(row, 'to')];
    if (from.length !== to.length) throw new RowFault(`from ${from} and to ${to} differ in length. Correct one.`);
    if (to < from) throw new RowFault(`to ${to} is below from ${from}. Swap or correct them.`);
    const kind = byWord.get(keyOf(row.text('kind') || (onlyKind(list) ?? '')));
    if (!kind) throw row.fault('kind', `is not known. Write one of ${Object.keys(kinds).join(', ')}.`);
    const holder = /^\d+([.,]0+)?$/.test(row.text('holder')) ? readDigits(row, 'holder') : readName(row, 'holder');
    return { line: row.line, from, to, kind, holder };
  };
}
