import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../../server/serve.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { allRights } from '../../../shared/porting/pl/ranges/rights.ts';
import { Random } from '../../model/random.ts';
import { servicesOf } from '../../support/alone.ts';
import { removeDirectory, scratchDirectory } from '../../support/embedded-home.ts';
import { MONDAY, PLAN, pl, Poland } from '../../support/poland.ts';
import { byNumber, FIRST, NUMBERS, RangeModel, TableCopy } from '../ranges-model.ts';
import { agreed, answerTo, askedBy, broadcastsTo, hostedBy, sharing } from '../ranges-parties.ts';

const { MODEL_SEEDS, MODEL_STEPS } = process.env;
const X02_DAYS = 2;
const BLOCK = 8;

const WORTH_REACHING = [
  ...['accepted', '110', '111', '112', '113', '117', '123', '124', '125', '126', '127'].map(
    (verdict) => `X01 ${verdict}`,
  ),
  ...['XHG D', ...['D', 'I', 'U'].flatMap((layer) => [`INS ${layer}`, `DEL ${layer}`])],
];

/** An embedded hub whose table can be read as X25 reads it. */
async function start() {
  const data = await scratchDirectory();
  let platform;
  const prepare = async (own) => void (platform = own);
  const running = await serve({
    data,
    port: 0,
    clock: Date.parse(MONDAY),
    services: servicesOf('pl'),
    logLevel: 'error',
    prepare,
  });
  onTestFinished(() => running.close().then(() => removeDirectory(data)));
  const hub = await new Poland({ ...running, listeners: async () => running }).populate();
  return Object.assign(hub, { table: (at: string) => take(allRights(platform, Date.parse(at))) });
}

class Traffic {
  readonly model = new RangeModel();
  readonly copy = new TableCopy();
  readonly reached = new Set<string>();
  /** What the model said at each night's broadcast. */
  readonly nights: [at: string, rights: string[]][] = [];
  readonly hub: Awaited<ReturnType<typeof start>>;
  readonly random: Random;

  constructor(hub, random: Random) {
    this.hub = hub;
    this.random = random;
  }

  /** Mostly Wisła's mobile numbers, in blocks that are sometimes joined. */
  async decide() {
    const { hub, model, random } = this;
    const lines = [];
    model.plan = new Map();
    for (let from = FIRST; from < FIRST + NUMBERS.length;) {
      const to =
        Math.min(
          from +
            BLOCK *
              random.weighted([
                [5, 1],
                [1, 2],
              ]),
          FIRST + NUMBERS.length,
        ) - 1;
      const block = random.weighted([
        [12, ['00011', '7']],
        [3, ['00012', '7']],
        [1, ['00011', '1']],
        [1, undefined],
      ]);
      if (block) lines.push([from, to, ...block].join());
      for (; from <= to; from++) if (block) model.plan.set(from, block as never);
    }
    expect((await hub.importPlan(['from,to,holder,kind', ...lines].join('\n'))).state).toBe('done');
  }

  /** Half of them start from a row of the table, or they would seldom fit what is there. */
  async propose() {
    const { hub, model, random } = this;
    const shares = this.copy.rows.filter((row) => row['allocation-type'] !== 'D');
    const row = shares.length > 0 && random.chance(0.6) ? random.pick(shares) : undefined;
    const [least, most] = row ? [Number(row['number-from']), Number(row['number-to'])] : [FIRST, NUMBERS.at(-1)];
    const rangeIn = (from = random.between(least, most)) => `${from}-${Math.min(most, from + random.between(0, 7))}`;
    const first = rangeIn();
    const [holder, type] = model.plan.get(Number(first.slice(0, 9))) ?? ['00011', '7'];
    const isEnd = row !== undefined && random.chance(0.6);
    const layer = isEnd ? row['allocation-type'] : random.pick(['I', 'U']);
    const user = isEnd
      ? row['using-operator']
      : layer === 'I' && random.chance(0.75)
        ? holder
        : random.pick(hub.operators).code;
    const host = row && random.chance(0.8) ? hub.by(row['network-operator']) : random.pick(hub.operators);
    const items = [isEnd ? `DEL ${first}` : first];
    while (random.chance(0.25)) items.push(random.pick(['', 'DEL ']) + random.pick([first, rangeIn()]));
    const request = sharing(hub, hub.by(user), items, {
      ...{
        'providing-operator': holder,
        'number-type': random.chance(0.95) ? type : '3',
        'allocation-type': layer,
        ...hostedBy(host),
      },
      'effective-date': hub.day(random.pick([0, 0, 0, 1, 3])),
    });

    const verdict = await hub.by(holder).verdict(request);
    expect(verdict, JSON.stringify(request)).toBe(model.verdict(request));
    this.reached.add(`X01 ${verdict}`);
    if (verdict !== 'accepted') return;
    if (askedBy(request).length === 0) model.agree(request, hub.day());
    else model.pending.push({ request, awaited: askedBy(request), lastDay: hub.day(X02_DAYS) });
  }

