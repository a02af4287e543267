import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { outlineOf } from '../../shared/mail/mime/outline.ts';
import { readHeaderFile, writeHeaderFile } from '../../shared/mail/stores/exim/header-file.ts';
import { spooledMail } from '../../shared/mail/stores/exim/read.ts';
import { spoolFiles } from '../../shared/mail/stores/exim/write.ts';
import { importedSchema, queueExtras } from '../../shared/mail/stores/hub/wire.ts';
import { toCrlf, toLf } from '../../shared/mail/stores/line-ends.ts';
import { readInfo, readKeywords, splitName, writeInfo } from '../../shared/mail/stores/maildir.ts';
import { DIALECTS } from '../../shared/mail/stores/mbox/dialects.ts';
import { readMbox } from '../../shared/mail/stores/mbox/read.ts';
import { inMemory, Window } from '../../shared/mail/stores/mbox/window.ts';
import { mboxEntry } from '../../shared/mail/stores/mbox/write.ts';
import { withAttachments, withoutAttachments } from '../../shared/mail/stores/next/attachments.ts';
import { readIndexFile } from '../../shared/mail/stores/next/index-file.ts';
import { checkIndex } from '../../shared/mail/stores/next/records.ts';
import { StoreError } from '../../shared/mail/stores/record.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { EVERY_OPTION } from '../mail/stores/exim-header.ts';
import { AWKWARD, latin1, letter, mbox, nextMailbox, RECEIVED, reportOf, SEPARATOR } from '../mail/stores/support.ts';
import { UNFIT } from '../mail/stores/unfit.ts';
import { BOTH, damaged, damagedText, fuzz, outcomeOf } from './fuzz.ts';

const WORDS = [
  '\n',
  '\r',
  '\r\n',
  '\n\n',
  '\0',
  ' ',
  ':',
  'ñ',
  '>From ',
  '\nFrom ',
  `\n${SEPARATOR}`,
  '--b',
  '\n--b\n',
  '=?',
  '9999',
];
const messages = damaged([...AWKWARD, ...UNFIT].map(latin1), WORDS).map(toCrlf);
const dialects = fc.constantFrom(...(Object.keys(DIALECTS) as (keyof typeof DIALECTS)[]));
const ignore = () => {};

const mailOf = (bytes: Buffer) => ({
  place: '',
  identity: '',
  bytes,
  flags: '\\Seen',
  receivedAt: RECEIVED,
  sender: 'a@b.test',
  extras: {},
});
const read = (bytes: Buffer, dialect, report = reportOf()) =>
  take(readMbox(inMemory(bytes), { name: 'f', dialect, report, modifiedAt: 0 }));
const isAccepted = ({ receivedAt, sender, flags, extras }) =>
  expect(
    importedSchema.safeParse({ key: '0'.repeat(32), receivedAt, sender, flags, extras, content: { base64: '' } }).error,
  ).toBeUndefined();

