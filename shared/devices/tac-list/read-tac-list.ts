import type { FaultList } from '../../platform/tabular/fault-list.ts';
import type { Layout } from '../../platform/tabular/header.ts';
import { openTable } from '../../platform/tabular/open-table.ts';
import { readDigits } from '../../platform/tabular/read-digits.ts';
import { repairText } from '../../platform/tabular/repair-text.ts';
import type { Row } from '../../platform/tabular/row.ts';
import { TAC_DIGITS } from '../service.ts';
import { organisationId } from '../settings.ts';
import { UNKNOWN_DEVICE, type Device } from '../sg18/layouts.ts';
import { TAC_NEW_NAME, TAC_NEW_VERSION, TAC_PASSED, TAC_WITHDRAWN } from '../sg18/reasons.ts';

export const MAX_TAC_LIST_BYTES = 200_000_000;
const MAX_TACS = 1_000_000;

export interface TacRow {
  readonly line: number;
  readonly tac: string;
  readonly device: Device;
  readonly reason?: string;
  /** Organisation IDs (sections 10.2 and 10.3). */
  readonly reportingBody?: string;
  readonly applicant?: string;
}

const LAYOUT: Layout = {
  title: 'a TAC list',
  columns: ['tac', 'maker', 'model', 'reason', 'reporting body', 'applicant'],
  optional: ['reason', 'reporting body', 'applicant'],
  aliases: { manufacturer: 'maker', 'model name': 'model' },
};

// Many lists have two names for a device. These stand in only where there is no column of those above.
const OTHER_NAMES: readonly Layout['aliases'][] = [
  { brand: 'maker', 'model name': 'model' },
  { manufacturer: 'maker', 'marketing name': 'model' },
  { brand: 'maker', 'marketing name': 'model' },
];
const LAYOUTS = [LAYOUT, ...OTHER_NAMES.map((aliases) => ({ ...LAYOUT, aliases }))];

const REASONS: readonly string[] = [TAC_PASSED, TAC_WITHDRAWN, TAC_NEW_VERSION, TAC_NEW_NAME];
const NO_NAME = /^(-*|#?N\/A|NULL|NaN|None|\\N)$/i;

/** As a download can carry it: in US-ASCII, with no separator. A letter loses only its accent, and a quote its curl. */
function nameIn(row: Row, column: string, most: number): string | undefined {
  const text = row.text(column);
  const plain = /^[ -~]*$/.test(text) ? text : (repairText(text) ?? text).normalize('NFD').replace(/\s/g, ' ');
  const name = plain
    .replace(/[\u2018\u2019\u2032]/g, "'")
    .replace(/[\u201c\u201d\u2033]/g, '"')
    .replace(/\p{Dash}/gu, '-')
    .replace(/[^ -=?-~]/g, '')
    .replace(/ +/g, ' ')
    .trim()
    .slice(0, most)
    .trimEnd();
  return NO_NAME.test(name) ? undefined : name;
}

function idIn(row: Row, column: string): string | undefined {
  const id = row.text(column);
  if (id && !organisationId.safeParse(id).success)
    throw row.fault(column, 'is not an organisation ID, such as 234/TAAU/000002.');
  return id || undefined;
}

function readRow(row: Row): TacRow {
  const digits = readDigits(row, 'tac');
  if (digits.length > TAC_DIGITS) throw row.fault('tac', `has over ${TAC_DIGITS} digits. Write only the TAC.`);
  const reason = row.text('reason') ? readDigits(row, 'reason').padStart(4, '0') : undefined;
  if (reason && !REASONS.includes(reason)) throw row.fault('reason', `is not one of ${REASONS.join(', ')}.`);
  return {
    line: row.line,
    // A spreadsheet drops leading zeros.
    tac: digits.padStart(TAC_DIGITS, '0'),
    device: {
      maker: nameIn(row, 'maker', 150) ?? UNKNOWN_DEVICE.maker,
      model: nameIn(row, 'model', 350) ?? UNKNOWN_DEVICE.model,
    },
    reason,
    reportingBody: idIn(row, 'reporting body'),
    applicant: idIn(row, 'applicant'),
  };
}

const contentOf = ({ line, ...rest }: TacRow): string => JSON.stringify(rest);

/**
 * One row for each TAC. Throws a `TableError`.
 * @param keepLast lets the last of a TAC's rows stand, where they differ
 */
export async function readTacList(bytes: Uint8Array, keepLast: boolean): Promise<TacRow[]> {
  const table = await openTable(bytes, { layouts: LAYOUTS, maxBytes: MAX_TAC_LIST_BYTES, maxRows: MAX_TACS });
  const byTac = new Map<string, TacRow>();
  await table.readRows(readRow, (rows: TacRow[], faults: FaultList) => {
    for (const row of rows) {
      const earlier = byTac.get(row.tac);
      if (earlier && !keepLast && contentOf(earlier) !== contentOf(row))
        faults.add(
          row.line,
          `Line ${earlier.line} says otherwise of the TAC ${row.tac}. Remove one, or import with --keep-last.`,
        );
      byTac.set(row.tac, row);
    }
  });
  return [...byTac.values()];
}
