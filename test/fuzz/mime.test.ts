import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { valuesIn } from '../../bench/peers/imap-client.ts';
import { iphoneView } from '../../shared/mail/iphone/view.ts';
import { envelopeOf, structureOf } from '../../shared/mail/mime/describe.ts';
import { addressesIn, decodeText, headerFields, sentDay } from '../../shared/mail/mime/headers.ts';
import { outlineOf } from '../../shared/mail/mime/outline.ts';
import { pickFields } from '../../shared/mail/mime/section.ts';
import { searchableText } from '../../shared/mail/mime/text.ts';
import { decodeFolderName, encodeFolderName } from '../../shared/mail/mime/utf7.ts';
import { decorated, generatedMail, WRITTEN } from '../mail/mime-corpus.ts';
import { damaged, fuzz } from './fuzz.ts';

const WORDS = [
  ...['\r\n', '\n', '\r', '\0', '--', '\r\n--b\r\n', '\r\n--out--', '"', '\\', '(', '<', ':', ';', '*0*=', '=\r\n'],
  ...['=?utf-8?q?', '=?utf-16?b?', '?=', '\x1b$B', '\ue63e', 'Content-Type: message/rfc822\r\n', '\r\n__proto__: a'],
];
const someMail = fc.oneof(generatedMail, damaged(Object.values(WRITTEN), WORDS), damaged([decorated], WORDS));

function checkOffsets(bytes: Buffer, part, from: number, to: number) {
  const offsets = [from, part.start, part.body, part.end, to];
  expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
  expect(part.lines).toBe(bytes.subarray(part.body, part.end).filter((byte) => byte === 10).length);
  let after = part.body;
  for (const child of part.message ? [part.message] : (part.parts ?? [])) {
    checkOffsets(bytes, child, after, part.end);
    after = child.end;
  }
}

it('outlines any mail in nested ranges, and describes it in well-formed IMAP', async () => {
  const outcomes = await fuzz(someMail, 1500, (bytes) => {
    const root = outlineOf(bytes);
    expect([root.start, root.end]).toEqual([0, bytes.length]);
    checkOffsets(bytes, root, 0, bytes.length);
    expect(JSON.parse(JSON.stringify(root))).toStrictEqual(root);
    const described = `${envelopeOf(root)} ${structureOf(root, true)}`;
    const { values, end } = valuesIn(described);
    expect([values.length, values[0].length, end, described.includes('\0')]).toEqual([2, 10, described.length, false]);

    const header = bytes.subarray(0, root.body);
    expect(pickFields(header, [], true).equals(header)).toBe(true);
    for (const { value } of headerFields(bytes)) for (const read of [decodeText, addressesIn, sentDay]) read(value);
    searchableText(bytes, root);
    return iphoneView(bytes) === bytes ? 'kept' : 'converted';
  });
  expect(outcomes).toEqual({ kept: expect.any(Number), converted: expect.any(Number) });
});

// One pass over a run takes a fraction of a second. Starting again at each of its characters would take minutes.
it.each([
  ['To: ', [' ', 'a,', '(', '"', '<@a,', '\nTo: a']],
  ['Subject: ', ['=?', '=?a?q?', '=?a?q?b?= ', '\n ']],
  ['Content-Type: a/b', [';a*0=b', '"']],
  ['Content-Type: text/plain\nContent-Transfer-Encoding: quoted-printable\n\n', [' ', '=']],
  ['', ['Content-Type: message/rfc822\n\n', 'Content-Type: multipart/mixed; boundary=b\n\n--b\n']],
])('does not hang on long runs after %j', (start, words) => {
  for (const word of words) {
    const bytes = Buffer.from(`${start}${word.repeat(400_000 / word.length)}x`);
    const read = () => {
      const root = outlineOf(bytes);
      return [iphoneView(bytes), envelopeOf(root), structureOf(root, true), searchableText(bytes, root)];
    };
    expect(runInNewContext('read()', { read }, { timeout: 30_000 })[0]).toBe(bytes);
  }
});

it('reads back every folder name', () =>
  fuzz(
    fc.string({ unit: fc.oneof(fc.constantFrom('&', '-', 'a'), fc.string({ unit: 'binary', maxLength: 1 })) }),
    500,
    (name) => {
      expect(encodeFolderName(name)).toMatch(/^[ -~]*$/);
      expect(decodeFolderName(encodeFolderName(name))).toBe(name);
      return 'read';
    },
  ));