describe('mail stores', () => {
  it('reads any mbox, and loses no line without a located fault', async () => {
    const sample = mbox(
      letter('1', 'keep\n', 'Status: R\nX-Keywords: a b\nContent-Length: 5\n'),
      letter('2', 'keep\n'),
      letter('3', 'keep\n'),
    );
    const outcomes = await fuzz(fc.tuple(damaged([sample], WORDS), dialects), 1500, async ([bytes, dialect]) => {
      const report = reportOf();
      const mails = await read(bytes, dialect, report);
      mails.forEach(isAccepted);
      for (const fault of report.faults) expect(fault).toMatch(/^f, byte \d+: /);
      if (report.faults.length > 0) return 'refused';
      const kept = (text: string) => text.match(/\nkeep(?=\r?\n)/g)?.length ?? 0;
      expect(kept(mails.map((mail) => mail.bytes).join(''))).toBeGreaterThanOrEqual(kept(`${bytes}`));
      return 'read';
    });
    expect(outcomes).toEqual(BOTH);
  });

  it('gives back any message from mboxrd, or says what it changed', async () => {
    const outcomes = await fuzz(messages, 1500, async (bytes) => {
      let outcome = 'same';
      const entry = mboxEntry(mailOf(bytes), { dialect: 'mboxrd', domain: 'hub.test' }, () => (outcome = 'changed'));
      const mails = await read(Buffer.concat([entry, entry]), 'mboxrd');
      expect(mails).toMatchObject([{ flags: '\\Seen' }, { flags: '\\Seen' }]);
      if (outcome === 'same')
        expect(mails.map((mail) => mail.bytes.toString('latin1'))).toEqual(
          [bytes.toString('latin1')].flatMap((text) => [text, text]),
        );
      expect(toCrlf(toLf(bytes, ignore)).equals(bytes)).toBe(true);
      return outcome;
    });
    expect(Object.keys(outcomes).sort()).toEqual(['changed', 'same']);
  });

  it('writes any message in the default format as one entry of seven-bit lines, with all its parts', async () => {
    const count = (part) =>
      part.message ? count(part.message) : (part.parts?.reduce((sum, one) => sum + count(one), 1) ?? 1);
    const outcomes = await fuzz(messages, 1500, async (bytes) => {
      const notes = [];
      const entry = mboxEntry(mailOf(bytes), { dialect: 'default', domain: 'hub.test' }, (note) => notes.push(note));
      expect(entry.toString('latin1')).not.toMatch(/[\0\r\x80-\xff]|^.{999}/m);
      const mails = await read(Buffer.concat([entry, entry]), 'default');
      expect(mails).toHaveLength(2);
      if (notes.some((note) => /malformed|outside its MIME|had a separator/.test(note))) return 'repaired';
      expect(count(outlineOf(mails[0].bytes))).toBe(count(outlineOf(bytes)));
      return 'converted';
    });
    expect(outcomes.converted).toBeGreaterThan(1000);
  });

  it('reads an -H file to something that it writes and reads the same, or locates the fault', async () => {
    const outcomes = await fuzz(
      damaged([latin1(EVERY_OPTION)], [...WORDS, '-', 'YY ', '#3', '-aclm 1 ']),
      2000,
      (bytes) =>
        outcomeOf(() => {
          const header = readHeaderFile(bytes);
          expect(readHeaderFile(writeHeaderFile(header))).toEqual(header);
          const mail = spooledMail('f', header, latin1(`${header.id}-D\nx\n`), undefined, reportOf());
          expect(queueExtras.safeParse(mail.extras).error).toBeUndefined();
        }, StoreError),
    );
    expect(outcomes).toEqual(BOTH);
  });

  it('gives back any message from a spool, or says what it changed', async () => {
    const outcomes = await fuzz(messages, 1000, (bytes) => {
      let outcome = 'same';
      const writing = { caller: 'a 1 1', now: 0, recipients: ['b@b.test'] };
      const { header, data } = spoolFiles(
        { ...mailOf(bytes), flags: '' },
        'INBOX',
        writing,
        () => (outcome = 'changed'),
      );
      const mail = spooledMail('f', readHeaderFile(writeHeaderFile(header)), data, undefined, reportOf());
      if (outcome === 'same') expect(mail.bytes.toString('latin1')).toBe(bytes.toString('latin1'));
      return outcome;
    });
    expect(Object.keys(outcomes).sort()).toEqual(['changed', 'same']);
  });

  it('reads a NeXT index or locates the fault', async () => {
    const box = nextMailbox(AWKWARD.slice(1).map((text) => ({ text, status: '*' })));
    const outcomes = await fuzz(damaged([box.table_of_contents], ['\0', '\0\0\0\0', '\x7f']), 1500, (bytes) =>
      outcomeOf(() => checkIndex(readIndexFile(bytes), new Window(inMemory(latin1(box.mbox)))), StoreError),
    );
    expect(outcomes).toEqual(BOTH);
  });

  it("unpacks a rich message's files only to plain names", async () => {
    const wrapped = withAttachments(latin1(letter('1').replaceAll('\n', '\r\n')), [
      { path: 'a/ñ b.rtf', bytes: latin1('x') },
    ]);
    const outcomes = await fuzz(damaged([wrapped], ['../', '/', '%2F', '%00', '..']), 1000, (bytes) => {
      const unpacked = withoutAttachments(bytes);
      for (const { path } of unpacked?.files ?? []) expect(path).not.toMatch(/\0|(^|\/)\.{0,2}(\/|$)/);
      return unpacked ? 'read' : 'refused';
    });
    expect(outcomes).toEqual(BOTH);
  });

  it("reads any maildir name, and writes an info that stays in the file's name", async () => {
    const [names, lists] = [
      damagedText(['1.M2P3.host,S=4:2,FRSab', '1:1,x'], [':', ',', '/', 'ñ', ';2,']),
      damagedText(['0 Work\n1 $Junk\n'], WORDS),
    ];
    const outcomes = await fuzz(fc.tuple(names, lists), 1000, ([name, list]) => {
      const mail = { ...mailOf(latin1('')), ...readInfo(splitName(name).info, readKeywords(list), ignore) };
      isAccepted(mail);
      expect(writeInfo(mail, readKeywords(list), ignore) ?? '').not.toMatch(/[/\0]/);
      return mail.flags ? 'flagged' : 'plain';
    });
    expect(Object.keys(outcomes).sort()).toEqual(['flagged', 'plain']);
  });
});
