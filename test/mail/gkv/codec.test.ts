import { isAscii } from 'node:buffer';
import fc from 'fast-check';
import { simpleParser } from 'mailparser';
import { describe, expect, it } from 'vitest';
import { BLOCK_CODES } from '../../../shared/mail/gkv/codec/blocks.ts';
import { writeDelivery } from '../../../shared/mail/gkv/codec/delivery.ts';
import { readMail } from '../../../shared/mail/gkv/codec/read-mail.ts';
import { readReceipt, writeReceipt } from '../../../shared/mail/gkv/codec/receipt.ts';
import { readRecord, recordTime, writeRecord } from '../../../shared/mail/gkv/codec/record.ts';
import { judge } from '../../../shared/mail/gkv/point/judge.ts';
import { auf, BN, data, IK, INSURER, mail, OTHER_INSURER, part, PAYLOAD, PROVOCATIONS, record } from './support.ts';

const RUNS = { seed: 2026, numRuns: 200 };
const heading = (name: string) => ({
  from: { name, address: 'a@firma.example' },
  to: { name, address: 'b@kasse.example' },
  at: 0,
  messageId: 'a@b',
});
const latin = fc.stringMatching(/^[!-~ÄÖÜäöüß]([ -~ÄÖÜäöüß]{0,78}[!-~])?$/, { size: 'large' });
const digits = (width: number) => fc.stringMatching(new RegExp(`^\\d{${width}}$`));
const text = (width: number) => fc.string({ maxLength: width, size: 'max' }).map((one) => one.trimEnd());

function expectSevenBit(bytes: Buffer) {
  expect(isAscii(bytes)).toBe(true);
  for (const line of String(bytes).split('\r\n')) expect(line).toMatch(/^[ -~\t]{0,998}$/);
}

describe('the routing record', () => {
  it('reads back what was written', () => {
    const fields = fc.record({
      ...{ sequence: digits(3), procedure: text(5), transferNumber: digits(3), variant: text(5), owner: text(15) },
      ...{ physicalSender: text(15), recipient: text(15), physicalRecipient: text(15), logicalName: text(11) },
      ...{ createdAt: digits(14), sentAt: digits(14), plainSize: digits(12), size: digits(12), site: text(74) },
      transport: text(64),
    });
    fc.assert(
      fc.property(fields, (given) => {
        const bytes = writeRecord(given);
        expect([bytes.length, readRecord(bytes), writeRecord(readRecord(bytes))]).toMatchObject([348, given, bytes]);
      }),
      RUNS,
    );
  });

  it('has German time in summer and in winter', () =>
    expect(['2026-07-01T22:30:00Z', '2026-01-01T22:30:00Z'].map(Date.parse).map(recordTime)).toEqual([
      '20260702003000',
      '20260101233000',
    ]));
});

describe("a delivery's mail", () => {
  it('carries any payload and any contact in 7 bits, as another parser reads it too', () =>
    fc.assert(
      fc.asyncProperty(fc.uint8Array({ minLength: 1, size: 'large' }), latin, async (given, company) => {
        const payload = Buffer.from(given);
        const bytes = writeDelivery(heading(company), { company }, record(), payload);
        expectSevenBit(bytes);
        const [ours, theirs] = [readMail(bytes), await simpleParser(bytes)];
        expect(ours.attachments.map((one) => one.read())).toEqual([record(), payload]);
        expect(theirs.attachments.map(({ content }) => content)).toEqual([record(), payload]);
        expect([ours.subject, ours.text.split('\r\n')[2], theirs.text.split('\n')[2]]).toEqual([BN, company, company]);
        expect([...theirs.headers.keys()]).toEqual([
          'from',
          'to',
          'subject',
          'date',
          'message-id',
          'mime-version',
          'content-type',
        ]);
      }),
      RUNS,
    ));

  it.each(['a\r\nBcc: x@y.example', '€', '\x85'])('refuses the name %j', (name) =>
    expect(() => writeDelivery(heading(name), { company: 'A' }, record(), PAYLOAD)).toThrow(/^from has/),
  );
});

it('reads back any receipt', () => {
  const maybe = (one) => fc.option(one, { nil: undefined });
  const [name, number] = [fc.stringMatching(/^\w{1,16}(\.\w{1,8})?$/), fc.stringMatching(/^\d{8,9}$/)];
  const receipts = fc.record({
    ...{ isAccepted: fc.boolean(), sender: maybe(number), recipient: maybe(number), payloadName: maybe(name) },
    files: fc.array(fc.record({ name, size: fc.nat(), createdAt: maybe(fc.stringMatching(/^\d{8}:\d{4}$/)) }), {
      maxLength: 2,
    }),
    blocks: fc.subarray(BLOCK_CODES),
    reference: fc.stringMatching(/^[a-z\d]{23}$/),
  });
  fc.assert(
    fc.property(receipts, latin, (receipt, title) => {
      const bytes = writeReceipt(heading(title), receipt, [title, 'Telefon 110']);
      expectSevenBit(bytes);
      expect(readReceipt(readMail(bytes))).toEqual({
        ...receipt,
        reference: receipt.isAccepted ? receipt.reference : undefined,
      });
    }),
    RUNS,
  );
});

