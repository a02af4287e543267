import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readToken } from '../../../shared/mail/chat/ids.ts';
import { mentionsIn } from '../../../shared/mail/chat/mentions.ts';
import { readMail } from '../../../shared/mail/chat/read/read-letter.ts';
import { contentBody, storedContactBody } from '../../../shared/mail/chat/write/bodies.ts';
import { writeMail } from '../../../shared/mail/chat/write/mail.ts';
import { outlineOf } from '../../../shared/mail/mime/outline.ts';
import { SAMPLES } from './samples.ts';

it.each(SAMPLES)('reads %s', (_, bytes, letter) => expect(readMail(bytes, 0).letter).toMatchObject(letter));

it("reads a token's times in hexadecimal", () =>
  expect(readToken('1-a-b=-5c4f90a2-1e13380').until).toBe(Date.parse('2020-01-28T23:30:42Z')));

it('finds mentions, and takes no link for one', () =>
  expect(mentionsIn('Gabe:gabe+x@a.test, "Li Wu":LI@b.test. mailto:c@c.test sip:d@d.test')).toEqual([
    { name: 'Gabe', address: 'gabe+x@a.test', start: 0, end: 18 },
    { name: 'Li Wu', address: 'li@b.test', start: 20, end: 37 },
  ]));

const heading = { from: 'a@a.test', to: ['b@b.test'], date: 0, id: 'coi$1@a.test', subject: 'Chat' };
const pieces = [
  ' ',
  '  ',
  '\n',
  '>',
  'From ',
  '-- ',
  '--',
  '.',
  '=',
  '=?utf-8?q?a?=',
  'é',
  '日本語',
  '😀',
  'x'.repeat(90),
  'y'.repeat(1100),
  '"',
  '\\',
  '%41',
];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((some) => `a${some.join('')}z`);

it('gives back any text but for the spaces that end its lines, and any file', () =>
  fc.assert(
    fc.asyncProperty(
      text,
      fc.uint8Array(),
      fc.constantFrom('text/plain', 'text/html', 'text/vcard', 'application/json', 'message/rfc822'),
      async (said, bytes, type) => {
        const file = { name: 'a é "%41";.bin', type, content: Buffer.from(bytes) };
        const mail = await writeMail(heading, contentBody({ text: said, files: [file] }));
        const { letter, uploads } = readMail(mail, 0);
        expect(letter.text).toBe(said.replace(/ +$/gm, ''));
        expect(uploads).toMatchObject([{ name: file.name, content: file.content }]);
        expect(mail.toString('latin1')).toMatch(/^([\t -~]{0,998}\r\n)*$/);
      },
    ),
    { seed: 2026, numRuns: 150 },
  ));

// "COI-specific Message Header Fields".
it.each([undefined, 'Ana', 'Ruiz, "Ana"', 'Añá '.repeat(30), 'x\r\nBcc: c@c.test'])(
  'asks for a receipt with the same field as From, for the name %j',
  async (name) => {
    const mail = await writeMail({ ...heading, name, wantsReceipt: true }, contentBody({ text: 'a', files: [] }));
    const unfolded = mail.toString().replace(/\r\n(?=[ \t])/g, '');
    expect(/^Disposition-Notification-To:(.*)/m.exec(unfolded)[1]).toBe(/^From:(.*)/m.exec(unfolded)[1]);
    expect(unfolded).not.toMatch(/^Bcc/im);
    expect(readMail(mail, 0).letter.wantsReceipt).toBe(true);
  },
);

// "Contact Storage Messages".
it("marks a stored contact's explanation as inline", async () => {
  const body = storedContactBody({ card: { addresses: ['b@b.test'] }, fields: {}, tokens: [], blocked: false });
  const { parts } = outlineOf(await writeMail(heading, body));
  expect(parts.map(({ disposition }) => disposition?.split(';')[0].trim())).toEqual([
    'inline',
    'attachment',
    'attachment',
  ]);
});

it("lets no user's text begin a header", async () => {
  const bad = 'x\r\nBcc: c@c.test\r\n\r\nx';
  const files = [{ name: bad, type: 'image/png', content: Buffer.of(1) }];
  const mail = await writeMail({ ...heading, name: bad, subject: bad }, contentBody({ text: 'a', files }));
  expect(mail.toString()).not.toMatch(/^Bcc/im);
  expect(readMail(mail, 0).letter).toMatchObject({ text: 'a', to: ['b@b.test'], files: [{ size: 1 }] });
});
