import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import type { Write } from '../../../shared/platform/store/store.ts';
import { mexicanEngine } from '../../../shared/porting/mx/profile.ts';
import { importNumbers } from '../../../shared/porting/mx/takeover/import-numbers.ts';
import { judgeAssociations, judgeParticipants } from '../../../shared/porting/mx/takeover/import-parties.ts';
import { importPorts } from '../../../shared/porting/mx/takeover/import-ports.ts';
import { numberRow } from '../../../shared/porting/mx/takeover/number-row.ts';
import {
  associationRow,
  BATCH_ROWS,
  numbersInPorts,
  participantRow,
  portRow,
  rowOutcome,
  type RowOutcome,
  type Subject,
} from '../../../shared/porting/mx/takeover/rows.ts';
import { MAX_NUMBERS, text } from '../../../shared/porting/mx/wire/fields.ts';
import { commitAction } from './staff-action.ts';

const MAX_BODY_BYTES = 3_000_000;

/** `writes` are left to commit with the journal's entry. */
type Importer<T> = (
  platform: Platform,
  rows: readonly T[],
  dryRun: boolean,
) => Promise<{ outcomes: RowOutcome[]; writes?: readonly Write[] }>;

const batchRoute = <T>(subject: Subject, row: z.ZodType<T>, run: Importer<T>): Route =>
  jsonRoute(
    {
      key: `POST /mx/take-over/${subject}`,
      summary: `Takes a batch of another hub's ${subject}, and says what became of each row. It is safe to repeat`,
      who: 'admin',
      body: z.strictObject({
        source: text(255).default('upload'),
        dryRun: z.boolean().default(false),
        rows: z.array(row).max(BATCH_ROWS[subject]),
      }),
      answer: z.object({ outcomes: z.array(rowOutcome) }),
      maxBodyBytes: MAX_BODY_BYTES,
    },
    (platform) =>
      ({ caller, body: { source, dryRun, rows } }) =>
        retryOnConflict(async () => {
          const { outcomes, writes = [] } = await run(platform, rows, dryRun);
          const imported = outcomes.filter(({ outcome }) => outcome === 'imported').length;
          if (!dryRun && imported > 0)
            await commitAction(platform, caller, 'take-over', { subject, source, imported }, writes);
          return { outcomes };
        }),
  );

export const takeOverRoutes = [
  batchRoute('participants', participantRow, judgeParticipants),
  batchRoute('associations', associationRow, judgeAssociations),
  batchRoute('numbers', numberRow, async (platform, rows, dryRun) => ({
    outcomes: await importNumbers(platform, mexicanEngine(platform), rows, dryRun),
  })),
  batchRoute('ports', portRow, async (platform, rows, dryRun) => {
    if (numbersInPorts(rows) > MAX_NUMBERS) throw badField('rows', `must have at most ${MAX_NUMBERS} numbers`, 413);
    return { outcomes: await importPorts(platform, mexicanEngine(platform), rows, dryRun) };
  }),
];
