import { InvalidArgumentError, Option, type Command } from 'commander';
import { domainSchema, isEnvelopeAddress } from '../../../shared/mail/addresses.ts';
import { DIALECTS } from '../../../shared/mail/stores/mbox/dialects.ts';
import { FORMATS } from '../../../shared/mail/stores/record.ts';
import { hubOption } from '../../api.ts';
import { wholeNumber } from '../../daily/command.ts';
import type { Flags } from './actions.ts';

const actions = (): Promise<typeof import('./actions.ts')> => import('./actions.ts');

const format = (flag: string, description: string, choices: readonly string[] = FORMATS): Option =>
  new Option(`--${flag} <FORMAT>`, description).choices(choices);
const dialect = (flag: string, description: string): Option =>
  new Option(`--${flag} <DIALECT>`, description).choices(Object.keys(DIALECTS));

const RECOGNISED = 'its format (default: what it is found to be)';
const READ_AS = 'how an mbox was escaped (default: mboxrd, or for an attached one default)';
const WRITTEN_AS = 'how an mbox is escaped (default: mboxrd, which keeps the bytes)';
const RELAY = ['--relay', "queue a spool's mail for addresses that are not here, and so send it"] as const;
const BELOW = ['--folder <NAME>', 'put the top folder here and the others below it (default: INBOX)'] as const;

function domain(text: string): string {
  const { data } = domainSchema.safeParse(text);
  if (!data) throw new InvalidArgumentError('It must be a domain, such as example.org.');
  return data;
}

function recipients(text: string, earlier: string[] = []): string[] {
  if (!isEnvelopeAddress(text)) throw new InvalidArgumentError('It must be an address with a domain.');
  return [...earlier, text];
}

export function addStores(mail: Command): void {
  const command = (usage: string, description: string): Command =>
    mail
      .command(usage)
      .description(description)
      .option('--all', 'list every place of each note, and not only the first')
      .option('--json', 'print JSON, for a script');
  const onHub = (usage: string, description: string): Command => command(usage, description).addOption(hubOption());

  onHub(
    'import <ADDRESS> <PATH>',
    'Import a maildir, an mbox, a NeXT mailbox or an Exim spool. A second run adds nothing twice.',
  )
    .addOption(format('format', RECOGNISED))
    .addOption(dialect('dialect', READ_AS))
    .option(...BELOW)
    .option(...RELAY)
    .action(async (address: string, path: string, flags: Flags) => (await actions()).importMail(address, path, flags));

  onHub('export <ADDRESS> <PATH>', 'Write a mailbox as files, and report what their format cannot hold.')
    .addOption(format('format', 'what to write', ['maildir', 'mbox', 'next']).makeOptionMandatory())
    .addOption(dialect('dialect', WRITTEN_AS))
    .option('--folder <NAME>', 'only this folder, as the top one')
    .action(async (address: string, path: string, flags: Flags) => (await actions()).exportMail(address, path, flags));

  onHub('import-attached <ADDRESS>', 'Import the mboxes that are attached to a message in a mailbox.')
    .argument('<UID>', "the message's", wholeNumber)
    .option('--in <NAME>', 'the folder that it is in (default: INBOX)')
    .addOption(dialect('dialect', READ_AS))
    .option(...BELOW)
    .action(async (address: string, uid: number, flags: Flags) =>
      (await actions()).importAttached(address, uid, flags),
    );

  onHub('import-queue <PATH>', "Take over a stopped Exim's queue, for the recipients who have yet to get each message.")
    .option(...RELAY)
    .action(async (path: string, flags: Flags) => (await actions()).importQueue(path, flags));

  onHub('export-queue <PATH>', 'Give the outgoing queue to an Exim spool, and hold it on the hub.')
    .option('--again', 'also mail that a spool has had, which may then be sent twice')
    .action(async (path: string, flags: Flags) => (await actions()).exportQueue(path, flags));

  command('inspect <PATH>', 'Say what a mail store holds, and what is wrong with it. It changes nothing.')
    .addOption(format('format', RECOGNISED))
    .addOption(dialect('dialect', READ_AS))
    .option('--list', 'a line for each message')
    .action(async (path: string, flags: Flags) => (await actions()).inspect(path, flags));

  command('convert <FROM> <TO>', 'Write a mail store in another format, and report what is lost. It needs no hub.')
    .addOption(format('format', 'what to write').makeOptionMandatory())
    .addOption(dialect('dialect', WRITTEN_AS))
    .addOption(format('from-format', RECOGNISED))
    .addOption(dialect('from-dialect', READ_AS))
    .option(
      '--domain <DOMAIN>',
      "for a bounce's sender, and addresses that must have one (default: portico.invalid)",
      domain,
    )
    .option('--recipient <ADDRESS>', "whom Exim is to send a mailbox's mail to; may be repeated", recipients)
    .action(async (from: string, to: string, flags: Flags) => (await actions()).convert(from, to, flags));
}
