import { InvalidArgumentError, type Command } from 'commander';
import { createClient, unwrap, type Client } from '../../client/client.ts';
import { CommandError, findHub, hubOption, type Api } from '../api.ts';
import { jsonText } from './print.ts';

/** What a command found or did, for a script and for a person. */
export interface Output {
  readonly json: unknown;
  readonly text: string;
}

export interface Session<Flags> {
  readonly hub: Client;
  readonly api: Api;
  readonly flags: Flags;
}

const connect = (api: Api): Client =>
  createClient({ url: api.url, secret: api.secret, fetch: (request) => api.reach(request) });

/** Gives a command `--data` and `--json`, and runs it against the hub with its arguments. */
export function onHub<Flags, Args extends unknown[]>(
  command: Command,
  run: (session: Session<Flags>, ...args: Args) => Promise<Output>,
): void {
  command
    .addOption(hubOption())
    .option('--json', 'print JSON, for a script')
    .action(async () => {
      const { data, json, ...flags } = command.opts<{ data?: string; json?: boolean }>();
      const api = await findHub(data);
      const output = await run({ hub: connect(api), api, flags: flags as Flags }, ...(command.processedArgs as Args));
      console.log(json ? jsonText(output.json) : output.text);
    });
}

/** The path of a route that every country has. Mexico's gives it its types. */
export const pathIn = <P extends string>(country: string, path: P): `/mx${P}` => `/${country}${path}` as `/mx${P}`;

export const nowOn = async (hub: Client): Promise<string> => (await unwrap(hub.GET('/health'))).now;

export async function demandSandbox(hub: Client): Promise<void> {
  if (!(await unwrap(hub.GET('/health'))).sandbox)
    throw new CommandError('This hub is live, and only a sandbox can do that. portico serve --clock makes one.');
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const SECONDS = { d: 86_400, h: 3600, m: 60, s: 1 };

/** The seconds in a span such as `90m` or `1d12h`. */
export function secondsIn(text: string): number | undefined {
  if (!/^\+?(\d{1,7}[dhms])+$/.test(text)) return undefined;
  const parts = [...text.matchAll(/(\d+)([dhms])/g)];
  return parts.reduce((sum, [, count, unit]) => sum + Number(count) * SECONDS[unit as keyof typeof SECONDS], 0);
}

/** People write numbers with spaces and dashes, and Mexico's with +52. */
export const digitsOf = (text: string): string => text.replace(/[\s().-]/g, '').replace(/^\+52(?=\d{10}$)/, '');
