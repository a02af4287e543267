import { InvalidArgumentError, Option, type Command } from 'commander';
import { SECOND } from '../../../shared/platform/time/instant.ts';
import type { Match } from '../../../shared/porting/uk/look-up.ts';
import { sectionOf } from '../../../shared/porting/uk/numbers.ts';
import { NOTIFY_PATH } from '../../../shared/porting/uk/wire/notifications.ts';
import { CommandError, counted, figure, findHub } from '../../api.ts';
import { secondsIn, wholeNumber } from '../../daily/command.ts';
import { harmless, jsonText, table } from '../../daily/print.ts';
import { serveUntilStopped } from '../../until-stopped.ts';
import { numbersIn, ROUTING_COLUMNS, sectionsOption } from '../arguments.ts';
import { Copy, DamagedCopyError } from './copy.ts';
import { follow } from './follow.ts';
import { countLines } from './lines.ts';
import { Replica, type Update } from './replica.ts';

interface Flags {
  readonly copy: string;
  readonly sections?: string[];
  readonly json?: boolean;
}

export const describeUpdate = ({ section, type, checkpoint, records, after }: Update): string =>
  `${section}  ${type}, ${counted(records, 'record')}, verified at checkpoint ${checkpoint}` +
  (after ? `. Before that: ${after}` : '');

async function replicaOf({ copy, sections }: Flags): Promise<Replica> {
  if (!process.env.PORTICO_URL || !process.env.PORTICO_TOKEN)
    throw new CommandError("Set PORTICO_URL to the hub's address, and PORTICO_TOKEN to a UK provider's secret.");
  return new Replica(await findHub(undefined), new Copy(copy), sections);
}

async function sync(flags: Flags & { full?: boolean }): Promise<void> {
  const replica = await replicaOf(flags);
  const { wanted: sections, trouble } = await replica.survey();
  for await (const update of replica.sync(sections, flags.full)) console.log(describeUpdate(update));
  console.log(`Sections up to date: ${figure(sections.length)}.`);
  if (trouble) throw trouble;
}

async function followCommand(flags: Flags & { host: string; port: number; every: number }): Promise<void> {
  const replica = await replicaOf(flags);
  const follower = await follow(replica, {
    ...flags,
    everyMs: flags.every * SECOND,
    token: process.env.PORTICO_REPLICA_TOKEN,
    onUpdate: (update) => console.log(describeUpdate(update)),
    onTrouble: ({ message }) => console.error(`portico: ${harmless(message)}`),
  });
  console.log(`Notifications: ${follower.url}${NOTIFY_PATH}\nLook-ups: ${follower.url}/uk/numbers/NUMBER`);
  await serveUntilStopped(follower);
}

async function lookUp(given: string[], { copy: directory, json }: Flags): Promise<void> {
  const copy = new Copy(directory);
  const numbers: (Partial<Match> & { number: string; assigned: boolean; checkpoint: number })[] = [];
  for (const number of numbersIn(given)) {
    const found = await copy.lookUp(number);
    if (!found) throw new CommandError(`The copy in ${directory} has no Section ${sectionOf(number)}.`);
    numbers.push({ number, assigned: !!found.match, ...found.match, checkpoint: found.checkpoint });
  }
  const text = table(numbers, {
    number: (one) => one.number,
    matched: (one) => one.matched ?? 'no record',
    ...ROUTING_COLUMNS,
    checkpoint: (one) => one.checkpoint,
  });
  console.log(json ? jsonText({ numbers }) : text);
}

async function status({ copy: directory, json }: Flags): Promise<void> {
  const copy = new Copy(directory);
  const sections: { section: string; state: string; checkpoint?: number; records?: number }[] = [];
  for (const section of await copy.sections()) {
    try {
      const { checkpoint, lines } = (await copy.read(section))!;
      sections.push({ section, state: 'sound', checkpoint, records: countLines(lines) });
    } catch (error) {
      if (!(error instanceof DamagedCopyError)) throw error;
      sections.push({ section, state: 'damaged' });
    }
  }
  if (sections.length === 0) throw new CommandError(`${directory} has no copy. portico uk replica sync makes one.`);
  const text = table(sections, {
    section: (one) => one.section,
    state: (one) => one.state,
    checkpoint: (one) => one.checkpoint,
    records: (one) => one.records,
  });
  console.log(json ? jsonText({ sections }) : text);
  const damaged = sections.find(({ state }) => state === 'damaged');
  if (damaged) throw new DamagedCopyError(damaged.section);
}

function span(text: string): number {
  const seconds = secondsIn(text);
  if (!seconds || seconds > 86_400) throw new InvalidArgumentError('It must be a span from 1s to 1d, such as 5m.');
  return seconds;
}

export function addReplica(uk: Command): void {
  const replica = uk
    .command('replica')
    .description("Keep a provider's verified copy of the database. It uses PORTICO_URL and PORTICO_TOKEN.");
  const command = (name: string, description: string, isDefault = false): Command =>
    replica.command(name, { isDefault }).description(description).requiredOption('--copy <DIR>', "the copy's folder");
  command('sync', 'Bring the copy up to date, and check it against the hashes of the hub.', true)
    .addOption(sectionsOption())
    .option('--full', 'download each Section whole')
    .action(sync);
  command('follow', 'Keep the copy up to date by notifications, and answer look-ups over HTTP.')
    .addOption(sectionsOption())
    .option('--port <N>', '0 takes a free one', wholeNumber, 8024)
    .option('--host <ADDRESS>', 'the address to listen on', '127.0.0.1')
    .addOption(new Option('--every <SPAN>', 'how often to ask unprompted').argParser(span).default(300, '5m'))
    .action(followCommand);
  command('lookup', "Give each number's record from the copy, without the hub.")
    .argument('<NUMBER...>')
    .option('--json', 'print JSON, for a script')
    .action(lookUp);
  command('status', 'Check each Section of the copy against its own hash, without the hub.')
    .option('--json', 'print JSON, for a script')
    .action(status);
}
