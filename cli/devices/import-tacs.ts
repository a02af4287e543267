import type { Command } from 'commander';
import type { TacCounts, TacImport } from '../../shared/devices/tac-list/import.ts';
import { MAX_TAC_LIST_BYTES } from '../../shared/devices/tac-list/read-tac-list.ts';
import { figure, findHub, hubOption, type Api } from '../api.ts';
import { importFile, readNamedFile } from '../import-file.ts';
import { progressBar, type Progress } from '../progress.ts';

const ROUTES = { uploads: '/devices/tacs/uploads', imports: '/devices/tacs/imports', jobs: '/devices/jobs' };

export const importTacs = (
  admin: Api,
  file: { name: string; bytes: Uint8Array } & Partial<Pick<TacImport, 'keepLast' | 'dryRun'>>,
  progress?: Progress,
): Promise<TacCounts> => importFile(admin, ROUTES, file, progress);

async function importTacsCommand(
  path: string,
  { data, ...options }: { data?: string; keepLast?: boolean; dryRun?: boolean },
): Promise<void> {
  const file = { ...(await readNamedFile(path, MAX_TAC_LIST_BYTES, 'a TAC list')), ...options };
  const [admin, progress] = [await findHub(data), progressBar()];
  const { tacs, added, changed, withdrawn } = await importTacs(admin, file, progress).finally(() => progress.stop());
  console.log(
    `TACs read: ${figure(tacs)}. New: ${figure(added)}, changed: ${figure(changed)}, withdrawn: ${figure(withdrawn)}, ` +
      `as before: ${figure(tacs - added - changed - withdrawn)}.`,
  );
  if (options.dryRun) console.log('This was a dry run. Nothing has changed.');
}

export function addImportTacs(devices: Command): void {
  devices
    .command('import-tacs')
    .description('Add to the Authorised TAC List. One faulty row stops the whole file.')
    .argument('<FILE>', 'CSV with the columns tac, maker and model, alone or in a ZIP')
    .option('--keep-last', 'where rows differ about one TAC, let the last stand')
    .option('--dry-run', 'only check and count')
    .addOption(hubOption())
    .action(importTacsCommand);
}
