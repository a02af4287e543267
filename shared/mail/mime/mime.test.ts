import { describe, expect, it } from 'vitest';
import { mail, utf8, WRITTEN } from '../../../test/mail/mime-corpus.ts';
import { envelopeOf, imapString, structureOf } from './describe.ts';
import { addressesIn, decodeText, headerFields, sentDay } from './headers.ts';
import { MAX_FIELD_BYTES, MAX_PARTS, outlineOf } from './outline.ts';
import { pickFields, rangeOf } from './section.ts';
import { decodedBody, leavesOf, searchableText } from './text.ts';
import { decodeFolderName, encodeFolderName } from './utf7.ts';

const section = (bytes: Buffer, path: number[], text?) => {
  const range = rangeOf(outlineOf(bytes), { path, text });
  return range && bytes.toString('latin1', range.start, range.end);
};

describe('an outline', () => {
  it('gives the envelope and body of the sample connection in RFC 3501 8', () => {
    const root = outlineOf(
      mail(`Date: Wed, 17 Jul 1996 02:23:25 -0700 (PDT)
From: Terry Gray <gray@cac.washington.edu>
Subject: Minutes
To: imap@cac.washington.edu
cc: minutes@CNRI.Reston.VA.US, John Klensin <KLENSIN@MIT.EDU>
Message-Id: <B27397-0100000@cac.washington.edu>
Content-Type: TEXT/PLAIN; CHARSET=US-ASCII

one
two
`),
    );
    expect(envelopeOf(root)).toBe(
      `("Wed, 17 Jul 1996 02:23:25 -0700 (PDT)" "Minutes" ${'(("Terry Gray" NIL "gray" "cac.washington.edu")) '.repeat(3)}` +
        '((NIL NIL "imap" "cac.washington.edu")) ((NIL NIL "minutes" "CNRI.Reston.VA.US")("John Klensin" NIL "KLENSIN" "MIT.EDU"))' +
        ' NIL NIL "<B27397-0100000@cac.washington.edu>")',
    );
    expect(structureOf(root, false)).toBe('("TEXT" "PLAIN" ("CHARSET" "US-ASCII") NIL NIL "7bit" 10 2)');
  });

  it.each(['\r\n', '\n'])('numbers nested parts, in mail whose lines end with %j', (end) => {
    const bytes = Buffer.from(String(WRITTEN['nested parts']).replaceAll('\r\n', end));
    expect(section(bytes, [1, 1])).toBe('plain');
    expect(section(bytes, [1, 2], 'MIME')).toBe(`Content-Type: text/html${end}${end}`);
    expect(section(bytes, [2, 2], 'HEADER')).toBe(`Subject: last${end}${end}`);
    expect(section(bytes, [2, 2, 1])).toBe(`two${end}`);
    expect([section(bytes, [4]), section(bytes, [3], 'TEXT')]).toEqual([undefined, undefined]);
    expect(leavesOf(outlineOf(bytes))).toHaveLength(5);
  });

  it('gives the rest of the message to the last part that it may have', () => {
    const bytes = mail(`Content-Type: multipart/mixed; boundary=b\n\n${'--b\n\nx\n'.repeat(2 * MAX_PARTS)}`);
    const { parts } = outlineOf(bytes);
    expect([parts.length, parts.at(-1).end]).toEqual([MAX_PARTS - 1, bytes.length]);
  });

  it('keeps only the start of a huge field', () => {
    const { envelope } = outlineOf(mail(`Subject: ${'s'.repeat(1e6)}\nTo: a@b\n\n`));
    expect([envelope.subject.length, envelope.to]).toEqual([MAX_FIELD_BYTES, 'a@b']);
  });

  it('escapes the plain piece of a value that it joins to an encoded one (RFC 2231 4.1)', () => {
    const root = outlineOf(mail(`Content-Type: a/b; n*0*=us-ascii'en'a%20; n*1="b c"\n\n`));
    expect(structureOf(root, false)).toContain(`("n*" "us-ascii'en'a%20b%20c")`);
  });
});

it.each([
  ['a "b" \\', '"a \\"b\\" \\\\"'],
  ['a\r\nb', '{4}\r\na\r\nb'],
  ['\xe9\0', '{2}\r\n\xe9\x80'],
])('writes %j as the IMAP string %j', (text, wire) => expect(imapString(text)).toBe(wire));

