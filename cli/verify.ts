import type { Command } from 'commander';
import { visitPlatform } from '../server/visit.ts';
import { positionSchema, verifyFrom, type Position, type Progress } from '../shared/porting/mx/verify/verification.ts';
import { faultText } from '../shared/porting/verify/fault.ts';
import { CommandError, findHub, hubOption } from './api.ts';

const SLICE_MS = 2000;

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description(
      "Check Mexico's register against its journal, and its locks against its cases. The hub may go on serving.",
    )
    .addOption(hubOption())
    .action(async ({ data }: { data?: string }) => {
      // A directory is read in place, so it needs no hub, and takes no time from one.
      if (data) return visitPlatform(data, (platform) => report((from) => verifyFrom(platform, from, SLICE_MS)));
      const hub = await findHub(undefined);
      return report((from) => hub.call<Progress>('POST', '/mx/verify', from));
    });
}

async function report(check: (from: Position) => Promise<Progress>): Promise<void> {
  let progress: Progress = { faults: [], position: positionSchema.parse({}), done: false };
  // Several checks can meet one fault.
  const told = new Set<string>();
  while (!progress.done) {
    progress = await check(progress.position);
    for (const line of progress.faults.map(faultText)) {
      if (!told.has(line)) console.log(line);
      told.add(line);
    }
  }
  const faults = told.size;
  const { cases, locks, numbers, files } = progress.position.checked;
  const counts = Object.entries({ cases, locks, numbers, files }).map(
    ([name, n]) => `${name} ${n.toLocaleString('en')}`,
  );
  console.log(`Checked Mexico's data, and no other service's: ${counts.join(', ')}.`);
  if (faults > 0) throw new CommandError(`The data is damaged: ${faults} ${faults === 1 ? 'fault' : 'faults'}.`);
  console.log('No faults.');
}
