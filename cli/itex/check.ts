import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { judgeRecords } from '../../shared/porting/de/itex/rules/incoming.ts';
import { ERRORS, Fault } from '../../shared/porting/de/itex/wire/faults.ts';
import type { FileName } from '../../shared/porting/de/itex/wire/file-names.ts';
import { readGefs, type Gefs } from '../../shared/porting/de/itex/wire/gefs.ts';
import { readNotification, type Notification } from '../../shared/porting/de/itex/wire/notifications.ts';
import { KeyError, readPrivateKey, readPublicKey, unseal } from '../../shared/porting/de/itex/wire/pgp.ts';
import type { DataRecord } from '../../shared/porting/de/itex/wire/records.ts';
import { MAX_WRAPPED_BYTES, unwrap } from '../../shared/porting/de/itex/wire/wrapper.ts';
import { CommandError, figure, sizeOf } from '../api.ts';
import { jsonText } from '../daily/print.ts';

interface Options {
  readonly key?: string;
  readonly from?: string;
}

const explained = ({ code, sentence }: Fault): string => `${code} (${ERRORS[code]}): ${sentence}`;

function whole<T>(result: T | Fault): T {
  if (result instanceof Fault) throw new CommandError(`The whole file is refused with ${explained(result)}`);
  return result;
}

async function textOf(path: string): Promise<string> {
  if ((await sizeOf(path)) > MAX_WRAPPED_BYTES)
    throw new CommandError(`${path} has over ${MAX_WRAPPED_BYTES / 2 ** 20} MB, which no ITEX file or key has.`);
  return readFile(path, 'latin1');
}

async function keyAt<K>(path: string, read: (armour: string) => Promise<K>): Promise<K> {
  return read(await textOf(path)).catch((error: unknown) => {
    throw error instanceof KeyError ? new CommandError(`The key in ${path} ${error.message}.`) : error;
  });
}

async function inTheClear(text: string, { key, from }: Options): Promise<[text: string, name?: FileName]> {
  if (!text.startsWith('UN')) return [text];
  const { name, armour } = whole(unwrap(text));
  if (!key || !from) throw new CommandError("It is encrypted. Give the recipient's --key, and the sender's as --from.");
  const { privateKey } = await keyAt(key, (armoured) => readPrivateKey(armoured, process.env.PORTICO_PASSPHRASE));
  const { publicKey } = await keyAt(from, readPublicKey);
  return [whole(await unseal(armour, [privateKey], publicKey)).toString('latin1'), name];
}

async function open(path: string, options: Options): Promise<[Gefs['header'], (DataRecord | Notification | Fault)[]]> {
  const gefs = whole(readGefs(...(await inTheClear(await textOf(path), options))));
  return [gefs.header, gefs.header.type === 'EOD' ? judgeRecords(gefs) : gefs.records.map(readNotification)];
}

async function check(path: string, options: Options): Promise<void> {
  const [, records] = await open(path, options);
  const faults = records.flatMap((record, at) =>
    record instanceof Fault ? [`${path}:${at + 2}: ${explained(record)}`] : [],
  );
  for (const fault of faults) console.log(fault);
  if (faults.length > 0) throw new CommandError(`Records that are refused: ${faults.length} of ${records.length}.`);
  console.log(`${path}: No fault. Records: ${figure(records.length)}. They have not been compared with any order.`);
}

async function show(path: string, options: Options): Promise<void> {
  const [header, records] = await open(path, options);
  console.log(
    jsonText({ header, records: records.map((record) => (record instanceof Fault ? { fault: record } : record)) }),
  );
}

export function addFileCommands(itex: Command): void {
  const commands = [
    ['check', "Explain a file's faults, with the codes that its recipient would send.", check],
    ['show', "Print a file's header and records as JSON.", show],
  ] as const;
  for (const [name, description, action] of commands)
    itex
      .command(name)
      .description(description)
      .argument('<FILE>', 'a GEFS file in the clear, or one as it lies in a mailbox')
      .option('--key <FILE>', "the recipient's private key, in armour, with any passphrase in PORTICO_PASSPHRASE")
      .option('--from <FILE>', "the sender's public key, in armour")
      .action(action);
}
