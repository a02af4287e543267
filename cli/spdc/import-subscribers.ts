import type { Command } from 'commander';
import { TableError } from '../../shared/platform/tabular/table-error.ts';
import type { ImportResult } from '../../shared/spdc/import/job.ts';
import { MAX_FILE_BYTES } from '../../shared/spdc/import/layout.ts';
import { CommandError, figure, findHub, hubOption } from '../api.ts';
import { importFile, readNamedFile } from '../import-file.ts';
import { progressBar } from '../progress.ts';
import { inTenant, tenantOption } from './tenant.ts';

interface Options {
  readonly data?: string;
  readonly tenant: string;
  readonly dryRun?: boolean;
  readonly international?: boolean;
}

function summaryOf(result: ImportResult): string {
  const { subscribers, added, changed, repeated, columns, ignoredColumns, unusedValues } = result;
  return [
    `Columns read: ${columns.join(', ')}.`,
    ...(ignoredColumns.length > 0 ? [`Columns ignored: ${ignoredColumns.join(', ')}.`] : []),
    ...(unusedValues.length > 0 ? [`Values that no template uses yet: ${unusedValues.join(', ')}.`] : []),
    ...(repeated > 0 ? [`Rows that repeat an earlier one: ${figure(repeated)}.`] : []),
    `Subscribers read: ${figure(subscribers)}. New: ${figure(added)}, changed: ${figure(changed)}, ` +
      `as before: ${figure(subscribers - added - changed)}.`,
  ].join('\n');
}

async function importSubscribersCommand(path: string, { data, tenant, ...options }: Options): Promise<void> {
  const file = { ...(await readNamedFile(path, MAX_FILE_BYTES, 'a list of subscribers')), ...options };
  const [admin, progress] = [await findHub(data), progressBar()];
  // So that no key is uploaded for a tenant that is misspelt.
  await admin.call('GET', `/spdc/tenants/${encodeURIComponent(tenant)}`);
  const routes = {
    uploads: '/spdc/subscribers/uploads',
    imports: inTenant('/spdc/subscribers/imports', tenant),
    jobs: '/spdc/jobs',
  };
  const result = await importFile<ImportResult>(admin, routes, file, progress).finally(() => progress.stop());
  console.log(summaryOf(result));
  if (options.dryRun) console.log('This was a dry run. Nothing has changed.');
  if (result.skipped > 0) {
    const { message } = new TableError(result.faults);
    throw new CommandError(
      `Rows left out, because the hub changed after the check: ${figure(result.skipped)}.\n${message}`,
    );
  }
}

export function addImportSubscribers(spdc: Command): void {
  spdc
    .command('import-subscribers')
    .description('Add subscribers, or change them. One faulty row stops the whole file.')
    .argument('<FILE>', 'CSV, alone or in a ZIP: imsi, and any of msisdn, impi, sip_uri, state, k, opc, values.NAME')
    .option('--international', 'take even a short number with no + as starting with its country code')
    .option('--dry-run', 'only check and count')
    .addOption(tenantOption())
    .addOption(hubOption())
    .action(importSubscribersCommand);
}
