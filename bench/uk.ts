import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { SaxesParser } from 'saxes';
import { STORE_FILE } from '../server/store-file.ts';
import { copyTime, parseTime } from './baselines.ts';
import { BenchHub, HEAP_MB } from './hub.ts';
import { demand, peakMemory, timed } from './processes.ts';
import { count, rate, time, type Row } from './table.ts';
import { ratesFor } from './wrk.ts';

// One made-up Section. No record is like its neighbour, so none merge into a range, and each has both destinations.

const SECTION = '01414';
const RECORDS = 1_000_000;
const TARGET_SECONDS = 30;

const keyAt = (index: number): string => String(index).padStart(6, '0');
const pstnAt = (index: number): string => String(72_000_000 + index);
const imsAt = (index: number): string => `cs${index % 7}.p${index % 997}.dg.example.uktel.org.uk`;

function* inThousands(records: number, lineAt: (index: number) => string): Generator<string> {
  for (let first = 0; first < records; first += 1000)
    yield Array.from({ length: Math.min(1000, records - first) }, (_, step) => lineAt(first + step)).join('');
}

/** The replica's XML parser alone, on the answer in this folder. A small answer leaves no file. */
async function parsingBaseline(folder: string): Promise<string> {
  const [name] = await readdir(folder).catch(() => []);
  if (name === undefined) return '';
  const [path, parser] = [join(folder, name), new SaxesParser({ position: false })];
  const seconds = await timed(async () => {
    for await (const text of createReadStream(path, 'utf8')) parser.write(text as string);
  });
  return `parsing its ${count((await stat(path)).size / 1e6)} MB of XML alone ${time(seconds)}`;
}

export async function measureUk(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  await mkdir(directory);
  const [hub, records] = [new BenchHub(directory, profiles), Math.round(RECORDS * scale)];
  const [csv, copy] = [join(directory, 'records.csv'), join(directory, 'copy')];
  console.error(`${count(records)} UK records`);
  const rows = inThousands(records, (index) => `${SECTION}${keyAt(index)},720,${pstnAt(index)},${imsAt(index)}\n`);
  await pipeline(['number,ttl,pstn,ims\n', ...rows], createWriteStream(csv));

  const secrets = new Map<string, string>();
  const imported = await hub.stage('uk-import', async () => {
    for (const [code, algorithms] of Object.entries({ whole: ['0:SHA1', '0:SHA256'], batched: ['3:SHA256'] })) {
      const body = { name: code, algorithms };
      secrets.set(code, (await hub.admin.call<{ secret: string }>('PUT', `/uk/participants/${code}`, body)).secret);
    }
    return timed(() => hub.command('uk', 'import', csv));
  });
  const stored = (await stat(join(hub.data, STORE_FILE))).size;

  async function sync(provider: string, type: string, sent: number): Promise<number> {
    const environment = { ...process.env, PORTICO_URL: hub.admin.url, PORTICO_TOKEN: secrets.get(provider) };
    let printed = '';
    const seconds = await timed(async () => {
      printed = await hub.run('uk-replica', ['uk', 'replica', 'sync', '--copy', join(copy, provider)], environment);
    });
    demand('The replica took', /^\d+ {2}(.+) records?,/.exec(printed)?.[1], `${type}, ${count(sent)}`);
    return seconds;
  }

  let full = 0;
  const peak = await hub.stage('uk-download', () =>
    peakMemory(hub.pid, async () => (full = await sync('whole', 'full', records))),
  );
  const baseline = await parsingBaseline(join(hub.data, 'files/uk/answers/whole'));
  const expected = createHash('sha256');
  for (const text of inThousands(records, (at) => `${SECTION} ${keyAt(at)} 720 ${pstnAt(at)} ${imsAt(at)}\r\n`))
    expected.update(text);
  const held = await readFile(join(copy, 'whole', `${SECTION}.txt`));
  const lines = held.subarray(0, held.lastIndexOf('checkpoint'));
  demand("The copy's hash is", createHash('sha256').update(lines).digest('hex'), expected.digest('hex'));

  const lookUps = await hub.stage('uk-look-ups', () => {
    const requests = { secret: secrets.get('whole')!, route: `/uk/numbers/${SECTION}`, count: records };
    return ratesFor(hub.admin.url, { ...requests, number: 'index', digits: 6 }, directory);
  });

  const changes = await hub.stage('uk-change', async () => {
    await sync('batched', 'full', records);
    await hub.admin.call('POST', '/uk/records', { records: [{ number: SECTION + keyAt(records >> 1), ttl: 60 }] });
    return { whole: await sync('whole', 'incremental', 1), batched: await sync('batched', 'incremental', 1) };
  });

  const [parse, copying] = [await parseTime(csv), await copyTime(join(copy, 'whole', `${SECTION}.txt`))];
  await rm(directory, { recursive: true });
  return [
    [
      `A Section of ${count(records)} records downloaded, verified by two hashes and stored`,
      `${time(full)}, the hub peaking at ${count(peak / 1e6)} MB`,
      baseline,
      `${TARGET_SECONDS} s in ${HEAP_MB} MB of heap`,
      full <= TARGET_SECONDS,
    ],
    ['Importing it', time(imported), `csv-parse alone ${time(parse)}`, 'reported'],
    [
      'One change to it fetched and verified, at level 0',
      time(changes.whole),
      `copying it ${time(copying)}`,
      'reported',
    ],
    ['The same at level 3', time(changes.batched), `copying it ${time(copying)}`, 'reported'],
    ['Look-ups in it', rate(lookUps.hub), `bare server ${rate(lookUps.bare)}`, 'reported'],
    ['The store with it', `${count(stored / 1e6)} MB`, '', 'reported'],
  ];
}
