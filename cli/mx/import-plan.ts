import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { MAX_PLAN_BYTES } from '../../shared/porting/mx/plan-file/read-plan-file.ts';
import type { PlanImportResult } from '../../shared/porting/mx/reference/plan-import.ts';
import { CommandError, findHub, hubOption, sizeOf, type Api } from '../api.ts';
import { importFile } from '../import-file.ts';
import { progressBar, type Progress } from '../progress.ts';

// A plan grows. One that shrinks by more than this was probably cut short.
const SUSPICIOUS_SHRINKAGE = 0.95;

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

const ROUTES = { uploads: '/mx/uploads', imports: '/mx/plan/imports', jobs: '/mx/jobs' };

export const importPlan = (
  admin: Api,
  file: { name: string; bytes: Uint8Array; createParticipants: boolean; dryRun?: boolean },
  progress?: Progress,
): Promise<PlanImportResult> => importFile(admin, ROUTES, file, progress);

async function importPlanCommand(
  path: string,
  options: { data?: string; createParticipants?: boolean; dryRun?: boolean },
): Promise<void> {
  const { data, createParticipants = false, dryRun } = options;
  const size = await sizeOf(path);
  if (size > MAX_PLAN_BYTES)
    throw new CommandError(
      `${path} has ${counted(size, 'byte')}, and a plan may have ${counted(MAX_PLAN_BYTES, 'byte')}.`,
    );
  const admin = await findHub(data);
  const file = { name: basename(path), bytes: await readFile(path), createParticipants, dryRun };
  const progress = progressBar();
  report(await importPlan(admin, file, progress).finally(() => progress.stop()), dryRun);
}

function report(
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
      `${dryRun ? 'Would create' : 'Created'} ${counted(created.length, 'participant')}. Each gets its secret from POST /mx/participants/{code}/secret.`,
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

export function addImportPlan(mx: Command): void {
  mx.command('import-plan')
    .description('Replace the numbering plan, all or nothing.')
    .argument('<FILE>', "one of the regulator's layouts, as CSV or ZIP")
    .option('--create-participants', 'add unknown holders as intermodal participants')
    .option('--dry-run', 'change nothing, and show the open cases and ported numbers that it would affect')
    .addOption(hubOption())
    .action(importPlanCommand);
}
