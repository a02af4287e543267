import { createWriteStream } from 'node:fs';
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { endpointFile, type Endpoint } from '../server/endpoint.ts';
import { STORE_FILE } from '../server/store-file.ts';
import { mapInParallel } from '../shared/platform/batches.ts';
import { issueCertificate, makeAuthority } from '../shared/platform/tls/certificates.ts';
import { parseTime } from './baselines.ts';
import { APP, Handsets, HEADER, parmOf, pathOf, type Device } from './handset-fleet.ts';
import { BenchHub, CONNECTIONS, HEAP_MB } from './hub.ts';
import { demand, peakMemory, timed } from './processes.ts';
import { RCS_TEMPLATE } from './rcs-template.ts';
import { msisdnAt, passwordAt, subscriberFile } from './subscribers.ts';
import { count, rate, shareOf, time, type Row } from './table.ts';
import { ratesBeside, type Rates } from './wrk.ts';

const [SUBSCRIBERS, DEVICES] = [1_000_000, 5000];

const scriptFor = (devices: readonly Device[], host: string): string => `
math.randomseed(os.time())
local paths = {${devices.map((device) => `"${pathOf(device)}"`).join(',\n')}}
for index, path in ipairs(paths) do
  paths[index] = "GET " .. path .. " HTTP/1.1\\r\\nHost: ${host}\\r\\nAccept-Language: en\\r\\n\\r\\n"
end
function request()
  return paths[math.random(#paths)]
end
`;

/** It gives every request the same short document. */
async function bareServer(body: string): Promise<string> {
  const identity = await issueCertificate(await makeAuthority('Bench'), ['127.0.0.1']);
  return `
const body = ${JSON.stringify(body)};
const server = require('node:https').createServer(${JSON.stringify(identity)}, (_, response) => {
  response.writeHead(200, { 'content-type': 'text/vnd.wap.connectivity-xml', 'content-length': body.length });
  response.end(body);
});
server.listen(0, '127.0.0.1', () => console.log('https://127.0.0.1:' + server.address().port));
`;
}

interface Answers {
  readonly unchanged: Rates;
  readonly full: Rates;
  readonly fullBytes: number;
}

async function measureAnswers(handsets: Handsets, indexes: readonly number[], scratch: string): Promise<Answers> {
  const devices = await mapInParallel(indexes, CONNECTIONS, (index) => handsets.enrol(index));
  const bare = await bareServer(await handsets.fetch(devices[0]!));
  // Any version but its own gets a device the full document.
  const outdated = devices.map((device) => ({ ...device, version: String(Number(device.version) ^ 1) }));

  /** wrk sees only statuses, so each of its requests is also sent before and after, and its answer read. */
  async function ratesOf(asking: readonly Device[], isFull: boolean): Promise<Rates> {
    const check = (): Promise<unknown> =>
      mapInParallel([...asking.entries()], CONNECTIONS, async ([at, device]) => {
        const xml = await handsets.fetch(device);
        demand('A version is', parmOf(xml, 'version'), devices[at]!.version);
        demand('A number is', parmOf(xml, 'msisdn'), msisdnAt(device.index));
        demand('A password is', parmOf(xml, 'UserPwd'), isFull ? passwordAt(device.index) : undefined);
      });
    const script = join(scratch, 'handsets.lua');
    await writeFile(script, scriptFor(asking, new URL(handsets.url).host));
    await check();
    const rates = await ratesBeside(handsets.url, script, bare);
    await check();
    return rates;
  }

  const [unchanged, full] = [await ratesOf(devices, false), await ratesOf(outdated, true)];
  return { unchanged, full, fullBytes: Buffer.byteLength(await handsets.fetch(outdated[0]!)) };
}

async function configure({ admin }: BenchHub): Promise<void> {
  const cellular = { header: HEADER, gateways: ['127.0.0.1'] };
  await admin.call('PATCH', '/spdc/tenants/default', { cellular, flowsPerSecond: 100_000 });
  const headers = { authorization: `Bearer ${admin.secret}`, 'content-type': 'application/xml' };
  await admin.fetch(`/spdc/apps/${APP}`, { method: 'PUT', headers, body: RCS_TEMPLATE });
}

export async function measureHandsets(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  await mkdir(directory);
  const hub = new BenchHub(directory, profiles);
  const subscribers = Math.round(SUBSCRIBERS * scale);
  const devices = Math.min(DEVICES, subscribers);
  console.error(`${count(subscribers)} subscribers`);
  const file = join(directory, 'subscribers.csv');
  await pipeline(subscriberFile(subscribers), createWriteStream(file));

  let seconds = 0;
  const importMemory = await hub.stage('subscribers', () =>
    peakMemory(hub.pid, async () => {
      seconds = await timed(async () => {
        const summary = await hub.command('spdc', 'import-subscribers', file);
        demand('The new subscribers are', /New: ([\d,]*\d)/.exec(summary)?.[1], count(subscribers));
      });
    }),
  );
  const stored = (await stat(join(hub.data, STORE_FILE))).size;

  let answers!: Answers;
  const servingMemory = await hub.stage('handsets', async () => {
    await configure(hub);
    const endpoint = JSON.parse(await readFile(endpointFile(hub.data), 'utf8')) as Endpoint;
    const handsets = new Handsets(endpoint, await readFile(endpoint.caFile!, 'utf8'));
    const indexes = Array.from({ length: devices }, (_, at) => Math.floor((at * subscribers) / devices));
    const work = async (): Promise<Answers> => (answers = await measureAnswers(handsets, indexes, directory));
    return peakMemory(hub.pid, work).finally(() => handsets.close());
  });

  const parse = await parseTime(file);
  await rm(directory, { recursive: true });
  const { unchanged, full, fullBytes } = answers;
  const among = `${count(devices)} devices among ${count(subscribers)} subscribers`;
  const megabytes = (bytes: number): string => (bytes > 0 ? `${count(bytes / 1e6)} MB` : 'unknown');
  return [
    shareOf(`"Unchanged" answers over HTTPS, to ${among}`, unchanged.hub, unchanged.bare, 0.25),
    shareOf(`Full documents of ${count(fullBytes)} bytes, to the same`, full.hub, full.bare, 0.15),
    [
      `Importing ${count(subscribers)} subscribers with their keys`,
      `${rate(subscribers / seconds)}, ${time(seconds)}`,
      `csv-parse alone ${time(parse)}`,
      'reported',
    ],
    [
      `The hub's peak memory, with ${HEAP_MB} MB of heap`,
      `${megabytes(importMemory)} importing, ${megabytes(servingMemory)} answering`,
      '',
      'reported',
    ],
    ['The store with those subscribers', megabytes(stored), '', 'reported'],
  ];
}
