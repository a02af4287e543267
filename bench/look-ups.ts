import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FIRST_NUMBER, OPERATORS, portedAt, RANGE_STEP, spreadOf, type Size } from './country.ts';
import { CONNECTIONS, type BenchHub } from './hub.ts';
import { demand, output, startNode } from './processes.ts';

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

/** Each request is for a ported number, chosen at random among all of them. */
function scriptFor(size: Size, secret: string): string {
  const { each, gap } = spreadOf(size);
  return `
math.randomseed(os.time())
local rest = " HTTP/1.1\\r\\nHost: hub\\r\\nAuthorization: Bearer ${secret}\\r\\n\\r\\n"
function request()
  local index = math.random(0, ${size.ported - 1})
  local number = ${FIRST_NUMBER} + math.floor(index / ${each}) * ${RANGE_STEP} + (index % ${each}) * ${gap}
  return "GET /mx/numbers/" .. string.format("%.0f", number) .. rest
end
`;
}

async function rateOf(url: string, script: string, seconds: number): Promise<number> {
  const report = await output('wrk', ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-s', script, url]);
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Some requests failed.\n${report}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(report)![1]);
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

export async function checkPorted(hub: BenchHub, size: Size): Promise<void> {
  const secret = hub.secrets.get(OPERATORS[0]!)!;
  for (let index = 0; index < size.ported; index += Math.ceil(size.ported / 1009)) {
    const { number, recipient } = portedAt(size, index);
    demand(`${number} is served by`, (await hub.json<{ ida: string }>(secret, `/mx/numbers/${number}`)).ida, recipient);
  }
}

/** Requests a second. The two servers take turns under the same script, so that both meet the same machine. */
export async function lookUpRates(hub: BenchHub, size: Size, scratch: string): Promise<{ hub: number; bare: number }> {
  const secret = hub.secrets.get(OPERATORS[0]!)!;
  const script = join(scratch, 'look-ups.lua');
  await writeFile(script, scriptFor(size, secret));
  const bare = startNode(['-e', BARE_SERVER]);
  try {
    const servers = [hub.admin.url, await bare.firstLine].map((url) => ({ url, rates: [] as number[] }));
    for (const { url } of servers) await rateOf(url, script, 2);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { url, rates } of servers) rates.push(await rateOf(url, script, SECONDS));
    }
    return { hub: median(servers[0]!.rates), bare: median(servers[1]!.rates) };
  } finally {
    await bare.stop();
  }
}
