import type { Command } from 'commander';
import type { ImportCounts, RecordImport } from '../../shared/porting/uk/import/job.ts';
import { MAX_FILE_BYTES } from '../../shared/porting/uk/import/read-records.ts';
import { figure, findHub, hubOption, type Api } from '../api.ts';
import { harmless } from '../daily/print.ts';
import { importFile, readNamedFile } from '../import-file.ts';
import { progressBar, type Progress } from '../progress.ts';

const ROUTES = { uploads: '/uk/records/uploads', imports: '/uk/records/imports', jobs: '/uk/jobs' };

type Options = Partial<Pick<RecordImport, 'keepLast' | 'dryRun'>>;

export const importRecords = (
  admin: Api,
  file: { name: string; bytes: Uint8Array } & Options,
  progress?: Progress,
): Promise<ImportCounts> => importFile(admin, ROUTES, file, progress);

async function importCommand(path: string, { data, ...options }: { data?: string } & Options): Promise<void> {
  const file = { ...(await readNamedFile(path, MAX_FILE_BYTES, 'a file of records')), ...options };
  const [admin, progress] = [await findHub(data), progressBar()];
  const { rows, sections, changed, ignored } = await importRecords(admin, file, progress).finally(() =>
    progress.stop(),
  );
  console.log(`Rows read: ${figure(rows)}. Sections: ${figure(sections)}. Records changed: ${figure(changed)}.`);
  if (ignored.length > 0) console.log(`Columns that were not read: ${harmless(ignored.join(', '))}.`);
  if (options.dryRun) console.log('This was a dry run. Nothing has changed.');
}

export function addImportRecords(uk: Command): void {
  uk.command('import')
    .description('Write records from a file. One faulty row stops the whole file.')
    .argument('<FILE>', 'CSV with the columns number, last, ttl, pstn, ims and send-n, alone or in a ZIP')
    .option('--keep-last', 'where rows differ about one number, let the last stand')
    .option('--dry-run', 'only check and count')
    .addOption(hubOption())
    .action(importCommand);
}