  async answer() {
    const { hub, model, random } = this;
    if (model.pending.length === 0) return;
    const { request, awaited } = random.pick(model.pending);
    const [sender, reason] = [hub.by(awaited.at(-1)), random.chance(0.1) ? 201 : 0];
    const verdict = await sender.verdict(answerTo(request, sender, reason));
    expect(verdict).toBe(reason ? 'accepted' : model.holdingVerdict(request));
    if (reason) model.close(request);
    else if (verdict === 'accepted' && awaited.pop() && awaited.length === 0) model.agree(request, hub.day());
  }

  async passNight() {
    const { hub, model, copy } = this;
    await hub.at(`${hub.day(this.random.pick([1, 1, 4]))} 03:00`);
    model.pending = model.pending.filter(({ lastDay }) => lastDay >= hub.day());
    for (const row of (await broadcastsTo(hub.bug)).flat()) {
      copy.apply(row);
      this.reached.add(`${row['operation-type']} ${row['allocation-type']}`);
    }
    this.nights.push([hub.now, model.rightsOn(hub.day())]);
    expect(byNumber(copy.rows)).toEqual(this.nights.at(-1)[1]);
    expect(await this.tableAt(hub.now)).toEqual(copy.rows);
    await hub.at(`${hub.day()} 10:00`);
  }

  /** The rows of X25. */
  async tableAt(at: string) {
    return (await this.hub.table(at)).map(({ since, ...row }) => row);
  }
}

export function traffic() {
  it('dates a decision by the import since which it has stood as it is, and a share by its effect', async () => {
    const hub = await start();
    await agreed(hub, sharing(hub, hub.odra, '601001000-601001999', { 'effective-date': '2026-03-04' }));
    await hub.at('2026-03-05 00:30');
    await hub.importPlan(PLAN.replace('602099999', '602049999').replace('603099999,00013', '603099999,00014'));
    await hub.at('2026-03-06 10:00');
    await hub.importPlan(PLAN.replace('602099999', '602049999'));
    const dates = async (at: string) =>
      (await hub.table(at)).map((row) => `${row['number-from']} ${row.since.slice(-2)}`);
    const unchanged = ['224100000 02', '601000000 02', '601001000 04', '602000000 05'];
    expect(await dates(hub.now)).toEqual([...unchanged, '603000000 06', '690000000 02']);
    expect(await dates(pl('2026-03-05 12:00'))).toEqual([...unchanged, '603000000 05', '690000000 02']);
  });

  it.each((MODEL_SEEDS ?? '1').split(',').map(Number))(
    'random X01s from seed %i get the verdicts of a model, and their X15s add up to the table',
    { timeout: 600_000 },
    async (seed) => {
      const random = new Random(seed);
      const run = new Traffic(await start(), random);
      await run.hub.set({ x02Days: X02_DAYS });
      await run.decide();
      const moves = [
        [40, run.propose],
        [30, run.answer],
        [7, run.passNight],
        [1, run.decide],
      ] as const;
      for (let step = 0; step < Number(MODEL_STEPS ?? 600); step++) await random.weighted(moves).call(run);
      await run.passNight();

      for (const [at, rights] of run.nights) {
        expect(byNumber(await run.tableAt(at)), at).toEqual(rights);
        const number = String(random.pick(NUMBERS));
        const { json } = await run.hub.admin.call('GET', `/pl/ranges?${new URLSearchParams({ number, at })}`);
        const its = (lines: string[]) => lines.filter((line) => line.startsWith(number));
        expect(its(byNumber(json.rights ?? []))).toEqual(its(rights));
      }
      const missed = WORTH_REACHING.filter((one) => !run.reached.has(one));
      // The usual seed reaches them all. Another may miss a few.
      expect(missed.length, `What the run never reached: ${missed.join(', ')}`).toBeLessThanOrEqual(
        MODEL_SEEDS ? 4 : 0,
      );
    },
  );
}
