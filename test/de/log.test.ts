import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { take } from '../../shared/platform/store/scan.ts';
import { takeFile } from '../../shared/porting/de/fetching/take-file.ts';
import { openPages } from '../../shared/porting/de/findings.ts';
import { blocksAt } from '../../shared/porting/de/log/blocks.ts';
import { loadJob } from '../../shared/porting/de/log/load-job.ts';
import { walkLog } from '../../shared/porting/de/log/reader.ts';
import { entriesIn } from '../../shared/porting/de/log/rows.ts';
import { lookUp } from '../../shared/porting/de/look-up.ts';
import { extractPart, fileOf as extractedFile } from '../../shared/porting/de/publishing/extract.ts';
import { registerOf } from '../../shared/porting/de/rules/register.ts';
import { stockOf } from '../../shared/porting/de/rules/stock.ts';
import { writeRecord } from '../../shared/porting/de/wire/records.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { fileOf } from './porting-data.ts';

const CLOCK = '2026-04-01T09:00:00Z';

/** With no time for a step, the jobs checkpoint wherever they can. */
async function load(platform, author: string, name: string, lines: string[]) {
  let state = { file: await takeFile(platform, author, name, Readable.from([fileOf(lines)])) };
  while (state) state = (await loadJob(platform, -1).step(state, async () => {})).next;
}

async function storedStock(platform, operator: string) {
  let extract = { id: operator, stock: { operator } };
  while (!extract.isDone) extract = await extractPart(platform, extract, -1);
  const chunks = await take(extractedFile(platform.files, extract, { kind: 'response' }));
  return Buffer.concat(chunks);
}

// Ranges within a page, across pages and of another length, and a line that is no record.
const RANGES = [
  '3012339999,',
  '3012340000,',
  '3012339990,3012340009',
  '3012330000,3012359999',
  '3012350001,',
  '301234000,',
  '03012340000,',
];
const NUMBERS = ['3012339999', '3012340000', '3012340009', '3012350001', '3012359999'];
const OPERATORS = ['D001', 'D002', 'D003'];

const port = fc.record({
  numbers: fc.constantFrom(...RANGES),
  date: fc.constantFrom('02', '03', '04'),
  parties: fc.shuffledSubarray(OPERATORS, { minLength: 2, maxLength: 2 }),
  halves: fc.constantFrom('PL', 'PL', 'PL', 'P', 'L'),
  isInResponse: fc.boolean(),
  correction: fc.option(
    fc.record({ code: fc.constantFrom('00', '20', '25'), numbers: fc.constantFrom(...RANGES.slice(0, -1)) }),
    { freq: 2 },
  ),
});

function filesOf(ports) {
  const files = new Map();
  const add = (author: string, name: string, line: string) =>
    files.set(`${author} ${name}`, [...(files.get(`${author} ${name}`) ?? []), line]);
  for (const {
    numbers,
    date,
    parties: [gaining, losing],
    halves,
    isInResponse,
    correction,
  } of ports) {
    const line = (status: string, range = numbers) => `${range},${date}032026,${gaining},${losing},${status}`;
    for (const half of halves)
      add(half === 'P' ? gaining : losing, `1${isInResponse ? 'R' : 'D'}2603${date}.txt`, line(half));
    if (correction)
      add(
        gaining,
        'K260310.txt',
        `${correction.code}U:${line('P')},K:${correction.code === '00' ? line('P', correction.numbers) : ''}`,
      );
  }
  return [...files].map(([key, lines]) => [...key.split(' '), lines]);
}

it('any order of the same files, with repeats, gives the register, stocks and findings of the whole log read at once', async () => {
  const orders = fc
    .array(port, { minLength: 2, maxLength: 7 })
    .map(filesOf)
    .chain((files) => fc.shuffledSubarray([...files, ...files], { minLength: files.length * 2 }));
  await fc.assert(
    fc.asyncProperty(orders, async (files) => {
      const { platform, close } = await embeddedHome.openPlatform({ clock: CLOCK });
      try {
        for (const [author, name, lines] of files) await load(platform, author, name, lines);
        const entries = files.flatMap(([author, name, lines]) => {
          const source = { D: 'default', R: 'response', K: 'correction' }[/[DRK]/.exec(name)[0]];
          const day = source === 'response' ? '2026-04-01' : `2026-03-${name.slice(-6, -4)}`;
          return lines.map((text) => ({
            author,
            source,
            day,
            text,
            asked: source === 'response' ? `2026-03-${name.slice(-6, -4)}` : undefined,
          }));
        });
        const whole = registerOf(entries, await blocksAt(platform));
        const holderOf = (number: string) =>
          whole.routes.find(({ from, to }) => from.length === number.length && from <= number && number <= to)?.pair.p
            .record.gaining;
        const found = await lookUp(platform, NUMBERS, Date.parse(CLOCK));
        expect(found.map((serving) => serving?.ida)).toEqual(
          NUMBERS.map((number) => holderOf(number) ?? holderOf(number.slice(0, 9))),
        );
        for (const operator of OPERATORS)
          expect(
            String(await storedStock(platform, operator))
              .split('\r')
              .sort(),
          ).toEqual(
            String(fileOf(stockOf(operator, whole, '2026-02-01').map(writeRecord)))
              .split('\r')
              .sort(),
          );
        const told = (findings) =>
          findings
            .filter(({ kind }) => ['set-aside', 'contested'].includes(kind))
            .map(({ entry }) => `${entry.author} ${entry.text}`)
            .sort();
        expect(told((await take(openPages(platform))).flatMap(({ issues }) => issues))).toEqual(told(whole.findings));
      } finally {
        await close();
      }
    }),
    { seed: 12, numRuns: 12 },
  );
});

it('keeps the lines of a stock once, however often it is asked for, and in whatever order it comes', async () => {
  const { platform, close } = await embeddedHome.openPlatform({ clock: CLOCK });
  onTestFinished(close);
  const lines = Array.from({ length: 3000 }, (_, at) => `${3012000000 + ((at * 7919) % 30_011)},,02032026,D002,D001,P`);
  await load(platform, 'D002', '1R260330.txt', lines.slice(1));
  await load(platform, 'D002', '1R260331.txt', lines.toReversed());
  const kept = (await take(walkLog(platform.store))).flatMap(({ rows }) => entriesIn(rows));
  expect(kept.map(({ text }) => text).sort()).toEqual(lines.toSorted());
  expect(await storedStock(platform, 'D002')).toEqual(fileOf(lines.toSorted()));
});
