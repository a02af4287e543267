import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { checkUpload, headerIdOf } from '../../shared/devices/check-upload.ts';
import { senderOf, type Organisation } from '../../shared/devices/organisations.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../shared/devices/settings.ts';
import { maxBytesOf } from '../../shared/devices/sg18/upload-file.ts';
import type { Sender } from '../../shared/devices/sg18/upload-record.ts';
import { CommandError, figure, findHub, hubOption, sizeOf } from '../api.ts';

interface Options {
  readonly as?: string;
  readonly data?: string;
  readonly edition: string;
  readonly kind?: 'cno' | 'contributor';
  readonly strict?: boolean;
}

async function senderAtHub(abbreviation: string, data: string | undefined): Promise<Sender> {
  const hub = await findHub(data);
  const organisation = await hub.call<Organisation>(
    'GET',
    `/devices/organisations/${encodeURIComponent(abbreviation)}`,
  );
  return senderOf(organisation, await hub.call<Settings>('GET', '/devices/settings'));
}

function senderByOptions(id: string, { edition, kind, strict = false }: Options): Sender {
  // Section 10.1 numbers those that are not operators from 9901.
  const guess = /^.{9}99/.test(id) ? 'contributor' : 'cno';
  return senderOf(
    { abbreviation: '', id, kind: kind ?? guess, edition: edition === '5' ? 5 : 7, strict },
    DEFAULT_SETTINGS,
  );
}

async function checkCommand(path: string, options: Options): Promise<void> {
  const size = await sizeOf(path);
  const known = options.as === undefined ? undefined : await senderAtHub(options.as, options.data);
  const most = maxBytesOf(known ?? DEFAULT_SETTINGS);
  if (size > most)
    throw new CommandError(`${path} has ${figure(size)} bytes, and an upload may have ${figure(most)}. Split it.`);
  const bytes = await readFile(path);
  const sender = known ?? senderByOptions(headerIdOf(bytes), options);
  const { remarks, records, faulty, isRefused } = checkUpload(bytes, basename(path), sender);
  for (const { line, text } of remarks) console.log(`${path}${line ? `:${line}` : ''}: ${text}`);
  if (isRefused) throw new CommandError('The registry would refuse the whole file.');
  if (faulty > 0)
    throw new CommandError(`Records that the registry would refuse: ${figure(faulty)} of ${figure(records)}.`);
  console.log(
    `${path}: No fault. Records: ${figure(records)}. They have not been compared with what the registry holds.`,
  );
}

export function addCheck(devices: Command): void {
  const own = (flags: string, description: string): Option => new Option(flags, description).conflicts('as');
  devices
    .command('check')
    .description("Explain an upload's faults without sending it. It needs no hub.")
    .argument('<FILE>', 'a .UPD file')
    .addOption(own('--edition <N>', 'the version of SG.18').choices(['5', '7']).default('7'))
    .addOption(own('--kind <KIND>', "the sender's (default: by the header's ID)").choices(['cno', 'contributor']))
    .addOption(own('--strict', 'refuse CRLF, a byte order mark, blank lines and a missing last LF'))
    .option('--as <ABBR>', "ask a running hub for this organisation's ID, kind, edition and limits")
    .addOption(hubOption())
    .action(checkCommand);
}
