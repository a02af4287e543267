import { isAscii } from 'node:buffer';
import { expect, it } from 'vitest';
import { readCertificateReply } from '../../shared/mail/gkv/codec/certificates.ts';
import { readMail } from '../../shared/mail/gkv/codec/read-mail.ts';
import { readReceipt, writeReceipt } from '../../shared/mail/gkv/codec/receipt.ts';
import { receiptOf } from '../../shared/mail/gkv/point/answer.ts';
import { judge, senderOf } from '../../shared/mail/gkv/point/judge.ts';
import { ACCEPTED, auf, BN, foreignReceipt, INSURER, mail, part, PROVOCATIONS } from '../mail/gkv/support.ts';
import { damaged, fuzz } from './fuzz.ts';

const WORDS = [
  '\r\n',
  '\r\n\r\n',
  '--b\r\n',
  '"',
  ';',
  '.auf',
  '=?utf-8?q?=0D=0Ax:?=',
  '<',
  '>',
  '\0',
  'ü',
  ' ',
  '-',
  '__proto__',
];
const point = { serves: 'both', recipients: [INSURER], procedures: [] };
const heading = { from: { address: 'a@b' }, to: { address: 'c@d' }, at: 0, messageId: 'e@f' };

/** Whatever comes, its receipt is 7-bit mail with our own header, and says what was found. */
function answer(bytes: Buffer) {
  const read = readMail(bytes);
  readCertificateReply(read, BN);
  expect(JSON.stringify(readReceipt(read) ?? {}).length).toBeLessThan(1000);
  const verdict = judge(point, read, { isAdmitted: true, known: new Set() });
  const receipt = writeReceipt(
    heading,
    receiptOf(verdict, senderOf(point, read), 'id', { receivedAt: 0 }),
    ['A'],
    read.messageId,
  );
  const names = String(receipt)
    .split('\r\n\r\n')[0]
    .split(/[\r\n]+/)
    .map((line) => line.split(':')[0]);
  expect([isAscii(receipt), names.length]).toEqual([true, read.messageId ? 10 : 9]);
  expect(readReceipt(readMail(receipt))).toMatchObject({ isAccepted: verdict.isAccepted, blocks: verdict.blocks });
  if (verdict.isAccepted)
    expect([verdict.record.bytes.length, verdict.payload.bytes.length]).toEqual([348, Number(verdict.fields.size)]);
  return verdict.isAccepted ? 'accepted' : 'rejected';
}

it('answers any damaged mail', async () => {
  const small = mail(
    BN,
    [auf({ 191: '000000000002' }, { encoding: '7bit' }), part('Edua0004', Buffer.from('ab'))],
    'Message-ID: <a@b>\r\n',
  );
  const samples = [
    ...Array(20).fill(small),
    ...PROVOCATIONS.map(({ text }) => text),
    foreignReceipt(`Annahmebestätigung ${BN} - A`, ACCEPTED),
  ];
  expect(await fuzz(damaged(samples, WORDS), 1500, answer)).toEqual({
    accepted: expect.any(Number),
    rejected: expect.any(Number),
  });
});

it.each([' ', '<', '.a', '1', '"', 'unter dem Kennzeichen '])('answers mail with long runs of %j', (piece) => {
  const run = piece.repeat(60_000 / piece.length);
  const parts = [part(`Edua0004${run}!`, Buffer.from(run)), auf()];
  expect(answer(Buffer.from(mail(`Ablehnung ${run}`, parts, `Message-ID: ${run}\r\n`).replace('Guten Tag', run)))).toBe(
    'rejected',
  );
});
