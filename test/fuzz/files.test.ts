import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readInventory, readSeal } from '../../server/backup/inventory.ts';
import { DataSetError } from '../../shared/platform/data-set.ts';
import { TableError } from '../../shared/platform/tabular/table-error.ts';
import { unpack } from '../../shared/platform/tabular/unpack.ts';
import { readPlanFile } from '../../shared/porting/mx/plan-file/read-plan-file.ts';
import { DownloadError, DownloadReader } from '../../shared/porting/mx/takeover/download-reader.ts';
import { numberRow } from '../../shared/porting/mx/takeover/number-row.ts';
import { readRecord } from '../../shared/porting/mx/takeover/read-record.ts';
import { readTakeOverTable } from '../../shared/porting/mx/takeover/read-tables.ts';
import { associationRow, participantRow, portRow } from '../../shared/porting/mx/takeover/rows.ts';
import { temporaryDirectory } from '../support/command.ts';
import { BOTH, damaged, fuzz, outcomeOf } from './fuzz.ts';
import { DOWNLOAD, PLAN_TABLES, TABLE_WORDS, TAKE_OVER_TABLES, XML_WORDS } from './samples.ts';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('a damaged file gives a result or a clear refusal', () => {
  it('a plan, a list of specific numbers or a list of operators', async () => {
    const files = damaged([...PLAN_TABLES, utf16(PLAN_TABLES[1])], TABLE_WORDS);
    const outcomes = await fuzz(files, 500, (file) =>
      outcomeOf(async () => expect((await readPlanFile(file)).rows).not.toEqual([]), TableError),
    );
    expect(outcomes).toEqual(BOTH);
  });

  // The command sends rows in batches, so one that the hub's schema refused would take its whole batch with it.
  it("another hub's participants, associations or ports, whose rows the hub then takes", async () => {
    const schemas = { participants: participantRow, associations: associationRow, ports: portRow };
    const outcomes = await fuzz(damaged(TAKE_OVER_TABLES, TABLE_WORDS), 500, (file) =>
      outcomeOf(async () => {
        const { subject, rows } = await readTakeOverTable(file);
        for (const { row } of rows) schemas[subject].parse(row);
      }, TableError),
    );
    expect(outcomes).toEqual(BOTH);
  });

  it('a ZIP, which gives its very content or none', async () => {
    const content = Buffer.from(PLAN_TABLES[0]);
    const zips = ([0, 6] as const).map((level) =>
      zipSync({ 'a/plan.csv': content, 'a.pdf': Buffer.from('%PDF') }, { level, mtime: '2019-05-13' }),
    );
    // Most edits shift every offset, so these overwrite in place.
    const overwritten = fc
      .tuple(fc.constantFrom(...zips), fc.noBias(fc.nat()), fc.constantFrom(1, 2, 4), fc.constantFrom(0, 1, 8, 255))
      .map(([zip, at, length, byte]) =>
        Buffer.from(zip).fill(byte, at % (zip.length - 3), (at % (zip.length - 3)) + length),
      );
    const outcomes = await fuzz(fc.oneof(overwritten, damaged(zips, ['PK\x05\x06', 'PK\x01\x02'])), 800, (zip) =>
      outcomeOf(async () => {
        const unpacked = Buffer.from(await unpack(zip, 10_000));
        // Without its signature it is no ZIP, and is handed on as a table.
        expect(unpacked.equals(content) || unpacked.equals(zip)).toBe(true);
      }, TableError),
    );
    expect(outcomes).toEqual(BOTH);
  });

  it('a full download, which reads the same in pieces and by shapes, and whose rows the hub then takes', async () => {
    function read(reader: DownloadReader, file: Buffer, piece: number) {
      for (let at = 0; at < file.length; at += piece) reader.write(file.subarray(at, at + piece));
      reader.end();
      return reader.take().flatMap((record) => [...readRecord(record)]);
    }
    const files = damaged([DOWNLOAD, DOWNLOAD, utf16(DOWNLOAD)], [...XML_WORDS, ...'0123456789@', '0000', '<Number>']);
    const outcomes = await fuzz(fc.tuple(files, fc.integer({ min: 4, max: 2000 })), 500, async ([file, piece]) => {
      const readings = [];
      const [plain, quick] = [
        await outcomeOf(() => readings.push(read(new DownloadReader(0), file, Infinity)), DownloadError),
        await outcomeOf(() => readings.push(read(new DownloadReader(), file, piece)), DownloadError),
      ];
      expect([quick, readings[1]]).toEqual([plain, readings[0]]);
      for (const { row } of readings[0] ?? []) if (row) numberRow.parse(row);
      return plain;
    });
    expect(outcomes).toEqual(BOTH);
  });

  it("a backup's seal and list, which names nothing outside the data directory", async () => {
    const backup = await temporaryDirectory();
    const lists = damaged([`${'a'.repeat(64)}  copy/files/mx/a.b/c\n`], ['/', '..', '/../', '\\', '\n', '\0']);
    const outcomes = await fuzz(fc.tuple(lists, fc.option(fc.nat(150), { freq: 2 })), 80, async ([list, cut]) => {
      const seal = { layout: 1, takenAt: '2026-03-03T18:00:00Z', files: 1 };
      const text = JSON.stringify({ ...seal, list: createHash('sha256').update(list).digest('hex') });
      await writeFile(join(backup, 'SHA256SUMS'), list);
      await writeFile(join(backup, 'backup.json'), text.slice(0, cut ?? undefined));
      return outcomeOf(async () => {
        await readSeal(backup);
        for await (const { path } of readInventory(backup)) expect(join('/data', path)).toBe(`/data/${path}`);
      }, DataSetError);
    });
    expect(outcomes).toEqual(BOTH);
  });
});
