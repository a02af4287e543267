import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { openDataDirectory } from '../server/data-directory.ts';
import { chunksOf, mapInParallel } from '../shared/platform/batches.ts';
import { createLog } from '../shared/platform/log.ts';
import { mexicanEngine } from '../shared/porting/mx/profile.ts';
import type { Port } from '../shared/porting/mx/rules/port.ts';
import { single } from '../shared/porting/number-ranges.ts';
import { FIRST_NUMBER, OPERATORS, writePlan } from './country.ts';
import { BenchHub } from './hub.ts';
import { demand, timed } from './processes.ts';
import { count, type Row } from './table.ts';

const [FEW, MANY] = [2000, 1_000_000];
const PAGE = 50;
const ROUNDS = 200;
const [LARGE, RECIPIENT, SMALL] = OPERATORS as [string, string, string];
// The small donor has this many cases, the oldest of all, and the large one has the rest.
const OF_SMALL = 100;

const numberOf = (index: number): string => String(FIRST_NUMBER + 1000 + index * 37);

/** A hub whose cases all await their donor. They are copies of one real request, committed by the engine. */
async function fill(hub: BenchHub, directory: string, cases: number): Promise<void> {
  await mkdir(directory, { recursive: true });
  const plan = join(directory, 'plan.csv');
  await writePlan(plan, { ranges: 10, ported: 0, ports: 0 });
  const { portId } = await hub.stage(`${count(cases)} cases`, async () => {
    await hub.enrol();
    await hub.command('mx', 'import-plan', plan);
    await hub.moveTo('2026-03-03T12:00');
    const order = { kind: 'company', numbers: [String(FIRST_NUMBER)] };
    return hub.json<{ portId: string }>(hub.admin.secret, `/sandbox/mx/participants/${RECIPIENT}/ports`, order);
  });
  const platform = await openDataDirectory(hub.data, createLog('error'));
  const engine = mexicanEngine(platform);
  const model = (await engine.load(portId)).case as Port;
  for (const chunk of chunksOf([...Array(cases).keys()], 10_000)) {
    await mapInParallel(chunk, 256, (index) => {
      const [id, donor] = [
        `${RECIPIENT}20260302${String(cases - index).padStart(10, '0')}`,
        index < OF_SMALL ? SMALL : LARGE,
      ];
      const copy = {
        ...model,
        id,
        parties: { ...model.parties, DIDA: donor, DCR: donor },
        deadlines: { T1: model.deadlines.T1! + cases - index },
        claim: undefined,
        data: { ...model.data, numbers: [single(numberOf(index))] },
      };
      const inbound = {
        caseId: id,
        type: '1001',
        sender: RECIPIENT,
        message: {},
        fingerprint: id,
        received: undefined,
      };
      return engine.receive(inbound, async () => ({ case: copy }));
    });
  }
  await platform.store.close();
}

const QUERIES: Record<string, [who: string, query: (round: number, cases: number) => string, found: number]> = {
  'What awaits the largest carrier': [LARGE, () => `awaits=${LARGE}`, PAGE],
  "The largest carrier's cases": [LARGE, () => '', PAGE],
  "The smallest carrier's cases": [SMALL, () => '', PAGE],
  'A search by number': [RECIPIENT, (round, cases) => `number=${numberOf((round * 7919) % cases)}`, 1],
};

/** The two hubs take turns, request by request, so that the machine's swings touch both alike. */
export async function measureLists(directory: string, scale: number): Promise<Row[]> {
  const sizes = [FEW, Math.max(FEW, Math.round(MANY * scale))];
  const hubs = sizes.map((_, at) => new BenchHub(join(directory, String(at))));
  for (const [at, hub] of hubs.entries()) await fill(hub, join(directory, String(at)), sizes[at]!);

  async function rowOf([name, [who, query, found]]: [string, (typeof QUERIES)[string]]): Promise<Row> {
    const times: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, hub] of hubs.entries()) {
        const path = `/mx/ports?limit=${PAGE}&${query(round, sizes[at]!)}`;
        const read = async (): Promise<void> =>
          demand(
            `The cases of ${path} are`,
            (await hub.json<{ cases: [] }>(hub.secrets.get(who)!, path)).cases.length,
            found,
          );
        times[at]!.push(1000 * (await timed(read)));
      }
    }
    const [few, many] = times.map((all) => `${all.sort((a, b) => a - b)[ROUNDS / 2]!.toFixed(1)} ms`);
    return [`${name}, among ${count(sizes[1]!)} cases`, many!, `among ${count(FEW)}, ${few}`, 'reported'];
  }

  const rows: Row[] = [];
  await hubs[0]!.stage('few', () =>
    hubs[1]!.stage('many', async () => {
      for (const entry of Object.entries(QUERIES)) rows.push(await rowOf(entry));
    }),
  );
  await rm(directory, { recursive: true });
  return rows;
}
