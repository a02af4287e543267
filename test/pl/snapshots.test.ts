import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { portedNumbers, registerIn } from '../../shared/porting/pl/serving.ts';
import { UploadError } from '../../shared/porting/pl/snapshots/ftps.ts';
import { snapshotJob } from '../../shared/porting/pl/snapshots/job.ts';
import { e24Dirlist, e24File } from '../../shared/porting/pl/snapshots/layout.ts';
import { nextDayOf } from '../../shared/porting/pl/snapshots/turns.ts';
import { embeddedHome } from '../support/embedded-home.ts';

// The routes and the upload itself are tested against vsftpd, in test/judges/.

const FIRST = 500_000_000;
// Already the 2nd in Warsaw.
const at = Date.parse('2027-03-01T23:30:00Z');
const turn = { orders: 2, isRunning: true, lastDay: '2026-01-05' };

/** Runs the job over `count` ported numbers, and gives what it stored, in order. */
async function run(snapshot: string, { count = 0, kindOf = (_: number) => 'mnp', failsAt = -1, rights = [] }) {
  const stored: [string, string][] = [];
  const job = snapshotJob({
    async *ported(_, after) {
      const hosts = { provider: '00001', servicesOperator: '00002', networkOperator: '00003', routingNumber: 'C0004' };
      for (let index = after ? Number(after) - FIRST + 1 : 0; index < count; index++)
        yield { number: String(FIRST + index), kind: kindOf(index), ...hosts };
    },
    async *rights() {
      yield* rights;
    },
    async upload(_, { folders, name }, content) {
      if (stored.length === failsAt) throw new UploadError('The disk is full.');
      stored.push([[...folders, name].join('/'), String(content)]);
    },
  });
  let step = { next: { operator: '00001', snapshot, at, turn, files: 0, lines: 0 } };
  while ('next' in step) step = await job.step(JSON.parse(JSON.stringify(step.next)), async () => {});
  return { stored, end: step, turn: step.writes[0].data };
}

describe('an E24', () => {
  it('has 200,000 numbers in a file, each number once, and its index last', async () => {
    const { stored, end, turn } = await run('E24-MNP', {
      count: 200_003,
      kindOf: (index) => (index === 7 ? 'fnp' : 'mnp'),
    });
    expect(stored.map(([path]) => path)).toEqual([
      'E24/MNP/20270302/20270302_0001/20270302_ALL_E24_000001.txt',
      'E24/MNP/20270302/20270302_0001/20270302_ALL_E24_000002.txt',
      'E24/MNP/20270302/DIRLIST_20270302.xml',
    ]);
    const numbers = stored[0][1].match(/^\d+/gm);
    expect([numbers.length, new Set(numbers).size, numbers[7], numbers.at(-1)]).toEqual([
      2e5,
      2e5,
      '500000008',
      '500200000',
    ]);
    expect(stored[1][1]).toBe('500200001;00001;00002;00003;C0004\r\n500200002;00001;00002;00003;C0004\r\n');
    expect(end.result).toMatchObject({ files: 2, lines: 200_002 });
    expect(turn).toEqual({ orders: 2, isRunning: false, lastDay: '2027-03-02' });
  });

  it('has no empty file', async () => {
    expect((await run('E24-MNP', { count: 200_000 })).stored).toHaveLength(2);
    expect((await run('E24-FNP', { count: 5 })).stored).toEqual([
      ['E24/FNP/20270302/DIRLIST_20270302.xml', expect.stringContaining('<dirlist></dirlist>')],
    ]);
  });

  it('goes on in another step when reading is slow', async () => {
    let now = 0;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 200_000));
    onTestFinished(() => clock.mockRestore());
    const { stored } = await run('E24-FNP', { count: 3500, kindOf: (index) => (index % 3000 === 1 ? 'fnp' : 'mnp') });
    expect(stored.map(([, text]) => text.slice(0, 9))).toEqual(['500000001', '500003001', '<?xml ver']);
  });

  it('goes on from any number of the register, as it stood at the order', async () => {
    const { platform, close } = await embeddedHome.openPlatform();
    onTestFinished(close);
    const numbers = ['224100001', '601000001', '601009999', '601010000', '602000005'];
    const serving = { provider: '00001', routingNumber: 'C0001', numberType: '7' };
    for (const [number, since] of [...numbers.map((one) => [one, at]), ['601010001', at + 1]]) {
      const record = [{ from: number, to: number, since, serving }];
      await platform.store.write(await registerIn(platform.store).writesOf(number, { record }, 0));
    }
    for (const [index, after] of [undefined, ...numbers].entries()) {
      const found = [];
      for await (const { number } of portedNumbers(platform, at, after)) found.push(number);
      expect(found).toEqual(numbers.slice(index));
    }
  });

  it('has 1,000 files in a folder, and backslashes in its index', () => {
    expect(e24File('2010-01-25', 'mnp', 1000).folders.at(-1)).toBe('20100125_0001');
    expect(e24Dirlist('2010-01-25', 'mnp', 1001).replace(/\s/g, '')).toContain(
      '<name>20100125_ALL_E24_001001.txt</name><directory>E24\\MNP\\20100125\\20100125_0002</directory></file></dirlist>',
    );
  });

  it.each([0, 1])('leaves no index and keeps the turn if upload %i fails', async (failsAt) => {
    const { stored, end, turn } = await run('E24-MNP', { count: 3, failsAt });
    expect([stored.length, end.refused]).toEqual([failsAt, { detail: 'The disk is full.' }]);
    expect(turn).toEqual({ orders: 2, isRunning: false, lastDay: '2026-01-05' });
  });
});

it('an X25 has the right before the type, and the name that its index gives', async () => {
  const range = { 'number-from': '601000000', 'number-to': '601009999', 'number-type': '7', 'allocation-type': 'U' };
  const users = { 'using-operator': '00001', 'services-operator': '00002', 'network-operator': '00003' };
  const { stored } = await run('X25', { rights: [{ ...range, ...users, since: '2026-12-01' }] });
  expect(stored).toEqual([
    ['X25/20270302_ALL_X25.TXT', '601000000;601009999;00001;00002;00003;U;7;2026-12-01\r\n'],
    [
      'X25/DIRLIST_20270302.xml',
      expect.stringMatching(/<name>20270302_ALL_X25.TXT<\/name>\s*<directory><\/directory>/),
    ],
  ]);
});

it('the wait is in days for an E24, and in months for an X25', () => {
  const settings = { e24Days: 180, x25Months: 6 };
  expect(nextDayOf('E24-MNP', '2027-01-01', settings)).toBe('2027-06-30');
  expect(nextDayOf('X25', '2027-08-31', settings)).toBe('2028-02-29');
});