describe('a header', () => {
  const header = mail('A: 1\n 2\nno colon\nB : 3\na: 4\n\n');

  it('is read up to its blank line, unfolded', () => {
    const fields = headerFields(Buffer.concat([header, mail('C: 5\n')]));
    expect(fields.map(({ name, value }) => `${name}=${value}`)).toEqual(['a=1 2', 'b=3', 'a=4']);
  });

  it('gives chosen fields, or the others', () => {
    expect(pickFields(header, ['a'], false)).toEqual(mail('A: 1\n 2\na: 4\n\n'));
    expect(pickFields(header, ['a'], true)).toEqual(mail('no colon\nB : 3\n\n'));
    expect(pickFields(mail('A: 1\n'), ['a'], false)).toEqual(mail('A: 1\n'));
  });

  it.each([
    // RFC 2047 8.
    ['(=?ISO-8859-1?Q?a?= b)', '(a b)'],
    ['(=?ISO-8859-1?Q?a?=  =?ISO-8859-1?Q?b?=)', '(ab)'],
    ['(=?ISO-8859-1?Q?a?= =?ISO-8859-2?Q?_b?=)', '(a b)'],
    ['=?ISO-8859-1?Q?Andr=E9?= Pirard', 'André Pirard'],
    ['=?US-ASCII*EN?Q?Keith_Moore?=', 'Keith Moore'],
    ['=?ISO-2022-JP?B?GyRCN28bKEI=?= =?ISO-2022-JP?B?GyRCTD4bKEI=?=', '件名'],
    ['=?utf-8?q?=E4=BB?= =?UTF-8?q?=B6?=', '件'],
    ['\x1b$B7oL>\x1b(B', '件名'],
    [utf8('件名'), '件名'],
    ['caf\xe9', 'café'],
    ['=?unknown?Q?a?= =?broken', 'a =?broken'],
  ])('decodes %j as %s', (wire, text) => expect(decodeText(wire)).toBe(text));

  it('lists addresses, with the members of groups', () => {
    expect(addressesIn('"Lee, Bo" <bo@b>, team: a..b.@docomo.ne.jp (=?UTF-8?B?5bGx55Sw?=);, <>, none:;')).toEqual([
      { name: 'Lee, Bo', address: 'bo@b' },
      { name: '山田', address: 'a..b.@docomo.ne.jp' },
    ]);
  });

  it.each([
    ['Tue, 3 Mar 2026 23:30:00 -0600', '2026-03-03'],
    ['21 Nov 97 09:55:06 GMT', '1997-11-21'],
    ['Thu (day), 13\tfeb 03 00:00 +0900', '2003-02-13'],
    ['30 Feb 2026 00:00 +0000', undefined],
    ['never', undefined],
  ])('takes %j as sent on %s', (wire, day) => expect(sentDay(wire)).toBe(day));
});

describe('a body', () => {
  it.each([
    ['BASE64', 'YQ==\nYm\nM=\n', 'abc'],
    ['quoted-printable', 'a=3D=e9 \nb= \nc =4 =', 'a=\xe9\r\nbc =4 '],
    ['x-other', 'YQ==', 'YQ=='],
  ])('loses its %s encoding', (encoding, body, plain) => {
    const bytes = mail(`MIME-Version: 1.0\nContent-Transfer-Encoding: ${encoding}\n\n${body}`);
    expect(decodedBody(bytes, outlineOf(bytes)).toString('latin1')).toBe(plain);
  });

  it('loses a base64 encoding of 8 MB', () => {
    const bytes = mail(`MIME-Version: 1.0\nContent-Transfer-Encoding: base64\n\n${'YWJj'.repeat(2_000_000)}`);
    expect(decodedBody(bytes, outlineOf(bytes)).equals(Buffer.alloc(6_000_000, 'abc'))).toBe(true);
  });

  it('is searched as Unicode, without its pictures', () => {
    const bytes = mail(`Subject: =?UTF-8?B?5bGx55Sw?=\nContent-Type: multipart/mixed; boundary=b\n
--b\nContent-Type: text/plain; charset=Shift_JIS\n\n\x90\xb0\n--b\nContent-Type: image/gif\n\nGIF89a\n--b--\n`);
    expect(searchableText(bytes, outlineOf(bytes))).toEqual({ header: expect.stringContaining('山田'), body: '晴\n' });
  });
});

describe('a folder name (RFC 3501 5.1.3)', () => {
  it.each([
    ['~peter/mail/台北/日本語', '~peter/mail/&U,BTFw-/&ZeVnLIqe-'],
    ['R&D 😀', 'R&-D &2D3eAA-'],
  ])('%s is %s', (name, wire) => expect([encodeFolderName(name), decodeFolderName(wire)]).toEqual([wire, name]));

  it.each(['&Jjo!', '&U,BTFw-&ZeVnLIqe-', '&AGE-', '&2D0-', '&Jjp-', 'a&b', 'caf\xe9'])('%s is not valid', (wire) =>
    expect(decodeFolderName(wire)).toBeUndefined(),
  );
});