it.each([
  ['Annahmebestaetigung', true],
  [`Bestaetigung ${BN} ${INSURER} Edua0004`, true],
  ['Bestaetigung Ihrer Anfrage', undefined],
  ['Bestaetigung', undefined],
])('takes the subject %j for an acceptance: %s', (subject, isAccepted) =>
  expect(readReceipt(readMail(Buffer.from(mail(subject, []))))?.isAccepted).toBe(isAccepted),
);

describe('the checks', () => {
  function verdictOn(text: string, settings = {}) {
    const read = readMail(Buffer.from(text, 'latin1'));
    const point = { serves: 'both', recipients: [INSURER], procedures: [], ...settings };
    return judge(point, read, {
      isAdmitted: [BN, IK].includes(read.subject),
      known: new Set([INSURER, OTHER_INSURER]),
    });
  }

  it.each(PROVOCATIONS)('give $block', ({ block, text, serves }) =>
    expect(verdictOn(text, { serves }).blocks).toEqual(block === 'C2' ? ['C0', 'C2'] : [block, 'C98', 'C99']),
  );

  const quoted = `${record().toString('latin1').replace(/ $/, '=20').replace(/.{70}/g, '$&=\r\n')}`;
  it.each([
    ['any order and case, and any extension', [part('EDUA0004.pem', PAYLOAD), part('edua0004.AUF', record())]],
    ['a long extension', [auf(), part('Edua0004.pem-verschluesselt (1)', PAYLOAD)]],
    ["a scanner's log that is named after the payload", [part('Edua0004.log', Buffer.from('ok')), auf(), data()]],
    ['7bit text, with its last spaces', [auf({}, { type: 'text/plain', encoding: '7bit' }), data()]],
    ['an empty encoding', [auf({}, { encoding: '' }), data()]],
    ['"7 bit"', [auf({}, { encoding: '7 bit' }), data()]],
    ['no type and no encoding', [`Content-Disposition: inline; filename=Edua0004.auf\r\n\r\n${record()}`, data()]],
    ['quoted-printable', [part('Edua0004.auf', Buffer.from(quoted), { encoding: 'Quoted-Printable' }), data()]],
    [
      'the first of two pairs',
      [part('Edua0003.auf', PAYLOAD), auf(), data(), auf({ 1: 'x' }), part('Edua0004', record())],
    ],
  ])('take %s', (_, parts) =>
    expect(verdictOn(mail(BN, parts))).toMatchObject({
      isAccepted: true,
      record: { bytes: record() },
      payload: { bytes: PAYLOAD },
    }),
  );

  it.each([
    [
      'every finding at once',
      mail('Hallo', [auf({ 63: '11111111' }, { type: 'image/png' }), data({ encoding: 'x-uue' })]),
      'C3 C8 C9 C17',
    ],
    ['8 bits that are called 7', mail(BN, [auf(), data({ encoding: '7bit' })]), 'C3'],
    ['a path for an extension', mail(BN, [auf(), part('Edua0004./../x', PAYLOAD)]), 'C14'],
    ['a nameless payload', mail(BN, [auf(), part('', PAYLOAD)]), 'C6'],
    ['names against the convention', mail(BN, [part('Xdua0004.auf', record()), part('Xdua0004', PAYLOAD)]), 'C7 C14'],
    ["another sender's record", mail(IK), 'C7'],
    ["another file's record", mail(BN, [auf({ 25: '005' }), data()]), 'C7'],
    ['30 February', mail(BN, [auf({ 116: '20260230' }), data()]), 'C7'],
    ['a record with a line end', mail(BN, [part('Edua0004.auf', Buffer.from(`${record()}\r\n`)), data()]), 'C10'],
    [
      'a pair inside a forwarded mail',
      mail(BN, [`Content-Type: message/rfc822\r\n\r\n${mail(BN).replace(/(--|=)b\b/g, '$1c')}`]),
      'C4 C6 C12',
    ],
  ])('reject %s', (_, text, blocks) => expect(verdictOn(text).blocks.join(' ')).toBe(`${blocks} C98 C99`));

  it('reject a procedure that the point does not take', () =>
    expect([['EDUA0'], ['TDUA0']].map((procedures) => verdictOn(mail(BN), { procedures }).blocks[0])).toEqual([
      'C0',
      'C7',
    ]));
});
