#!/usr/bin/env node
import { Command } from 'commander';
import { ProblemError } from '../client/client.ts';
import { DataSetError } from '../shared/platform/data-set.ts';
import { UnreadableRowError } from '../shared/platform/store/store.ts';
import { CommandError } from './api.ts';
import { harmless } from './daily/print.ts';

const program = new Command('portico')
  .description('An open clearinghouse for telephone operators.')
  .showHelpAfterError('Add --help for the usage.');

// Loading every command would take longer than most of them run, so only the one that is named is loaded.
const named = process.argv.slice(2).find((word) => word !== 'help' && word !== '--');

/** A service's command. The list of commands needs none of those under it. */
const group = (name: string, description: string, fill: (command: Command) => Promise<void>) => ({
  [name]: async (): Promise<void> => {
    const command = program.command(name).description(description);
    if (name === named) await fill(command);
  },
});

const country = (name: string, whose: string): ReturnType<typeof group> =>
  group(name, `Administer ${whose} number portability on a running hub.`, async (command) =>
    (await import('./porting/import-plan.ts')).addImportPlan(command),
  );

/** By the names of the commands that each adds, in the order of the help. */
const COMMANDS: Record<string, () => Promise<void>> = {
  serve: async () => (await import('./serve-options.ts')).addServe(program),
  demo: async () => (await import('./demo/demo.ts')).addDemo(program),
  parties: async () => (await import('./daily/parties.ts')).addParties(program),
  'staff console': async () => (await import('./daily/staff.ts')).addStaff(program),
  cases: async () => (await import('./daily/cases.ts')).addCases(program),
  lookup: async () => (await import('./daily/look-up.ts')).addLookUp(program),
  'clock sms': async () => (await import('./daily/sandbox.ts')).addSandbox(program),
  'backup restore': async () => (await import('./backup.ts')).addBackup(program),
  verify: async () => (await import('./verify.ts')).addVerify(program),
  ...group('mx', "Administer Mexico's number portability on a running hub.", async (mx) => {
    (await import('./porting/import-plan.ts')).addImportPlan(mx, "one of the regulator's layouts");
    (await import('./mx/import-ported.ts')).addImportPorted(mx);
    (await import('./mx/certify.ts')).addCertify(mx);
  }),
  ...country('pt', "Portugal's"),
  ...country('se', "Sweden's"),
  ...country('pl', "Poland's"),
  uk: async () => (await import('./uk/commands.ts')).addUk(program),
  ...group('de', "Work with Germany's exchange of porting data.", async (de) => {
    (await import('./de/records.ts')).addRecords(de);
    (await import('./de/peers.ts')).addPeers(de);
    (await import('./de/files.ts')).addFiles(de);
    (await import('./porting/import-plan.ts')).addImportPlan(de, 'a list of blocks: from, to and holder');
  }),
  ...group('itex', "Work with files of Germany's ITEX order exchange. It needs no hub.", async (itex) =>
    (await import('./itex/check.ts')).addFileCommands(itex),
  ),
  ...group('devices', 'Work with the stolen-device registry (GSMA SG.18).', async (devices) => {
    (await import('./devices/import-tacs.ts')).addImportTacs(devices);
    (await import('./devices/check.ts')).addCheck(devices);
  }),
  ...group('spdc', 'Work with the handset configuration server (GSMA RCC.14).', async (spdc) => {
    (await import('./spdc/import-subscribers.ts')).addImportSubscribers(spdc);
    (await import('./spdc/import-ddf.ts')).addImportDdf(spdc);
    (await import('./spdc/fetch.ts')).addFetch(spdc);
  }),
  ...group('mail', 'Work with mail stores, outgoing mail and chat.', async (mail) =>
    (await import('./mail/commands.ts')).addMail(mail),
  ),
};

const all = Object.entries(COMMANDS);
const wanted = all.find(([names]) => names.split(' ').some((name) => name === named));
for (const [, add] of wanted ? [wanted] : all) await add();

try {
  await program.parseAsync();
} catch (error) {
  // A system error, such as a missing file or a port in use, names its own cause.
  const expected =
    error instanceof CommandError ||
    error instanceof ProblemError ||
    error instanceof DataSetError ||
    error instanceof UnreadableRowError ||
    (error instanceof Error && 'code' in error);
  console.error(expected ? `portico: ${error.message.split('\n').map(harmless).join('\n')}` : error);
  process.exitCode = 1;
}
