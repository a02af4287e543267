import { createReadStream } from 'node:fs';
import { mkdir, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Api } from '../cli/api.ts';
import { STORE_FILE } from '../server/store-file.ts';
import type { JobStatus } from '../shared/platform/tasks/jobs.ts';
import { copyTime, flushRate, parseTime } from './baselines.ts';
import { BenchHub } from './hub.ts';
import { demand, timed } from './processes.ts';
import { count, rate, shareOf, streamed, time, within, type Row } from './table.ts';
import { ratesFor } from './wrk.ts';

// A made-up registry. Each range of 500 has a TAC of its own, so any answer can be checked without a table.

const ID = '001/PLMN/000100';
const [IMEIS, RANGE, RANGES_A_FILE, RECORDS, TACS] = [10_000_000, 500, 2000, 30_000, 276_000];
const FIRST_IMEI = 35_000_000_000_000;
const TAC_STEP = 1_000_000;
const TEXTS = 'Stolen or lost>Police';

const imeiAt = (index: number): number => FIRST_IMEI + Math.floor(index / RANGE) * TAC_STEP + (index % RANGE);

/** Seconds from the start of the request to a log that says the file is OK. */
function uploadTime(cno: Api, stem: string, records: readonly string[]): Promise<number> {
  const [heading, path] = [`${stem}.UPD>${ID}>260303>01`, `/devices/files/PRIVATE/XXAA/UPLOAD/${stem}`];
  const body = [`10>${heading}`, ...records, `90>${heading}>${records.length}`, ''].join('\n');
  return timed(async () => {
    const answer = await cno.fetch(`${path}.UPD`, {
      method: 'PUT',
      headers: { authorization: `Bearer ${cno.secret}` },
      body,
    });
    await cno.poll<JobStatus>(answer.headers.get('location')!, ({ state }) => state !== 'running');
    const log = await (await cno.request('GET', `${path}.LOG`)).text();
    demand(`The log of ${stem} has the record`, log.split('\n')[1]?.slice(0, 2), '40');
  });
}

async function recordsIn(path: string): Promise<number> {
  let lines = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 }) as AsyncIterable<Buffer>)
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  return lines - 2;
}

export async function measureRegistry(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  await mkdir(directory);
  const hub = new BenchHub(directory, profiles);
  const ranges = Math.ceil((IMEIS * scale) / RANGE);
  const imeis = ranges * RANGE;
  console.error(`${count(imeis)} IMEIs`);
  let secret = '';
  const cno = (): Api => new Api(hub.admin.url, secret);

  const tacFile = join(directory, 'tacs.csv');
  const tacRows = Array.from(
    { length: TACS },
    (_, tac) => `${FIRST_IMEI / TAC_STEP + tac},Maker ${tac % 900},Model ${tac}\n`,
  );
  await writeFile(tacFile, `tac,maker,model\n${tacRows.join('')}`);
  const tacs = await hub.stage('tacs', async () => {
    ({ secret } = await hub.admin.call<{ secret: string }>('PUT', '/devices/organisations/XXAA', {
      id: ID,
      kind: 'cno',
      profile: { format: 2 },
    }));
    return timed(() => hub.command('devices', 'import-tacs', tacFile));
  });

  // The last file is the one that counts, since it meets a store that holds all the others.
  const [lastRanges, ranged] = await hub.stage('ranges', async () => {
    let last: [number, number] = [0, 0];
    for (let first = 0; first < ranges; first += RANGES_A_FILE) {
      const records = Array.from({ length: Math.min(RANGES_A_FILE, ranges - first) }, (_, index) => {
        const from = imeiAt((first + index) * RANGE);
        return `55>${from}>${from + RANGE - 1}>B>I>0011>${TEXTS}`;
      });
      last = [records.length, await uploadTime(cno(), `R${first}`, records)];
    }
    return last;
  });
  const stored = (await stat(join(hub.data, STORE_FILE))).size;

  const stock = (path: string): string => join(hub.data, 'files/devices', path);
  const ownFile = stock('PRIVATE/XXAA/DOWNLOAD/XXAA.FUL');
  const listing = await hub.stage('full-list', () =>
    timed(async () => {
      const { id } = await cno().call<JobStatus>('POST', '/devices/organisations/XXAA/full-download');
      await cno().poll<JobStatus>(`/devices/jobs/${id}`, ({ state }) => state !== 'running');
    }),
  );
  const copy = await copyTime(ownFile);
  const publishing = await hub.stage('public-lists', () =>
    timed(() => hub.json(hub.admin.secret, '/devices/downloads', { downloads: false })),
  );
  for (const file of [ownFile, stock('PUBLIC/FULL/FORMAT1/BLACK.FUL'), stock('PUBLIC/FULL/FORMAT2/BLACK.FUL')])
    demand(`The records in ${file} are`, await recordsIn(file), imeis);

  const lookUps = await hub.stage('device-look-ups', async () => {
    for (let index = 0; index < imeis; index += Math.ceil(imeis / 1009)) {
      const { blocked } = await hub.json<{ blocked: boolean }>(secret, `/devices/imeis/${imeiAt(index)}`);
      demand(`That ${imeiAt(index)} is blocked is`, blocked, true);
    }
    const number = `${FIRST_IMEI} + math.floor(index / ${RANGE}) * ${TAC_STEP} + index % ${RANGE}`;
    return ratesFor(hub.admin.url, { secret, route: '/devices/imeis/', count: imeis, number }, directory);
  });

  // In no order, and each among other IMEIs, as a day's thefts are.
  const singles = Array.from(
    { length: RECORDS },
    (_, index) => imeiAt(((index * 7919) % ranges) * RANGE) + RANGE + index,
  );
  const single = await hub.stage('upload', () =>
    uploadTime(
      cno(),
      'SINGLES',
      singles.map((imei) => `55>${imei}>>B>I>0011>${TEXTS}`),
    ),
  );

  const [flushes, parse] = [await flushRate(directory), await parseTime(tacFile)];
  await rm(directory, { recursive: true });
  return [
    within(`An upload of ${count(RECORDS)} records`, single, 3, `a flush a record ${time(RECORDS / flushes)}`),
    within(
      `An upload of ${count(lastRanges)} ranges of ${RANGE}`,
      ranged,
      60,
      `a flush for 100 IMEIs ${time((lastRanges * RANGE) / 100 / flushes)}`,
    ),
    streamed(
      `A CNO's full list of ${count(imeis)} IMEIs in format 2, plain and compressed`,
      imeis,
      listing,
      200_000,
      `copying the plain file ${time(copy)}`,
    ),
    [
      'The public full files: the same in both formats, and the TACs',
      `${rate(imeis / publishing)}, ${time(publishing)}`,
      '',
      'reported',
    ],
    shareOf(`Look-ups among ${count(imeis)} IMEIs`, lookUps.hub, lookUps.bare, 0.5),
    [`Importing ${count(TACS)} TACs`, time(tacs), `csv-parse alone ${time(parse)}`, 'reported'],
    ['The store with those IMEIs and TACs', `${count(stored / 1e6)} MB`, '', 'reported'],
  ];
}
