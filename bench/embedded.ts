import { mkdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { STORE_FILE } from '../server/store-file.ts';
import { copyTime, parseTime } from './baselines.ts';
import { writeDownload, writePlan, type Order, type Size } from './country.ts';
import { BenchHub } from './hub.ts';
import { checkPorted, lookUpRates } from './look-ups.ts';
import { checkActivated, schedulePorts, type Traffic } from './national-day.ts';
import { demand, timed } from './processes.ts';

/** Times are in seconds, and rates are a second. */
export interface Figures {
  readonly size: Size;
  readonly plan: { readonly hub: number; readonly parse: number };
  readonly download: { readonly importing: number; readonly writing: number; readonly copy: number };
  /** The store's bytes once the download is imported. */
  readonly stored: number;
  readonly lookUps: { readonly hub: number; readonly bare: number };
  readonly day: { readonly whole: number; readonly cut: number; readonly traffic: Traffic };
  /** The day's last ports, which meet a store that holds all the others. */
  readonly lastPorts: Traffic;
}

const LAST_PORTS = 2000;

interface Imports {
  readonly plan: Figures['plan'];
  readonly importing: number;
  readonly copy: number;
}

/** A new hub, with the plan and another hub's full download. */
async function loadHub(hub: BenchHub, directory: string, size: Size, order: Order): Promise<Imports> {
  console.error(`${size.ported.toLocaleString('en')} numbers, ${order === 'number' ? 'in order' : 'in no order'}`);
  await mkdir(directory);
  const planFile = join(directory, 'plan.csv');
  await writePlan(planFile, size);
  const plan = await hub.stage('plan', async () => {
    await hub.enrol();
    return { hub: await timed(() => hub.command('mx', 'import-plan', planFile)), parse: await parseTime(planFile) };
  });

  const downloadFile = join(directory, 'FullDownloadSync.xml');
  await writeDownload(downloadFile, size, order);
  const copy = await copyTime(downloadFile);
  const importing = await hub.stage('import', async () => {
    const seconds = await timed(() => hub.command('mx', 'import-ported', downloadFile));
    await checkPorted(hub, size);
    return seconds;
  });
  await rm(downloadFile);
  return { plan, importing, copy };
}

/** Seconds to import a download whose numbers are in no order. */
export async function measureUnordered(directory: string, size: Size): Promise<number> {
  const { importing } = await loadHub(new BenchHub(directory), directory, size, 'none');
  await rm(directory, { recursive: true });
  return importing;
}

/** Takes one new hub from its first import to the end of a day's ports. */
export async function measureHub(directory: string, size: Size, profiles?: string): Promise<Figures> {
  const hub = new BenchHub(directory, profiles);
  const { plan, importing, copy } = await loadHub(hub, directory, size, 'number');
  const stored = (await stat(join(hub.data, STORE_FILE))).size;
  const writing = await hub.stage('download', async () => {
    const seconds = await timed(() => hub.moveTo('2026-03-03T12:00'));
    const { files } = await hub.admin.call<{ files: { name: string; kind: string }[] }>('GET', '/mx/files');
    let records = 0;
    for (const { name, kind } of files) if (kind === 'full') records += await hub.recordsIn(name);
    demand('The records in the full download are', records, size.ported);
    return seconds;
  });
  const lookUps = await hub.stage('look-ups', () => lookUpRates(hub, size, directory));

  const started = performance.now();
  const last = Math.min(LAST_PORTS, size.ports >> 1);
  const [most, lastPorts] = await hub.stage('ports', async () => [
    await schedulePorts(hub, size, 0, size.ports - last),
    await schedulePorts(hub, size, size.ports - last, last),
  ]);
  const cut = await hub.stage('cut', async () => {
    await hub.moveTo('2026-03-03T22:04');
    const seconds = await timed(() => hub.moveTo('2026-03-03T22:05'));
    demand("The records in the night's file are", await hub.recordsIn('NumbersPorted-20260303.xml'), size.ports);
    return seconds;
  });
  await hub.stage('activation', async () => {
    await hub.moveTo('2026-03-04T02:00');
    await checkActivated(hub, size, size.ports);
  });
  const whole = (performance.now() - started) / 1000;
  await rm(directory, { recursive: true });

  const traffic = { messages: most.messages + lastPorts.messages, seconds: most.seconds + lastPorts.seconds };
  return {
    size,
    plan,
    download: { importing, writing, copy },
    stored,
    lookUps,
    day: { whole, cut, traffic },
    lastPorts,
  };
}
