import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { openDataDirectory } from '../server/data-directory.ts';
import { chunksOf, mapInParallel } from '../shared/platform/batches.ts';
import { createLog } from '../shared/platform/log.ts';
import { single } from '../shared/porting/number-ranges.ts';
import { registerOf, type ReferenceRecord } from '../shared/porting/se/register/records.ts';
import { writePlan } from './country.ts';
import { PORTED_BY, PORTUGUESE, SWEDISH, type Dialogue } from './dialogues.ts';
import { BenchHub } from './hub.ts';
import { schedulePorts, type Traffic } from './national-day.ts';
import { Operators } from './operators.ts';
import { demand, timed } from './processes.ts';
import { count, percent, rate, time, type Row } from './table.ts';
import { median } from './wrk.ts';

const PORTS = 6000;
const SWEDISH_RECORDS = 500_000;
const [FEW, USUAL, MANY] = [2, 10, 50];
const WATCHED_ANSWERS = 300;
// Leaves room for the machine's noise.
const UNDELAYED = 1.2;

const rateOf = ({ messages, seconds }: Traffic): number => messages / seconds;

async function hubIn(directory: string, profiles?: string): Promise<BenchHub> {
  await mkdir(directory, { recursive: true });
  return new BenchHub(directory, profiles);
}

async function mexicanRate(directory: string, ports: number): Promise<number> {
  const [hub, plan, size] = [await hubIn(directory), join(directory, 'plan.csv'), { ranges: 1000, ported: 0, ports }];
  await writePlan(plan, size);
  return hub.stage('Mexico', async () => {
    await hub.enrol();
    await hub.command('mx', 'import-plan', plan);
    await hub.moveTo('2026-03-03T12:00');
    return rateOf(await schedulePorts(hub, size, 0, ports));
  });
}

/** Even numbers of the ten donors' blocks, written as the engine would write them. They have no cases. */
async function fillSweden(data: string, records: number): Promise<void> {
  const { store } = await openDataDirectory(data, createLog('error'));
  const register = registerOf(store);
  const gap = 2 * Math.floor(5_000_000 / records);
  await mapInParallel(chunksOf([...Array(records).keys()], 40), 64, async (indexes) => {
    const entries = indexes.map((index) => {
      const number = String(SWEDISH.blockOf(0) + index * gap);
      const record = {
        ...{ operator: '101', recipientServiceProvider: '101', recipientNetwork: '101' },
        ...{ donorServiceProvider: '102', donorNetwork: '102', geographicalInformation: 'Stockholm' },
        ...{ portingId: `10120250101${number}`, portingTime: '20250101100000' },
      } as ReferenceRecord;
      return { ...single(number), since: Date.UTC(2025, 0, 1, 9), serving: { record } };
    });
    await store.write(await register.writesOf(String(indexes[0]).padStart(20, '0'), { record: entries }, 0));
  });
  await store.close();
}

async function copyRow(hub: BenchHub, records: number): Promise<Row> {
  const secret = hub.secrets.get('101')!;
  const seconds = await timed(async () => {
    await hub.json(secret, '/se/messages/P10', { messageId: '20269999999' });
    await hub.json(hub.admin.secret, '/sandbox/clock', {});
  });
  const { files } = await hub.json<{ files: { records: number }[] }>(secret, '/se/files');
  demand('The records of the copy are', files[0]?.records, records);
  return [`Sweden: a copy of ${count(records)} records, in 300 MB of heap`, time(seconds), '', 'reported'];
}

async function rateRows(
  directory: string,
  dialogue: Dialogue,
  scale: number,
  mexico: number,
  profiles?: string,
): Promise<Row[]> {
  const hub = await hubIn(directory, profiles);
  const operators = new Operators(hub, dialogue, USUAL);
  const ports = operators.ports(Math.ceil(PORTS * scale));
  const records = dialogue === SWEDISH ? Math.ceil(SWEDISH_RECORDS * scale) : 0;
  await hub.stage(`${dialogue.service}-plan`, () => operators.enrol(join(directory, 'plan.csv')));
  if (records > 0) await fillSweden(hub.data, records);
  const beside = (work: string, traffic: Traffic): Row => [
    `${dialogue.name}: ${work}${records > 0 ? `, among ${count(records)} records` : ''}`,
    `${rate(rateOf(traffic))}, ${percent(rateOf(traffic) / mexico)}`,
    `Mexico ${rate(mexico)}`,
    "50% of Mexico's",
    rateOf(traffic) >= mexico / 2,
  ];
  return hub.stage(dialogue.service, async () => {
    const [played, confirmed] = [await operators.play(ports), await operators.confirm()];
    if (confirmed.messages < ports.length * (USUAL - 1)) throw new Error('A broadcast missed an operator.');
    await hub.moveTo(PORTED_BY);
    await operators.checkMoved(ports);
    return [
      beside("a port's messages, with their broadcasts", played),
      beside('confirmations', confirmed),
      ...(records > 0 ? [await copyRow(hub, records + ports.length)] : []),
    ];
  });
}

/** Two hubs take turns, one message at a time. */
async function broadcastRow(directory: string, dialogue: Dialogue): Promise<Row> {
  const sides = await Promise.all(
    [FEW, MANY].map(async (size) => {
      const hub = await hubIn(join(directory, String(size)));
      const operators = new Operators(hub, dialogue, size);
      return { hub, operators, ports: operators.ports(WATCHED_ANSWERS), times: [] as number[] };
    }),
  );
  const watched = dialogue.steps.findIndex(({ isWatched }) => isWatched);
  async function takeTurns(): Promise<void> {
    for (const { operators } of sides) await operators.enrol(join(directory, 'plan.csv'));
    for (let index = 0; index < WATCHED_ANSWERS; index++) {
      for (const { operators, ports, times } of sides) {
        for (const step of dialogue.steps.slice(0, watched)) await operators.send(ports[index]!, step);
        times.push(await timed(() => operators.send(ports[index]!, dialogue.steps[watched]!)));
        await operators.settle();
      }
    }
  }
  const name = `${dialogue.service}-broadcast`;
  await sides[0]!.hub.stage(name, () => sides[1]!.hub.stage(name, takeTurns));
  const [few, many] = sides.map(({ times }) => median(times) * 1000) as [number, number];
  return [
    `${dialogue.name}: the answer to a message that is broadcast to ${MANY} operators`,
    `${many.toFixed(1)} ms, ${(many / few).toFixed(2)} times`,
    `with ${FEW} operators ${few.toFixed(1)} ms`,
    `under ${UNDELAYED} times`,
    many / few < UNDELAYED,
  ];
}

/** Portugal and Sweden, beside Mexico on a hub of the same size. */
export async function measureCountries(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const dialogue of [PORTUGUESE, SWEDISH]) {
    const own = join(directory, dialogue.service);
    // Just before each, since the machine's speed swings.
    const mexico = await mexicanRate(join(own, 'mexico'), Math.ceil(PORTS * scale));
    rows.push(...(await rateRows(join(own, 'rate'), dialogue, scale, mexico, profiles)));
    rows.push(await broadcastRow(join(own, 'broadcast'), dialogue));
  }
  return rows;
}
