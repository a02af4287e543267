import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CONNECTIONS } from './hub.ts';
import { output, startNode } from './processes.ts';

const ROUNDS = 3;
const SECONDS = 5;

const BARE_SERVER = `
const body = JSON.stringify({ number: '2000000000', ida: '102', cr: '102', ported: true, kind: 'cpp' });
const server = require('node:http').createServer((_, response) => {
  response.writeHead(200, { 'content-type': 'application/json', 'content-length': body.length });
  response.end(body);
});
server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));
`;

/** What to ask for. */
export interface Requests {
  readonly secret: string;
  readonly route: string;
  readonly count: number;
  /** Lua for the number that ends the path, from a random `index` below the count. */
  readonly number: string;
  /** Zeros lead a number that has fewer. */
  readonly digits?: number;
}

/** Requests a second. */
export interface Rates {
  readonly hub: number;
  readonly bare: number;
}

const scriptFor = ({ secret, route, count, number, digits = 1 }: Requests): string => `
math.randomseed(os.time())
local rest = " HTTP/1.1\\r\\nHost: hub\\r\\nAuthorization: Bearer ${secret}\\r\\n\\r\\n"
function request()
  local index = math.random(0, ${count - 1})
  return "GET ${route}" .. string.format("%0${digits}.0f", ${number}) .. rest
end
`;

async function rateOf(url: string, script: string, seconds: number): Promise<number> {
  const report = await output('wrk', ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-s', script, url]);
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Some requests failed.\n${report}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(report)![1]);
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

export async function ratesFor(url: string, requests: Requests, scratch: string): Promise<Rates> {
  const script = join(scratch, 'look-ups.lua');
  await writeFile(script, scriptFor(requests));
  return ratesBeside(url, script, BARE_SERVER);
}

/**
 * The hub and a bare server take turns under the same script, so that both meet the same machine.
 * @param bareServer a program that prints its address
 */
export async function ratesBeside(url: string, script: string, bareServer: string): Promise<Rates> {
  const bare = startNode(['-e', bareServer]);
  try {
    const servers = [url, await bare.firstLine].map((url) => ({ url, rates: [] as number[] }));
    for (const { url } of servers) await rateOf(url, script, 2);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { url, rates } of servers) rates.push(await rateOf(url, script, SECONDS));
    }
    return { hub: median(servers[0]!.rates), bare: median(servers[1]!.rates) };
  } finally {
    await bare.stop();
  }
}
