import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { MAX_PLAN_BYTES, type PlanImportResult } from '../../shared/porting/plan/plan-import.ts';
import { CommandError, counted, findHub, hubOption, sizeOf, type Api } from '../api.ts';
import { importFile } from '../import-file.ts';
import { progressBar, type Progress } from '../progress.ts';

// A plan grows. One that shrinks by more than this was probably cut short.
const SUSPICIOUS_SHRINKAGE = 0.95;

export const importPlan = (
  admin: Api,
  file: { name: string; bytes: Uint8Array; createParticipants: boolean; dryRun?: boolean },
  progress?: Progress,
  service = 'mx',
): Promise<PlanImportResult> =>
  importFile(
    admin,
    { uploads: `/${service}/uploads`, imports: `/${service}/plan/imports`, jobs: `/${service}/jobs` },
    file,
    progress,
  );

interface ImportOptions {
  readonly data?: string;
  readonly createParticipants?: boolean;
  readonly dryRun?: boolean;
}

async function importPlanCommand(service: string, path: string, options: ImportOptions): Promise<void> {
  const { data, createParticipants = false, dryRun } = options;
  const size = await sizeOf(path);
  if (size > MAX_PLAN_BYTES)
    throw new CommandError(
      `${path} has ${counted(size, 'byte')}, and a plan may have ${counted(MAX_PLAN_BYTES, 'byte')}.`,
    );
  const admin = await findHub(data);
  const file = { name: basename(path), bytes: await readFile(path), createParticipants, dryRun };
  const progress = progressBar();
  report(service, await importPlan(admin, file, progress, service).finally(() => progress.stop()), dryRun);
}

function report(
  service: string,
  { content, rows, numbers = 0, numbersBefore = 0, created, recoded, effects }: PlanImportResult,
  dryRun = false,
): void {
  const imported = {
    ranges: `${counted(rows, 'range')} with ${counted(numbers, 'number')}`,
    'specific-numbers': counted(rows, 'specific non-geographic number'),
    operators: `a list of ${counted(rows, 'operator')}`,
  };
  console.log(`${dryRun ? 'Would import' : 'Imported'} ${imported[content]}.`);
  if (created.length > 0) {
    console.log(
      `${dryRun ? 'Would create' : 'Created'} ${counted(created.length, 'participant')}. Each gets its secret from POST /${service}/participants/{code}/secret.`,
    );
    for (const { code, name, madeUp } of created) console.log(`  ${code}  ${name}${madeUp ? ' (code made up)' : ''}`);
  }
  for (const [before, after] of Object.entries(recoded))
    console.log(`The made-up code ${before} gives way to ${after}, in the plan too.`);
  if (effects?.changedNumbers) {
    console.log(`It withdraws or reassigns ${counted(effects.changedNumbers, 'number')}. Among them are:`);
    for (const [noun, { count, first }] of [
      ['open case', effects.cases],
      ['ported number', effects.ported],
    ] as const) {
      console.log(
        `  ${counted(count, noun)}${count > 0 ? `: ${first.join(', ')}` : ''}${count > first.length ? ', …' : ''}`,
      );
    }
  }
  if (numbers < numbersBefore * SUSPICIOUS_SHRINKAGE) {
    console.error(
      `Warning: the version before has ${counted(numbersBefore, 'number')}. If this file was cut short, import the whole one.`,
    );
  }
}

/** @param country the command that is named after its service */
export function addImportPlan(country: Command, layout = 'a list of blocks: from, to, holder and kind'): void {
  country
    .command('import-plan')
    .description('Replace the numbering plan, all or nothing.')
    .argument('<FILE>', `${layout}, as CSV or ZIP`)
    .option('--create-participants', 'add unknown holders as participants')
    .option('--dry-run', 'change nothing, and show the open cases and ported numbers that it would affect')
    .addOption(hubOption())
    .action((path: string, options: ImportOptions) => importPlanCommand(country.name(), path, options));
}
