import { describe, expect, it } from 'vitest';
import { checkUpload } from '../../shared/devices/check-upload.ts';
import { changeOf, changeText } from '../../shared/devices/entry.ts';
import { judgeLines, takeBatch } from '../../shared/devices/rules/judge-lines.ts';
import { findingRecord, formatTwoRecord, UNKNOWN_DEVICE } from '../../shared/devices/sg18/layouts.ts';
import { fieldsOf, readUploadFile } from '../../shared/devices/sg18/upload-file.ts';
import { readTacList } from '../../shared/devices/tac-list/read-tac-list.ts';
import { TableError } from '../../shared/platform/tabular/table-error.ts';
import { uploadFile } from '../support/registry.ts';
import { BOTH, damaged, fuzz, outcomeOf } from './fuzz.ts';
import { TABLE_WORDS } from './samples.ts';

const sender = { id: '234/PLMN/001500', standing: 'cno', edition: 5, maxRecords: 10, maxRange: 500 } as const;
const UPLOAD = uploadFile('A.UPD', sender.id, [
  '55>352099001761481>>B>I>0011>Stolen on a train>Police>Report 4471 of the third of March, at the north station',
  '55>35209900000000>35209900000004>G>I>0016>>>Five handsets that were seen on two networks in the same minute',
  '55>352099001761481>>B>R>0014>Handed in>>It was left with the guard, who took it to the office of lost property',
]);
const WORDS = [...'>\n\r\0\t9é€', '>>>', '\r\n', '55>', '90>', '\ufeff', '\x1a'];

describe('a damaged file of the device registry gives a result or a clear refusal', () => {
  it.each([false, true])(
    'an upload, whose log and downloads are sound whatever it held (strict: %s)',
    async (strict) => {
      const files = damaged([UPLOAD, UPLOAD, Buffer.from(`\ufeff${UPLOAD}`, 'utf16le')], WORDS);
      const outcomes = await fuzz(files, 1000, (bytes) => {
        const by = { ...sender, strict };
        const [file, checked] = [readUploadFile(bytes, 'A.UPD', by), checkUpload(bytes, 'A.UPD', by)];
        expect(checked.isRefused).toBe('code' in file);
        for (const { text } of checked.remarks) expect(text).not.toContain('undefined');
        if ('code' in file) return 'refused';
        const { lines } = takeBatch(file.records, 0, fieldsOf, by);
        const { findings, changes } = judgeLines(new Map(), lines, by, { batch: 1, at: 0, origin: 'A.UPD' });
        for (const { finding, fields, number } of findings)
          expect(findingRecord(finding, fields, number)).toMatch(
            /^60>\d{4}(>[ -=?-~]{0,15}){2}>[ -=?-~]+, line \d+\n$/,
          );
        for (const change of changes) {
          expect(changeOf(changeText(change))).toEqual({
            ...change,
            insert: { batch: 1, reason: change.insert.reason },
          });
          const record = formatTwoRecord(change.subject, change.entry, UNKNOWN_DEVICE, change.tallies[5]);
          expect(record).toMatch(/^15(>\d{15}){2}(>[ -=?-~]*){13}\n$/);
        }
        return 'read';
      });
      expect(outcomes).toEqual(BOTH);
    },
  );

  it('a TAC list, whose names a download can carry', async () => {
    const lists = [
      'tac,maker,model\n1234500,Heron,"H1, 5G"\n35209900,Été,É > 2\n',
      'tac|manufacturer|model_name|bands\n35209900|A|B|GSM\n',
    ];
    const outcomes = await fuzz(damaged(lists, TABLE_WORDS), 500, (file) =>
      outcomeOf(async () => {
        for (const { tac, device } of await readTacList(file, false))
          expect(`${tac}>${device.maker}>${device.model}`).toMatch(/^\d{8}(>[ -=?-~]+){2}$/);
      }, TableError),
    );
    expect(outcomes).toEqual(BOTH);
  });
});
