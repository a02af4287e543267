import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { STORE_FILE } from '../server/store-file.ts';
import { copyTime } from './baselines.ts';
import { BenchHub, HEAP_MB } from './hub.ts';
import { demand, peakMemory, timed } from './processes.ts';
import { count, rate, time, type Row } from './table.ts';
import { ratesFor } from './wrk.ts';

// Two made-up stocks that pair with each other. One number in 200 is ported, so a million lie in 200,000 blocks.

const RECORDS = 1_000_000;
const TARGET = 100_000;
// A prime, so that multiplying by it shuffles any smaller count that it does not divide.
const SHUFFLE = 618_041;

const twoDigits = (value: number): string => String(value).padStart(2, '0');
const dateAt = (index: number): string =>
  `${twoDigits(1 + (index % 28))}${twoDigits(1 + (index % 11))}${2000 + (index % 25)}`;
const lineAt = (index: number, status: string): string =>
  `${3_000_000_000 + index * 200},,${dateAt(index)},D002,D001,${status}\r`;

function* stock(records: number, status: string, placeOf = (at: number): number => at): Generator<string> {
  for (let first = 0; first < records; first += 1000)
    yield Array.from({ length: Math.min(1000, records - first) }, (_, step) =>
      lineAt(placeOf(first + step), status),
    ).join('');
  yield `Zeilenanzahl:${records + 1},\r`;
}

async function hashOf(chunks: Iterable<string> | AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

export async function measureGermany(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  await mkdir(directory);
  const [hub, records] = [new BenchHub(directory, profiles), Math.round(RECORDS * scale)];
  const [own, peers, written] = ['own', 'peers', 'written'].map((name) => join(directory, `${name}.txt`)) as [
    string,
    string,
    string,
  ];
  console.error(`${count(records)} German records`);
  await pipeline(stock(records, 'L'), createWriteStream(own));
  await pipeline(
    stock(records, 'P', (at) => (at * SHUFFLE) % records),
    createWriteStream(peers),
  );

  async function measured(stage: string, ...args: string[]): Promise<{ seconds: number; peak: number }> {
    let seconds = 0;
    const peak = await hub.stage(stage, () =>
      peakMemory(
        hub.pid,
        async () => (seconds = await timed(() => hub.run(`${stage}-command`, ['de', ...args, '--data', hub.data]))),
      ),
    );
    return { seconds, peak };
  }

  await hub.stage('de-operators', async () => {
    for (const [code, kind] of Object.entries({ D001: 'hosted', D002: 'remote' }))
      await hub.admin.call('PUT', `/de/participants/${code}`, { name: code, kind });
  });
  const name = ['--name', '1R260302.txt'];
  const inOrder = await measured('de-read', 'import', own, '--author', 'D001', ...name);
  const shuffled = await measured('de-read-shuffled', 'import', peers, '--author', 'D002', ...name);
  const writing = await measured('de-write', 'export', 'stock', written, '--participant', 'D001');
  demand("The stock's hash is", await hashOf(createReadStream(written)), await hashOf(stock(records, 'L')));

  const lookUps = await hub.stage('de-look-ups', async () => {
    const { ida } = await hub.admin.call<{ ida: string }>('GET', `/de/numbers/${3_000_000_000 + (records - 1) * 200}`);
    demand('The last number is with', ida, 'D002');
    const requests = { secret: hub.admin.secret, route: '/de/numbers/', count: records };
    return ratesFor(hub.admin.url, { ...requests, number: '3000000000 + index * 200' }, directory);
  });

  const [copying, stored] = [await copyTime(own), (await stat(join(hub.data, STORE_FILE))).size];
  await rm(directory, { recursive: true });
  const row = (what: string, { seconds, peak }: typeof writing): Row => [
    what,
    `${rate(records / seconds)}, the hub peaking at ${count(peak / 1e6)} MB`,
    `copying the file ${time(copying)}`,
    `${rate(TARGET)} in ${HEAP_MB} MB of heap`,
    records / seconds >= TARGET,
  ];
  return [
    row(`A stock of ${count(records)} records read into the log`, inOrder),
    row('Their partners read, in no order', shuffled),
    row('The stock derived from both, and written', writing),
    ['Look-ups', rate(lookUps.hub), `bare server ${rate(lookUps.bare)}`, 'reported'],
    ['The store with both', `${count(stored / 1e6)} MB`, '', 'reported'],
  ];
}
