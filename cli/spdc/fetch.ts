import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { ifPresent, writeDurably } from '../../shared/platform/embedded/durable-file.ts';
import { opcOf, type SimSecrets } from '../../shared/spdc/aka/milenage.ts';
import { Api, CommandError, findEndpoint } from '../api.ts';
import { addFetchOptions, type FetchOptions } from './fetch-options.ts';
import type { PasswordSource } from './handset/conversation.ts';
import { describeDocument, describeExchange } from './handset/describe.ts';
import { digitsOf, type Device } from './handset/device.ts';
import { Handset, type HandsetOptions, type Outcome } from './handset/handset.ts';
import { memorySchema, type Memory } from './handset/memory.ts';
import { inboxPasswords } from './sandbox-inbox.ts';

interface Server extends Pick<HandsetOptions, 'url' | 'ca' | 'cellular'> {
  /** The hub's administration, when the user has its token. */
  readonly hub?: Api;
}

async function findServer(options: FetchOptions): Promise<Server> {
  const endpoint = options.data === undefined ? undefined : await findEndpoint(options.data);
  const { url = endpoint?.spdcUrl, ca: caFile = endpoint?.caFile, plainUrl = endpoint?.spdcPlainUrl } = options;
  if (!url) throw new CommandError('Say which server: give --data DIR or --url URL.');
  const { PORTICO_URL, PORTICO_TOKEN } = process.env;
  const [hubUrl, token] = endpoint ? [endpoint.url, endpoint.adminToken] : [PORTICO_URL, PORTICO_TOKEN];
  const headers = Object.fromEntries(options.gatewayHeader ?? []);
  return {
    url,
    ca: caFile && (await readFile(caFile, 'utf8')),
    cellular: options.cellular ? { url: plainUrl ?? `http://${new URL(url).hostname}/`, headers } : undefined,
    hub: hubUrl && token ? new Api(hubUrl, token) : undefined,
  };
}

function simOf({ imsi, k, op, opc = k && op && opcOf(k, op), aka }: FetchOptions): SimSecrets | undefined {
  if (imsi && k && opc) return { k, opc };
  if (k ?? op ?? opc ?? aka) throw new CommandError('A SIM needs --imsi, --k, and either --opc or --op.');
  return undefined;
}

function deviceOf(options: FetchOptions): Device {
  const { deviceType: type, name: names, app: apps, param: parameters, mncDigits } = options;
  if (!type && (options.issuedOtp ?? options.sipUri) !== undefined) {
    throw new CommandError('--issued-otp and --sip-uri are for a device that is not the primary: give --device-type.');
  }
  return {
    ...options,
    type,
    names,
    apps,
    parameters,
    mncDigits: mncDigits && (Number(mncDigits) as 2 | 3),
    sim: simOf(options),
  };
}

/** Reads standard input only from the first question on, so that a run without one does not wait for it. */
function prompter(): { ask: PasswordSource; close(): void } {
  let reader: ReturnType<typeof createInterface> | undefined;
  let lines: AsyncIterator<string, undefined> | undefined;
  return {
    async ask({ isRetry }) {
      console.error(isRetry ? 'That was refused. Type it again, or an empty line to stop:' : 'Type the SMS password:');
      reader ??= createInterface({ input: process.stdin });
      lines ??= reader[Symbol.asyncIterator]();
      return (await lines.next()).value?.trim() || undefined;
    },
    close: () => reader?.close(),
  };
}

async function passwordsWithoutAsking(options: FetchOptions, hub?: Api): Promise<PasswordSource | undefined> {
  const { otp, msisdn, inbox = msisdn } = options;
  if (otp !== undefined) return async ({ isRetry }) => (isRetry ? undefined : otp);
  if (!hub || !inbox) return undefined;
  // A hub that is no sandbox has no inbox: its messages go to real phones.
  return inboxPasswords(hub, digitsOf(inbox)).catch((error: unknown) => {
    if (error instanceof CommandError && options.inbox === undefined) return undefined;
    throw error;
  });
}

async function readState(path: string): Promise<Memory | undefined> {
  const json = await ifPresent(readFile(path, 'utf8'));
  try {
    return json ? memorySchema.parse(JSON.parse(json)) : undefined;
  } catch {
    throw new CommandError(`${path} is not a handset's state. Name another file.`);
  }
}

function print(results: Outcome[], asJson = false): void {
  for (const result of results) {
    if ('cause' in result) continue;
    console.error(`${result.server}: ${describeDocument(result)}`);
    if (!asJson) console.log(result.xml.trimEnd());
  }
  if (asJson) console.log(JSON.stringify(results, null, 2));
  const causes = results.flatMap((result) => ('cause' in result ? result.cause : []));
  if (causes.length > 0) throw new CommandError(causes.join('\n'));
}

async function fetchCommand(options: FetchOptions): Promise<void> {
  const { state, host, alias: aliases, bsfUrl, wait: patience } = options;
  const device = deviceOf(options);
  const { hub, ...server } = await findServer(options);
  const prompt = prompter();
  const handset = new Handset({
    ...device,
    ...server,
    host,
    aliases,
    bsfUrl,
    patience,
    memory: state === undefined ? undefined : await readState(state),
    password: (await passwordsWithoutAsking(options, hub)) ?? prompt.ask,
    onExchange: (exchange) => console.error(describeExchange(exchange)),
  });
  handset.memory.sqn = options.sqn ?? handset.memory.sqn;
  try {
    print(await handset.fetchAll({ additional: options.additional }), options.json);
  } finally {
    prompt.close();
    // A refusal changes it too: the SIM's sequence number may have moved, and a token may be gone.
    if (state !== undefined) await writeDurably(state, `${JSON.stringify(handset.memory, null, 2)}\n`);
  }
}

export function addFetch(spdc: Command): void {
  const command = spdc.command('fetch').description('Play a handset: ask a configuration server for its settings.');
  addFetchOptions(command).action(fetchCommand);
}
