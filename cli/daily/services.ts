import { Option, type Command } from 'commander';
import { PARTICIPANT_KINDS } from '../../shared/porting/mx/reference/participants.ts';
import { USER_KINDS } from '../../shared/porting/se/reference.ts';
import { mailboxes, organisations, participantsOf, type Roster } from './rosters.ts';

interface Service {
  /** As a sentence begins. */
  readonly title: string;
  /** Whether `cases` and `lookup number` serve it. Any other service has commands under its own name. */
  readonly hasCases: boolean;
  readonly roster: Roster;
  /** Describes `parties add SERVICE`. Its options make the body of the party's PUT. */
  readonly describeAdd: (command: Command) => Command;
}

const kind = (choices: readonly string[]): Option => new Option('--kind <KIND>').choices(choices).makeOptionMandatory();

const commas = (text: string): string[] => text.split(',').map((item) => item.trim());

/** The services that have parties, as the daily commands know them. */
export const SERVICES = {
  mx: {
    title: 'Mexico',
    hasCases: true,
    roster: participantsOf('mx'),
    describeAdd: (command) =>
      command
        .description("Add one of Mexico's participants.")
        .argument('<CODE>', '3 digits')
        .requiredOption('--name <NAME>', 'as the numbering plan spells it')
        .addOption(kind(PARTICIPANT_KINDS)),
  },
  pt: {
    title: 'Portugal',
    hasCases: true,
    roster: participantsOf('pt'),
    describeAdd: (command) =>
      command
        .description("Add one of Portugal's providers.")
        .argument('<CODE>', '3 digits')
        .requiredOption('--name <NAME>')
        .addOption(kind(['provider']).default('provider').hideHelp())
        .option('--nrns <NRNS>', 'the routing numbers that lead to it, with commas', commas),
  },
  se: {
    title: 'Sweden',
    hasCases: true,
    roster: participantsOf('se'),
    describeAdd: (command) =>
      command
        .description("Add one of Sweden's users.")
        .argument('<CODE>', 'up to 16 letters and digits')
        .requiredOption('--name <NAME>')
        .addOption(kind(USER_KINDS))
        .option(
          '--identities <IDS>',
          'the other networks and service providers that it speaks for, with commas',
          commas,
        ),
  },
  pl: {
    title: 'Poland',
    hasCases: true,
    roster: participantsOf('pl'),
    describeAdd: (command) =>
      command
        .description("Add one of Poland's operators.")
        .argument('<CODE>', '5 digits')
        .requiredOption('--name <NAME>')
        .addOption(kind(['operator']).default('operator').hideHelp())
        .option('--routing-numbers <NUMBERS>', 'such as C0123, with commas', commas)
        .option('--sites <URLS>', 'its web service: the main site, a comma, and the second', commas),
  },
  uk: {
    title: 'The UK',
    hasCases: false,
    roster: participantsOf('uk'),
    describeAdd: (command) =>
      command
        .description("Add one of the UK's communications providers.")
        .argument('<CODE>', 'up to 16 lower-case letters and digits')
        .requiredOption('--name <NAME>')
        .option(
          '--sections <SECTIONS>',
          'those it may download, or their first digits, with commas (default: all)',
          commas,
        )
        .option('--algorithms <NAMES>', 'of its ECCs, with commas (default: 0:SHA1,0:SHA256)', commas),
  },
  de: {
    title: 'Germany',
    hasCases: false,
    roster: participantsOf('de'),
    describeAdd: (command) =>
      command
        .description("Add one of Germany's operators.")
        .argument('<CODE>', 'D and 3 digits')
        .requiredOption('--name <NAME>')
        .addOption(kind(['hosted', 'remote'])),
  },
  devices: {
    title: 'The device registry',
    hasCases: false,
    roster: organisations,
    describeAdd: (command) =>
      command
        .description('Add an organisation to the device registry.')
        .argument('<ABBR>', 'such as GBVF')
        .requiredOption('--id <ID>', 'such as 234/PLMN/001500')
        .addOption(kind(['cno', 'contributor', 'seir']))
        .option('--name <NAME>'),
  },
  mail: {
    title: 'Mail',
    hasCases: false,
    roster: mailboxes,
    describeAdd: (command) =>
      command
        .description('Add a mailbox.')
        .argument('<ADDRESS>')
        .addOption(new Option('--profile <PROFILE>').choices(['standard', 'docomo'])),
  },
} satisfies Record<string, Service>;

export type ServiceName = keyof typeof SERVICES;

export const isService = (name: string): name is ServiceName => Object.hasOwn(SERVICES, name);
